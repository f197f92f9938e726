import { z } from 'zod'
import { LINE_ENDING_NAMES } from '../../model/line-ending'
import { command, topic } from '../contract'

const line = { text: z.string().min(1, 'type the command').max(500), ending: z.enum(LINE_ENDING_NAMES).default('LF') }

/** What a gauge that must be asked is sent, and how often. */
export const gaugeQuery = z.object({ ...line, seconds: z.number().min(0.1).max(5).default(0.5) })
export type GaugeQuery = z.infer<typeof gaugeQuery>

/** The command that gives a board its gain and offset. */
export const boardTemplate = z.object(line)
export type BoardTemplate = z.infer<typeof boardTemplate>

export interface Commands {
  /** The last that were used. */
  readonly query: GaugeQuery | null
  readonly template: BoardTemplate | null
  /** The source that is being asked. */
  readonly asking: string | null
}

export const commands = topic<Commands>('pressure.commands', { query: null, template: null, asking: null })

/** Goes on until it is stopped or the source is disconnected. It outlasts an unplug. */
export const askGauge = command('pressure.ask-gauge', z.object({ sourceId: z.string(), query: gaugeQuery })).returns()
export const stopAsking = command('pressure.stop-asking', z.object({})).returns()

/** Sends a stored calibration to the board of a live channel, notes that in its record, and takes the channel's own calibration off. */
export const sendToBoard = command(
  'pressure.send-to-board',
  z.object({ id: z.string(), channelId: z.string(), template: boardTemplate }),
).returns()

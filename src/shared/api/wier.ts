import { z } from 'zod'
import { command, topic } from './contract'

const sourceId = z.string()

export const RANGE_SECONDS = 15

/** A step of the link's history. Null where nothing was measured. */
export type LinkPoint = readonly [time: number, rssiDbm: number | null, lossPercent: number | null]

/** The last `seconds` up to the position shown; null for all of it. */
export const linkHistory = command(
  'wier.link-history',
  z.object({ sourceId, seconds: z.number().positive().nullable() }),
).returns<LinkPoint[]>()

/** The fields of a `range` event. RSSI is in dBm. */
export const rangeResult = z.object({
  label: z.string(),
  seconds: z.number(),
  rate: z.number(),
  rssiMean: z.number().nullable(),
  rssiMin: z.number().nullable(),
  rssiMax: z.number().nullable(),
  receivedPackets: z.number(),
  lostPackets: z.number(),
  lossPercent: z.number(),
  /** The stream broke off. The packets due in the meantime count as lost. */
  interrupted: z.boolean(),
})
export type RangeResult = z.infer<typeof rangeResult>

export interface RunningRange {
  readonly sourceId: string
  readonly label: string
  readonly secondsLeft: number
}

export const runningRanges = topic<readonly RunningRange[]>('wier.running-ranges', [])

export const startRange = command(
  'wier.start-range',
  z.object({ sourceId, label: z.string().trim().min(1, 'name the place or the distance').max(80) }),
).returns()
export const cancelRange = command('wier.cancel-range', z.object({ sourceId })).returns()
export const rangeResults = command('wier.range-results', z.object({ sourceId })).returns<RangeResult[]>()

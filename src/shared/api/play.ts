import { z } from 'zod'
import { command, topic } from './contract'
import { portPath, serialLine } from './serial'

export const playOptions = z.object({
  port: portPath,
  /** Without it, the rate at which the recording was made. */
  baudRate: serialLine.shape.baudRate.unwrap().optional(),
  speed: z.number().min(0.001).max(1e6).default(1),
  /** Without it, the first source that sent anything. */
  sourceId: z.string().optional(),
})
export type PlayOptions = z.infer<typeof playOptions>

export interface PlayProgress {
  readonly port: string
  readonly baudRate: number
  readonly bytes: number
  /** Of the capture, from its first byte. */
  readonly seconds: number
  readonly warnings: readonly string[]
}

export interface PlayStatus extends PlayProgress {
  readonly name: string
  readonly state: 'sending' | 'done' | 'stopped'
}

/** The running playback, or the last one. */
export const playStatus = topic<PlayStatus | null>('play.status', null)
/** Sends the opened file, and returns at its end. */
export const playFile = command('play.start', playOptions).returns()
export const stopPlaying = command('play.stop', z.object({})).returns()

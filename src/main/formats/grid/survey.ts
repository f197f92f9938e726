import type { Job } from '../../system/job'
import type { Track } from './track'

/** value = code x gain + offset, with a positive gain. */
export interface Scale {
  readonly gain: number
  readonly offset: number
}

/** What must be known of a track's values before they can be written as integers. */
export interface Survey {
  readonly min: number
  readonly max: number
  /** A scale on which every value is a whole code, if there is one. */
  readonly exact: Scale | null
  /** Runs of lost samples, as slots [from, to). */
  readonly lost: readonly (readonly [number, number])[]
}

const MAX_DECIMALS = 9
const BLOCK = 32_768

const isWhole = (code: number): boolean => Math.abs(code - Math.round(code)) < 1e-4

export async function survey(track: Track, job: Job): Promise<Survey> {
  const { channel } = track
  const stated = channel.spec.quantisation
  let declared = stated && {
    gain: Math.abs(stated.gain * channel.gain),
    offset: stated.offset * channel.gain + channel.offset,
  }
  let [min, max, decimals, power] = [Infinity, -Infinity, 0, 1]
  const lost: [number, number][] = []
  for (const { slot, count } of track.pieces) {
    for (let done = 0; done < count; done += BLOCK) {
      const values = track.read(slot + done, Math.min(BLOCK, count - done))
      for (let at = 0; at < values.length; at++) {
        const value = values[at]
        if (!Number.isFinite(value)) {
          const run = lost.at(-1)
          if (run?.[1] === slot + done + at) run[1]++
          else lost.push([slot + done + at, slot + done + at + 1])
          continue
        }
        if (value < min) min = value
        if (value > max) max = value
        if (declared && !isWhole((value - declared.offset) / declared.gain)) declared = undefined
        while (decimals <= MAX_DECIMALS && Math.round(value * power) / power !== value) power = 10 ** ++decimals
      }
      await job.checkpoint()
    }
  }
  const exact = declared ?? (decimals <= MAX_DECIMALS ? { gain: 1 / power, offset: 0 } : null)
  return min > max ? { min: 0, max: 0, exact, lost } : { min, max, exact, lost }
}

export const codeOf = (value: number, { gain, offset }: Scale): number => Math.round((value - offset) / gain)

/** Little-endian, in `size` bytes. */
export function putCode(bytes: Uint8Array, at: number, size: number, code: number): void {
  for (let byte = 0; byte < size; byte++) bytes[at + byte] = code >> (8 * byte)
}

import { withUnit } from '../util/format'

/** In ms, but `pnn50` in %. A figure is null where there are too few intervals for it. */
export interface Hrv {
  readonly meanNN: number | null
  readonly sdnn: number | null
  readonly rmssd: number | null
  readonly pnn50: number | null
  readonly intervals: number
}

// A difference of exactly 50 ms does not count, whichever way rounding has moved it.
const PNN_LIMIT_MS = 50 + 1e-6

/** Time-domain variability of a stream of intervals. */
export class HrvMeter {
  private count = 0
  private mean = 0
  private squares = 0
  private previousMs = NaN
  private steps = 0
  private stepSquares = 0
  private largeSteps = 0

  /** NaN stands for a gap: no difference is taken across it. */
  add(intervalMs: number): void {
    const step = intervalMs - this.previousMs
    this.previousMs = intervalMs
    if (Number.isNaN(intervalMs)) return
    const deviation = intervalMs - this.mean
    this.mean += deviation / ++this.count
    this.squares += deviation * (intervalMs - this.mean)
    if (Number.isNaN(step)) return
    this.steps++
    this.stepSquares += step * step
    if (Math.abs(step) > PNN_LIMIT_MS) this.largeSteps++
  }

  result(): Hrv {
    const { count, steps } = this
    return {
      meanNN: count > 0 ? this.mean : null,
      sdnn: count > 1 ? Math.sqrt(this.squares / (count - 1)) : null,
      rmssd: steps > 0 ? Math.sqrt(this.stepSquares / steps) : null,
      pnn50: steps > 0 ? (100 * this.largeSteps) / steps : null,
      intervals: count,
    }
  }
}

/** Names and values, for a table. */
export const hrvRows = ({ meanNN, sdnn, rmssd, pnn50, intervals }: Hrv): string[][] => [
  ['Intervals', String(intervals)],
  ['Mean NN', withUnit(meanNN, 'ms', 4)],
  ['SDNN', withUnit(sdnn, 'ms', 4)],
  ['RMSSD', withUnit(rmssd, 'ms', 4)],
  ['pNN50', withUnit(pnn50, '%', 4)],
]

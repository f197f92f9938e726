import { type Line, rawOn, valueOn } from './linear-fit'

/** How a sensor has moved between two calibrations. */
export interface Drift {
  /** What the earlier line indicates where the later one gives 0. */
  readonly zero: number
  /** By how much the earlier line overstates a span, in percent. */
  readonly spanPercent: number
}

export function driftBetween(earlier: Line, later: Line): Drift {
  return { zero: valueOn(earlier, rawOn(later, 0)), spanPercent: (earlier.gain / later.gain - 1) * 100 }
}

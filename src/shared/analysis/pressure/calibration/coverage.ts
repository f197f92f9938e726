import type { Calibration } from '../../../model/calibration'
import { HIGHEST_PRESSURE, LOWEST_PRESSURE, USUAL_RANGE } from '../../../model/pressure'

export type PressureRange = readonly [low: number, high: number]
export type Ranged = Pick<Calibration, 'points'> & Partial<Pick<Calibration, 'method' | 'range'>>

// Each of these parts of the range needs a point. One in the middle part shows at least three quarters of a bow.
const PARTS = [
  [0, 0.2],
  [0.25, 0.75],
  [0.8, 1],
] as const
// Over a few times the limit any sensor passes, so a range must span one of these.
const LEAST_SPAN = 100
const LEAST_SPAN_IN_LIMITS = 20

const rounded = (pressure: number): number => Number(pressure.toFixed(1)) + 0

export const describeRange = ([low, high]: PressureRange): string => `${rounded(low)} to ${rounded(high)} mmHg`

/** The pressures that the points cover. A verification's may be less than its line is meant for. */
export function testedRange(points: Readonly<Ranged['points']>): PressureRange {
  const references = points.map(({ reference }) => reference)
  return [Math.min(...references), Math.max(...references)]
}

/** The pressures that the line is meant for: those that it was fitted over. */
export function rangeOf({ method, range, points }: Ranged): PressureRange {
  const keepsLine = method === 'verification' || method === 're-zero' || points.length === 0
  return keepsLine ? (range ?? USUAL_RANGE) : testedRange(points)
}

/** Why points at these pressures do not check a line across its range. Null if they do. */
export function coverageFault(pressures: readonly number[], range: PressureRange, limit: number): string | null {
  const [low, high] = range
  const span = high - low
  if (pressures.length === 0) return 'No point was taken.'
  if (low < LOWEST_PRESSURE || high > HIGHEST_PRESSURE)
    return `References of ${describeRange(range)} are no cuff pressures: their column or their unit is wrong.`
  if (span < Math.min(LEAST_SPAN, LEAST_SPAN_IN_LIMITS * limit))
    return `A range of ${describeRange(range)} is too short to prove a limit of ${limit} mmHg.`
  const missing = PARTS.flatMap(([from, to]) => {
    const part = [low + from * span, low + to * span] as const
    // A point beyond an end of the range checks that end.
    const holds = (pressure: number): boolean =>
      (from === 0 || pressure >= part[0]) && (to === 1 || pressure <= part[1])
    return pressures.some(holds) ? [] : [`from ${describeRange(part)}`]
  })
  if (missing.length === 0) return null
  return `The range of ${describeRange(range)} needs a point ${missing.join(', and one ')}.`
}

// No drift or suction takes a sensor this far below its range, and no cuff holds this many times its top.
const FAR_BELOW = 50
const FAR_ABOVE = 3
const JUST_OUTSIDE = 0.1

/** How a pressure that a calibration indicates lies to its range. `implausible`: it cannot be this sensor's. */
export function placeInRange(pressure: number, [low, high]: PressureRange): 'within' | 'outside' | 'implausible' {
  if (pressure < Math.min(0, low) - FAR_BELOW || pressure > FAR_ABOVE * Math.max(high, USUAL_RANGE[1]))
    return 'implausible'
  const margin = JUST_OUTSIDE * (high - low)
  return pressure < low - margin || pressure > high + margin ? 'outside' : 'within'
}

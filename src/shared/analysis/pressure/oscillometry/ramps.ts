import { CURVE_RATE } from './cuff-curve'
import type { Phase } from './result'
import { findStaircases, type Staircase } from './steps'

/** The part of a cycle that is measured, in samples. */
export interface Ramp {
  readonly phase: Phase
  readonly from: number
  readonly to: number
  /** The rate at which most of its pressure is covered, in mmHg/s. A long hold does not lower it. */
  readonly rate: number
  /** Where the pressure falls in steps. Its samples count from `from`. */
  readonly staircase?: Staircase
  /** Other ways to read the same part, for when this one gives no result. */
  readonly others?: readonly Ramp[]
}

/** Below this the cuff is still filling out, or nearly empty. */
export const LOWEST_PRESSURE = 10
export const MIN_SPAN = 20
/** Within this many mmHg of an end, the pressure is held and no ramp. */
const HOLD = 4

const lowestOf = (values: Float64Array): number => values.reduce((low, value) => Math.min(low, value))

function rateOf(trend: Float64Array, from: number, to: number): number {
  const rates: number[] = []
  for (let at = from + CURVE_RATE; at < to; at += 10) rates.push(Math.abs(trend[at] - trend[at - CURVE_RATE]))
  let left = rates.reduce((sum, rate) => sum + rate, 0) / 2
  return rates.sort((one, other) => one - other).find((rate) => (left -= rate) <= 0) ?? Infinity
}

/** Where a slow ramp gives way to a rush to the bottom: the dump, or the first fill of the cuff. */
function rushOf(side: Float64Array, near: number, far: number): number | null {
  const empty = lowestOf(side)
  const later = (at: number, seconds: number): number => side[Math.min(side.length - 1, at + seconds * CURVE_RATE)]
  for (let at = near + 3 * CURVE_RATE, low = side[near]; at < far; at++) {
    low = Math.min(low, side[at])
    if (side[near] - low < MIN_SPAN) continue
    const usual = ((side[near] - low) * CURVE_RATE) / (at - near)
    if (low - later(at, 1) > 2 * usual + 2 && later(at, 3) - empty < 0.4 * (low - empty)) return at + CURVE_RATE / 4
  }
  return null
}

/** The part from the top to one end of the trace, without the holds and the rush at its ends. */
export function rampOf(values: Float64Array, trend: Float64Array, top: number, phase: Phase): Ramp | null {
  const way = phase === 'deflation' ? 1 : -1
  const side = way > 0 ? trend.subarray(top) : trend.slice(0, top + 1).reverse()
  const bottom = Math.max(LOWEST_PRESSURE, lowestOf(side) + HOLD)
  if (trend[top] - bottom < MIN_SPAN) return null
  const far = side.findIndex((value) => value <= bottom)
  let near = far
  while (side[near] < trend[top] - HOLD) near--

  const ends = [
    Math.max(0, near - 2 * CURVE_RATE),
    Math.min(side.length - 1, rushOf(side, near, far) ?? far + CURVE_RATE),
  ].map((distance) => top + way * distance)
  const [from, to] = [Math.min(...ends), Math.max(...ends) + 1]
  const even = { phase, from, to, rate: rateOf(trend, from, to) }
  const staircases = way > 0 ? findStaircases(values.subarray(top), near, far) : []
  if (staircases.length === 0) return even
  const rate = (CURVE_RATE * (side[near] - side[far])) / (far - near)
  const [first, ...others] = staircases.map((staircase) => ({
    phase,
    from: top,
    to: top + staircase.flat.length,
    rate,
    staircase,
  }))
  return { ...first, others: staircases.some(({ isSure }) => isSure) ? others : [...others, even] }
}

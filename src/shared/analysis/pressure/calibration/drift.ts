import type { Calibration } from '../../../model/calibration'
import { meanOf } from '../../../util/averages'
import { rangeOf } from './coverage'
import { type Line, rawOn, tryFitLine, valueOn } from '../../linear-fit'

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

/** A reference within this share of the range from 0 measures the zero. */
const NEAR_ZERO = 0.01
/** References must lie this share of the range apart to measure the span. */
const LEAST_SPREAD = 0.5

const spreadOf = (values: readonly number[]): number => Math.max(...values) - Math.min(...values)

export type EarlierLine = Line & Pick<Calibration, 'inBoard' | 'sent'>

/** No sensor drifts to half or twice its gain: its readings are in another unit. */
const isSameScale = (gain: number, laterGain: number): boolean => Math.abs(Math.log2(Math.abs(laterGain / gain))) < 1

/** False where a board has gone from raw readings to pressures since, or back. The earlier line says nothing of these. */
export function isComparable({ inBoard, sent, gain }: EarlierLine, laterGain: number): boolean {
  return !(inBoard ?? sent) || isSameScale(gain, laterGain)
}

/** The drift that `later` measured, with null for what it did not. A line that was only kept shows no drift. */
export function measuredDrift(earlier: EarlierLine, later: Calibration): Record<keyof Drift, number | null> {
  const { method, points, gain } = later
  if (later.inBoard || !isSameScale(earlier.gain, gain)) return { zero: null, spanPercent: null }
  if (method === 'two-point' || method === 'least-squares') return driftBetween(earlier, later)
  if (method === 'entered') return { zero: null, spanPercent: null }
  if (method === 're-zero') return { zero: driftBetween(earlier, later).zero, spanPercent: null }
  const range = spreadOf(rangeOf(later))
  const zeros = points.filter(({ reference }) => Math.abs(reference) <= NEAR_ZERO * range)
  const line = spreadOf(points.map(({ reference }) => reference)) >= LEAST_SPREAD * range ? tryFitLine(points) : null
  return {
    zero: zeros.length > 0 ? valueOn(earlier, meanOf(zeros.map(({ raw, reference }) => raw - reference / gain))) : null,
    spanPercent: line && driftBetween(earlier, line).spanPercent,
  }
}

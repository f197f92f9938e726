import { meanOf, median } from '../../util/averages'

/** The light over one beat, from a systolic peak to the next. */
export interface BeatLight {
  /** The mean intensity. */
  readonly dc: number
  /** From crest to trough. */
  readonly ac: number
  readonly trough: number
  /** Less the line from its first sample to its last, about a mean of 0. */
  readonly wave: Float64Array
}

export interface Spo2Curve {
  readonly spo2Constant: number
  readonly spo2Linear: number
  readonly spo2Square: number
}

// Tissue dims light by a few percent with each beat. Far more means that the DC level has been filtered off.
const MOST_DEPTH = 0.5
// Both colours pass through the same pulse. Less agreement than this is noise or movement.
const LEAST_AGREEMENT = 0.8

const productOf = (one: Float64Array, other: Float64Array): number =>
  one.reduce((sum, value, at) => sum + value * (other[at] ?? 0), 0)

/** Null where the samples have no DC level, or some are lost. */
export function beatLight(values: Float64Array): BeatLight | null {
  const dc = meanOf(values)
  const tilt = (values[values.length - 1] - values[0]) / (values.length - 1)
  const wave = values.map((value, at) => value - dc - tilt * (at - (values.length - 1) / 2))
  const [lowest, highest] = [Math.min(...wave), Math.max(...wave)]
  const ac = highest - lowest
  return ac > 0 && ac <= MOST_DEPTH * dc ? { dc, ac, trough: dc + lowest, wave } : null
}

/** log10(1 + ΔI / I), from the crest to the trough that follows it. */
export const opticalDensity = ({ ac, trough }: BeatLight): number => Math.log10(1 + ac / trough)

/** R = (AC/DC of red) / (AC/DC of infrared). The ACs are compared by least squares, to which noise in red adds nothing. */
export function ratioOfRatios(red: BeatLight, infrared: BeatLight): number | null {
  const [shared, squares] = [productOf(red.wave, infrared.wave), productOf(infrared.wave, infrared.wave)]
  const agreement = shared / Math.sqrt(squares * productOf(red.wave, red.wave))
  return agreement >= LEAST_AGREEMENT ? (shared / squares) * (infrared.dc / red.dc) : null
}

export const spo2On = ({ spo2Constant, spo2Linear, spo2Square }: Spo2Curve, ratio: number): number =>
  spo2Constant + spo2Linear * ratio + spo2Square * ratio * ratio

export interface Estimate {
  readonly value: number
  readonly error: number
}

// Twice the standard error of a median, in median absolute deviations: 2 x 1.253 x 1.483.
const ERROR_PER_DEVIATION = 3.72

/** A robust estimate over several beats. One bad beat moves neither the value nor its error. */
export function overBeats(values: readonly number[]): Estimate {
  const value = median(values)
  const deviation = median(values.map((one) => Math.abs(one - value)))
  return { value, error: (ERROR_PER_DEVIATION * deviation) / Math.sqrt(values.length) }
}

import { clamp } from '../../../util/clamp'
import { median } from '../../../util/averages'
import { filterBothWays, lowPass } from '../../filters'
import { CURVE_RATE } from './cuff-curve'

/** One pulse in the cuff. Indexes count samples of the ramp; pressures are in mmHg. */
export interface Beat {
  readonly foot: number
  readonly upstroke: number
  readonly crest: number
  readonly end: number
  /** The ramp under the crest. */
  readonly pressure: number
  /** Trough to crest, with the ramp removed. */
  readonly amplitude: number
  /** The beat's area over its period. */
  readonly meanHeight: number
  /** Of the ramp under it, in mmHg/s. */
  readonly slope: number
}

export interface Pulses {
  /** The usual beat's length in samples. */
  readonly period: number
  readonly beats: readonly Beat[]
  /** The pressure above the line from each beat's foot to the next. */
  readonly wave: Float64Array
  /** The rate of change, with the ramp removed: the shape by which beats are compared. */
  readonly slopes: Float64Array
}

// Keeps a pulse's crest, and stops mains hum and most pump ripple.
const PULSE_BAND_HZ = 8
const UPSTROKE_BAND_HZ = 4
const SHORTEST_PERIOD = Math.round((60 / 200) * CURVE_RATE)
const LONGEST_PERIOD = Math.round((60 / 30) * CURVE_RATE)

/** Centred, over a window that shrinks at the ends so that a ramp stays straight. */
export function movingAverage(values: Float64Array, width: number): Float64Array {
  const sums = new Float64Array(values.length + 1)
  values.forEach((value, at) => (sums[at + 1] = sums[at] + value))
  return values.map((_, at) => {
    const reach = Math.min(Math.floor(width / 2), at, values.length - 1 - at)
    return (sums[at + reach + 1] - sums[at - reach]) / (2 * reach + 1)
  })
}

function withoutRamp(values: Float64Array, width: number): Float64Array {
  const ramp = movingAverage(values, width)
  return values.map((value, at) => value - ramp[at])
}

/** The lag at which the slopes repeat. They are limited first, so that one jolt cannot outweigh many beats. */
function periodOf(slopes: Float64Array): number {
  const limit = 4 * median(slopes.map(Math.abs))
  const limited = slopes.map((slope) => clamp(slope, -limit, limit))
  const likeness = new Float64Array(LONGEST_PERIOD + 2)
  for (let lag = SHORTEST_PERIOD - 1; lag < likeness.length; lag++)
    for (let at = lag; at < limited.length; at++) likeness[lag] += limited[at] * limited[at - lag]
  const peaks: number[] = []
  for (let lag = SHORTEST_PERIOD; lag <= LONGEST_PERIOD; lag++)
    if (likeness[lag] > Math.max(0, likeness[lag - 1]) && likeness[lag] >= likeness[lag + 1]) peaks.push(lag)
  // The correlation at two beats is as high as at one, so the first good peak is taken.
  const best = Math.max(...peaks.map((lag) => likeness[lag]))
  return peaks.find((lag) => likeness[lag] >= 0.75 * best) ?? CURVE_RATE
}

/** The steepest rises, no two of them within one beat. */
function upstrokesOf(slopes: Float64Array, period: number): number[] {
  const rises: number[] = []
  for (let at = 1; at < slopes.length - 1; at++)
    if (slopes[at] > Math.max(0, slopes[at - 1]) && slopes[at] >= slopes[at + 1]) rises.push(at)
  const taken = new Uint8Array(slopes.length)
  const reach = Math.round(0.6 * period)
  const upstrokes: number[] = []
  for (const at of rises.sort((one, other) => slopes[other] - slopes[one])) {
    if (taken[at]) continue
    taken.fill(1, Math.max(0, at - reach), at + reach)
    upstrokes.push(at)
  }
  return upstrokes.sort((one, other) => one - other)
}

function lowestIn(values: Float64Array, from: number, to: number): number {
  let lowest = to
  for (let at = Math.max(0, from); at < to; at++) if (values[at] < values[lowest]) lowest = at
  return lowest
}

/** Finds the beats on one ramp. Where there is no pulse they are noise, which the caller must tell apart. */
export function findPulses(ramp: Float64Array): Pulses {
  const pressure = filterBothWays(lowPass(PULSE_BAND_HZ, CURVE_RATE, 4), ramp)
  const rounded = filterBothWays(lowPass(UPSTROKE_BAND_HZ, CURVE_RATE), pressure)
  const rises = rounded.map((value, at) => (value - rounded[Math.max(0, at - 1)]) * CURVE_RATE)
  const period = periodOf(withoutRamp(rises, 1.5 * CURVE_RATE))
  // An average over exactly one beat holds none of the pulse.
  const slopes = withoutRamp(rises, period)
  const level = withoutRamp(pressure, period)
  const upstrokes = upstrokesOf(slopes, period)
  const feet = upstrokes.map((at) => lowestIn(level, at - Math.round(0.3 * period), at))

  const wave = new Float64Array(ramp.length)
  const beats = feet.slice(0, -1).map((foot, number): Beat => {
    const end = Math.min(feet[number + 1], foot + Math.round(1.5 * period))
    const step = (pressure[end] - pressure[foot]) / (end - foot)
    let [crest, area] = [foot, 0]
    for (let at = foot; at < end; at++) {
      wave[at] = pressure[at] - pressure[foot] - step * (at - foot)
      area += wave[at]
      if (wave[at] > wave[crest]) crest = at
    }
    const heights = { amplitude: wave[crest], meanHeight: area / (end - foot) }
    const under = { pressure: pressure[crest] - wave[crest], slope: step * CURVE_RATE }
    return { foot, upstroke: upstrokes[number], crest, end, ...heights, ...under }
  })
  return { period, beats, wave, slopes }
}

/** How alike the beats' shapes are: the median correlation of each with the one before. */
export function likenessOf(beats: readonly Beat[], { slopes, period }: Pulses): number {
  const correlations = beats.slice(1).map((beat, number) => {
    let [both, ones, others] = [0, 0, 0]
    for (let step = -Math.round(0.3 * period); step < 0.7 * period; step++) {
      const [one, other] = [slopes[beat.upstroke + step] ?? 0, slopes[beats[number].upstroke + step] ?? 0]
      both += one * other
      ones += one * one
      others += other * other
    }
    return both / Math.sqrt(ones * others) || 0
  })
  return correlations.length > 0 ? median(correlations) : 0
}

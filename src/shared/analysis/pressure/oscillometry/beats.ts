import { median } from '../../../util/averages'
import { filterBothWays, lowPass } from '../../filters'
import { CURVE_RATE } from './cuff-curve'
import { periodOf, SHORTEST_PERIOD } from './period'
import { movingAverage } from './smoothing'
import type { Span } from './steps'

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
  /** How far it sinks below its foot. A pulse hardly does. */
  readonly dip: number
  /** The beat's area over its period. NaN where the valve hides too much of it. */
  readonly meanHeight: number
  /** Of the ramp under it, in mmHg/s. */
  readonly slope: number
  /** In a stepwise deflation, the plateau that it lies on. */
  readonly plateau?: Span
}

export interface Pulses {
  /** The usual beat's length in samples. */
  readonly period: number
  readonly beats: readonly Beat[]
  /** The pressure above the line from each beat's foot to the next. */
  readonly wave: Float64Array
  /** The rate of change, with the ramp removed: the shape by which beats are compared. NaN in a step. */
  readonly slopes: Float64Array
  /** The usual size of what is too quick to be a pulse, in mmHg. */
  readonly noise: number
}

// Keeps a pulse's crest, and stops mains hum and most pump ripple.
const PULSE_BAND_HZ = 8
const UPSTROKE_BAND_HZ = 4
// Between the pulse band and this there is little pulse, and as much noise as within it.
const NOISE_BAND_HZ = 15
/** The beats that noise alone makes are about this many times its usual size. */
export const NOISE_BEAT = 10
/** As a share of an upstroke's slope. The wave after the dicrotic notch stays well below it. */
const AS_STEEP = 0.7

function withoutRamp(values: Float64Array, width: number): Float64Array {
  const ramp = movingAverage(values, width)
  return values.map((value, at) => value - ramp[at])
}

/** The steepest rises, no two of them within one beat. */
export function upstrokesOf(slopes: Float64Array, period: number): number[] {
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

export function lowestIn(values: Float64Array, from: number, to: number): number {
  let lowest = to
  for (let at = Math.max(0, from); at < to; at++) if (values[at] < values[lowest]) lowest = at
  return lowest
}

export function smoothed(values: Float64Array) {
  const pressure = filterBothWays(lowPass(PULSE_BAND_HZ, CURVE_RATE, 4), values)
  const rounded = filterBothWays(lowPass(UPSTROKE_BAND_HZ, CURVE_RATE), pressure)
  const rises = rounded.map((value, at) => (value - rounded[Math.max(0, at - 1)]) * CURVE_RATE)
  const wider = filterBothWays(lowPass(NOISE_BAND_HZ, CURVE_RATE, 4), values)
  return { pressure, rises, hiss: wider.map((value, at) => Math.abs(value - pressure[at])) }
}

/** How far before and after its steepest point a beat's foot and crest are looked for, in samples. */
export interface Reach {
  readonly foot: number
  readonly crest: number
}

export const wideReach = (period: number): Reach => ({ foot: Math.round(0.3 * period), crest: 0.35 * period })

/** Where the strongest third of the beats have their foot and their crest. */
export function usualReachOf(beats: readonly Beat[]): Reach {
  const strong = beats.toSorted((one, other) => other.amplitude - one.amplitude).slice(0, Math.ceil(beats.length / 3))
  return {
    foot: median(strong.map(({ foot, upstroke }) => upstroke - foot)),
    crest: median(strong.map(({ upstroke, crest }) => crest - upstroke)),
  }
}

type Place = Pick<Beat, 'foot' | 'upstroke' | 'end'>

/** Measures the pressure above a line that leaves the foot at `step` a sample, and writes it into `wave`. */
export function beatOf(pressure: Float64Array, wave: Float64Array, place: Place, reach: Reach, step: number): Beat {
  const { foot, upstroke, end } = place
  let [crest, area, dip] = [foot, 0, 0]
  for (let at = foot; at < end; at++) {
    wave[at] = pressure[at] - pressure[foot] - step * (at - foot)
    area += wave[at]
    dip = Math.max(dip, -wave[at])
    // A bulge late in the beat is the ramp's, from breathing or an unsteady valve.
    if (wave[at] > wave[crest] && at <= upstroke + reach.crest) crest = at
  }
  const heights = { amplitude: wave[crest], dip, meanHeight: area / (end - foot) }
  return { ...place, crest, ...heights, pressure: pressure[crest] - wave[crest], slope: step * CURVE_RATE }
}

/**
 * A jolt, or the ripple of a coarse ADC, can make the slopes repeat better after several beats than after one. Then
 * most of the strong upstrokes are followed by another as steep, a whole fraction of `period` later.
 */
function shortestPeriod(rises: Float64Array, period: number): number {
  const slopes = withoutRamp(rises, period)
  const upstrokes = upstrokesOf(slopes, period).sort((one, other) => slopes[other] - slopes[one])
  const strong = upstrokes.slice(0, Math.ceil(upstrokes.length / 2))
  const recursAfter = (lag: number, reach: number): boolean =>
    median(strong.map((at) => Math.max(0, ...slopes.subarray(at + lag - reach, at + lag + reach + 1)) / slopes[at])) >
    AS_STEEP
  const fits = (part: number, parts: number): boolean =>
    part >= SHORTEST_PERIOD &&
    Array.from({ length: parts - 1 }).every((_, at) => recursAfter(Math.round((at + 1) * part), Math.round(0.1 * part)))
  return Math.round(period / ([5, 4, 3, 2].find((parts) => fits(period / parts, parts)) ?? 1))
}

/** In the pause after a premature beat, the steepest rise is no beat at all. */
function withoutPauses(upstrokes: readonly number[], slopes: Float64Array, period: number): number[] {
  return upstrokes.filter((at, number) => {
    const [before, after] = [upstrokes[number - 1], upstrokes[number + 1]]
    return !(after - before < 1.7 * period && slopes[at] < 0.3 * Math.min(slopes[before], slopes[after]))
  })
}

/** Finds the beats on one even ramp. Where there is no pulse they are noise, which the caller must tell apart. */
export function findPulses(ramp: Float64Array): Pulses {
  const { pressure, rises, hiss } = smoothed(ramp)
  const period = shortestPeriod(rises, periodOf(withoutRamp(rises, 1.5 * CURVE_RATE)))
  // An average over exactly one beat holds none of the pulse.
  const slopes = withoutRamp(rises, period)
  const level = withoutRamp(pressure, period)
  const upstrokes = withoutPauses(upstrokesOf(slopes, period), slopes, period)
  const reach = wideReach(period)
  const feet = upstrokes.map((at) => lowestIn(level, at - reach.foot, at))

  const wave = new Float64Array(ramp.length)
  const beats = feet.slice(0, -1).map((foot, number): Beat => {
    const end = Math.min(feet[number + 1], foot + Math.round(1.5 * period))
    return beatOf(
      pressure,
      wave,
      { foot, upstroke: upstrokes[number], end },
      reach,
      (pressure[end] - pressure[foot]) / (end - foot),
    )
  })
  return { period, beats, wave, slopes, noise: median(hiss) }
}

/** How alike the beats' shapes are: the median correlation of each with the one before. */
export function likenessOf(beats: readonly Beat[], { slopes, period }: Pulses): number {
  const correlations = beats.slice(1).map((beat, number) => {
    let [both, ones, others] = [0, 0, 0]
    for (let step = -Math.round(0.3 * period); step < 0.7 * period; step++) {
      const [one, other] = [slopes[beat.upstroke + step] ?? 0, slopes[beats[number].upstroke + step] ?? 0]
      if (Number.isNaN(one * other)) continue
      both += one * other
      ones += one * one
      others += other * other
    }
    return both / Math.sqrt(ones * others) || 0
  })
  return correlations.length > 0 ? median(correlations) : 0
}

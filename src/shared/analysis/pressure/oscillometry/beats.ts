import { meanOf, median } from '../../../util/averages'
import { filterBothWays, lowPass } from '../../filters'
import { CURVE_RATE } from './cuff-curve'
import { periodOf } from './period'
import { movingAverage } from './smoothing'
import type { Span, Staircase } from './steps'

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
  /** The size of what is too quick to be a pulse, in mmHg. */
  readonly noise: number
}

// Keeps a pulse's crest, and stops mains hum and most pump ripple.
const PULSE_BAND_HZ = 8
const UPSTROKE_BAND_HZ = 4

function withoutRamp(values: Float64Array, width: number): Float64Array {
  const ramp = movingAverage(values, width)
  return values.map((value, at) => value - ramp[at])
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

function smoothed(values: Float64Array) {
  const pressure = filterBothWays(lowPass(PULSE_BAND_HZ, CURVE_RATE, 4), values)
  const rounded = filterBothWays(lowPass(UPSTROKE_BAND_HZ, CURVE_RATE), pressure)
  const rises = rounded.map((value, at) => (value - rounded[Math.max(0, at - 1)]) * CURVE_RATE)
  return { pressure, rises, noise: 1.5 * median(pressure.map((value, at) => Math.abs(value - rounded[at]))) }
}

/** How far before and after its steepest point a beat's foot and crest are looked for, in samples. */
export interface Reach {
  readonly foot: number
  readonly crest: number
}

const wideReach = (period: number): Reach => ({ foot: Math.round(0.3 * period), crest: 0.35 * period })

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
function beatOf(pressure: Float64Array, wave: Float64Array, place: Place, reach: Reach, step: number): Beat {
  const { foot, upstroke, end } = place
  let [crest, area] = [foot, 0]
  for (let at = foot; at < end; at++) {
    wave[at] = pressure[at] - pressure[foot] - step * (at - foot)
    area += wave[at]
    // A bulge late in the beat is the ramp's, from breathing or an unsteady valve.
    if (wave[at] > wave[crest] && at <= upstroke + reach.crest) crest = at
  }
  const heights = { amplitude: wave[crest], meanHeight: area / (end - foot) }
  return { ...place, crest, ...heights, pressure: pressure[crest] - wave[crest], slope: step * CURVE_RATE }
}

/** Finds the beats on one even ramp. Where there is no pulse they are noise, which the caller must tell apart. */
export function findPulses(ramp: Float64Array): Pulses {
  const { pressure, rises, noise } = smoothed(ramp)
  const period = periodOf(withoutRamp(rises, 1.5 * CURVE_RATE))
  // An average over exactly one beat holds none of the pulse.
  const slopes = withoutRamp(rises, period)
  const level = withoutRamp(pressure, period)
  const upstrokes = upstrokesOf(slopes, period)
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
  return { period, beats, wave, slopes, noise }
}

/** The leak, creep and breathing late on a plateau, in mmHg a sample. Over a whole period the pulse cancels. */
function driftOf(pressure: Float64Array, { from, to }: Span, period: number): number {
  const changes: number[] = []
  for (let at = Math.max(from + period, to - period); at < to; at++) changes.push(pressure[at] - pressure[at - period])
  return median(changes) / period || 0
}

/** Finds the beats on the plateaus of a stepwise deflation. A beat needs its foot and its crest on one of them. */
export function findPulsesOnSteps({ flat, stairs, plateaus, period }: Staircase): Pulses {
  const { pressure, rises, noise } = smoothed(flat)
  const slopes = new Float64Array(flat.length).fill(NaN)
  const wave = new Float64Array(flat.length)
  function beatsOn(plateau: Span, reach: Reach): Beat[] {
    const { from, to } = plateau
    const drift = driftOf(pressure, plateau, period)
    for (let at = from; at < to; at++) slopes[at] = rises[at] - drift * CURVE_RATE
    const level = pressure.slice(from, to).map((value, at) => value - drift * at)
    const upstrokes = upstrokesOf(slopes.subarray(from, to), period)
    const feet = upstrokes.map((at) => from + lowestIn(level, at - reach.foot, at))
    return feet.map((foot, number): Beat => {
      const next = feet.at(number + 1)
      const end = Math.min(next ?? to, foot + Math.round(1.5 * period))
      const step = next !== undefined && foot > from ? (pressure[end] - pressure[foot]) / (end - foot) : drift
      const beat = beatOf(pressure, wave, { foot, upstroke: from + upstrokes[number], end }, reach, step)
      const meanHeight = next !== undefined ? beat.meanHeight : meanHeightOf(level, foot - from, period)
      return { ...beat, meanHeight, pressure: beat.pressure + stairs[beat.crest], plateau }
    })
  }
  // The shorter the rise that is measured, the less of a plateau's creep is in it.
  const wide = wideReach(period)
  const usual = usualReachOf(plateaus.flatMap((plateau) => beatsOn(plateau, wide)))
  const reach = { foot: Math.min(wide.foot, Math.ceil(usual.foot) + 1), crest: usual.crest + 2 }
  wave.fill(0)
  return { period, beats: plateaus.flatMap((plateau) => beatsOn(plateau, reach)), wave, slopes, noise }
}

/** For a beat that a step cuts short, the end of the beat before stands in for its own. */
function meanHeightOf(level: Float64Array, foot: number, period: number): number {
  const from = Math.min(foot, level.length - period)
  return from < 0 ? NaN : meanOf(level.subarray(from, from + period)) - level[foot]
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

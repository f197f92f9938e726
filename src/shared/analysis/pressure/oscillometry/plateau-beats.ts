import { meanOf, median } from '../../../util/averages'
import {
  type Beat,
  beatOf,
  lowestIn,
  type Pulses,
  type Reach,
  smoothed,
  upstrokesOf,
  usualReachOf,
  wideReach,
} from './beats'
import { CURVE_RATE } from './cuff-curve'
import type { Span, Staircase } from './steps'

/** How much of the noise is left by the smoothing that finds steps. */
const FLAT_GAIN = 0.6

/** The leak, creep and breathing late on a plateau, in mmHg a sample. Over a whole period the pulse cancels. */
function driftOf(pressure: Float64Array, { from, to }: Span, period: number): number {
  const changes: number[] = []
  for (let at = Math.max(from + period, to - period); at < to; at++) changes.push(pressure[at] - pressure[at - period])
  return median(changes) / period || 0
}

/** Finds the beats on the plateaus of a stepwise deflation. A beat needs its foot and its crest on one of them. */
export function findPulsesOnSteps({ flat, stairs, plateaus, period }: Staircase): Pulses {
  const { pressure, rises, hiss } = smoothed(flat)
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
  const noise = median(hiss.filter((_, at) => !Number.isNaN(slopes[at]))) / FLAT_GAIN
  return { period, beats: plateaus.flatMap((plateau) => beatsOn(plateau, reach)), wave, slopes, noise }
}

/** For a beat that a step cuts short, the end of the beat before stands in for its own. */
function meanHeightOf(level: Float64Array, foot: number, period: number): number {
  const from = Math.min(foot, level.length - period)
  return from < 0 ? NaN : meanOf(level.subarray(from, from + period)) - level[foot]
}

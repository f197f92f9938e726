import { clamp } from '../../util/clamp'
import { median } from '../../util/averages'
import type { PulseWave } from './pulse-wave'

export interface Upstroke {
  readonly index: number
  readonly rise: number
  /** `rise` over that of the pulses around it. */
  readonly strength: number
  /** It follows a clearly steeper one as closely as a dicrotic wave does. */
  readonly trailing: boolean
}

// No two pulses are closer: 300 a minute.
export const REFRACTORY_SECONDS = 0.2
const LONGEST_PERIOD_SECONDS = 2.5
// Hum and spikes rise for less time than this.
const LEAST_RISE_SECONDS = 0.055
const NEIGHBOURHOOD_SECONDS = 2
// Pulses can fade to this share at once. What is fainter still is the noise of a sensor that has come off.
const LEAST_FADE = 0.25
const DICROTIC_SECONDS = 0.5
const DICROTIC_SHARE = 0.75
// As shares of the usual rise: enough for a pulse anywhere, where the rhythm lacks one, and early in a pause.
const SURE_STRENGTH = 0.4
const LEAST_STRENGTH = 0.1
const PREMATURE_STRENGTH = 0.25
const REGULAR_SCATTER = 0.08

function largest(values: Float64Array, from: number, to: number): number {
  let most = -Infinity
  for (let at = Math.max(0, from); at < Math.min(to, values.length); at++) if (values[at] > most) most = values[at]
  return most
}

/** Each unbroken rise of the wave, as samples [from, to), and where it is steepest. */
function* rises(slope: Float64Array): Generator<{ from: number; to: number; index: number }> {
  for (let to = 0; to < slope.length; to++) {
    const from = to
    let index = from
    for (; to < slope.length && slope[to] > 0; to++) if (slope[to] > slope[index]) index = to
    if (to > from) yield { from, to, index }
  }
}

/** The rises that are steeper than any other close by. */
function findUpstrokes(wave: PulseWave): Upstroke[] {
  const { slope, level } = wave
  const [refractory, around] = [wave.samples(REFRACTORY_SECONDS), wave.samples(NEIGHBOURHOOD_SECONDS)]
  const usual = wave.typical((from, to) => largest(slope, from, to))
  const upstrokes: Upstroke[] = []
  for (const { from, to, index } of rises(slope)) {
    const rise = slope[index]
    if (to - from < LEAST_RISE_SECONDS * wave.rate) continue
    if (rise < largest(slope, index - refractory + 1, index + refractory)) continue
    const strength = rise / clamp(largest(slope, index - around, index + around), LEAST_FADE * usual, usual)
    const steepestBefore = largest(slope, index - wave.samples(DICROTIC_SECONDS), index)
    // After a high-pass filter the dicrotic wave can be nearly as steep as the pulse, but stays below the baseline.
    const trailing = rise < (level[to - 1] < 0 ? 1 : DICROTIC_SHARE) * steepestBefore
    if (strength >= LEAST_STRENGTH) upstrokes.push({ index, rise, strength, trailing })
  }
  return upstrokes
}

/** A lesser wave between two pulses that are only a period apart is an artefact. */
function isExtra(
  { rise }: Upstroke,
  before: Upstroke | undefined,
  after: Upstroke | undefined,
  period: number,
): boolean {
  if (!before || !after) return false
  return after.index - before.index < 1.3 * period && rise < Math.min(before.rise, after.rise)
}

/** How strong the dicrotic wave usually is. It comes with each pulse, which a premature beat does not. */
function usualDicrotic(upstrokes: readonly Upstroke[], pulses: readonly Upstroke[]): number {
  const followers = pulses.map((pulse) => upstrokes.at(upstrokes.indexOf(pulse) + 1))
  return median(followers.map((follower) => (follower?.trailing ? follower.strength : 0)))
}

interface PulsePattern {
  readonly period: number
  readonly dicrotic: number
  readonly regular: boolean
}

function fits({ index, strength, trailing }: Upstroke, from: number, to: number, pattern: PulsePattern): boolean {
  const [before, after] = [(index - from) / pattern.period, (to - index) / pattern.period]
  const premature = strength >= PREMATURE_STRENGTH + 1.5 * pattern.dicrotic
  if (premature && !pattern.regular) return Math.min(before, after) >= 0.45
  return before >= (premature ? 0.5 : trailing ? 0.75 : 0.6) && after >= 0.65 && before + after >= 1.5
}

/** The weak pulses in a pause between two places. Its strongest wave comes first, then what is left on each side. */
function fill(doubtful: readonly Upstroke[], from: number, to: number, pattern: PulsePattern): Upstroke[] {
  let best: Upstroke | undefined
  for (const upstroke of doubtful)
    if (upstroke.rise > (best?.rise ?? 0) && fits(upstroke, from, to, pattern)) best = upstroke
  if (!best) return []
  return [...fill(doubtful, from, best.index, pattern), best, ...fill(doubtful, best.index, to, pattern)]
}

export interface Rhythm {
  readonly pulses: readonly Upstroke[]
  /** In samples. */
  readonly period: number
  /** Most intervals are close to the period, so a far longer one hides a beat. */
  readonly regular: boolean
}

/** The upstrokes that are pulses. Clear ones give the period, and the period settles the doubtful ones. */
export function findRhythm(wave: PulseWave): Rhythm {
  const upstrokes = findUpstrokes(wave)
  // What lies at the very start may trail a pulse that was not seen.
  const isEarly = ({ index }: Upstroke): boolean => index < wave.samples(DICROTIC_SECONDS)
  const isClear = (upstroke: Upstroke): boolean =>
    !upstroke.trailing && upstroke.strength >= (isEarly(upstroke) ? DICROTIC_SHARE : SURE_STRENGTH)
  const clear = upstrokes.filter(isClear)
  const intervals = clear.slice(1).map(({ index }, at) => index - clear[at].index)
  const period = median(intervals)
  if (!(period <= wave.samples(LONGEST_PERIOD_SECONDS))) return { pulses: [], period, regular: false }
  const sure = clear.filter((upstroke, at) => !isExtra(upstroke, clear[at - 1], clear[at + 1], period))
  const regular = median(intervals.map((interval) => Math.abs(interval - period))) <= REGULAR_SCATTER * period
  const pattern = { period, regular, dicrotic: usualDicrotic(upstrokes, sure) }
  const doubtful = upstrokes.filter(
    (upstroke) => !isClear(upstroke) && (!isEarly(upstroke) || upstroke.strength > (1 + pattern.dicrotic) / 2),
  )
  // Beyond each end, a pulse may be as near as this.
  const [start, end] = [-0.75 * period, wave.slope.length + 0.65 * period]
  const pulses = fill(doubtful, start, sure[0].index, pattern)
  sure.forEach((pulse, at) => pulses.push(pulse, ...fill(doubtful, pulse.index, sure[at + 1]?.index ?? end, pattern)))
  return { pulses, period, regular }
}

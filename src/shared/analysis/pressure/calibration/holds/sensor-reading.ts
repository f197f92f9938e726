import { clippedAt, MAX_NOISE, MAX_WANDER } from '../steadiness'
import { type Response, shortfallAt, shortfallOver } from './damping'
import { endOf, gaugeSlack, isSteady, type Plateau, windowOf } from './plateaus'
import { binsIn, type Level, type Signal } from './trace'

/** In mmHg. */
export const MAX_APART = 3
/** In mmHg: what a damped gauge may still have to go. The sensor is read through the same damping, which cancels most of it. */
export const MAX_UNSETTLED = 0.5
// Shares of a change by which a rough scale may be off.
const SCALE_DOUBT = 0.25
const SETTLING_BINS = binsIn(15)
const AVERAGED_BINS = binsIn(4)
const LIVELY = { turns: 4, steps: 2 }

/** Why a sensor has no reading at a pressure, as the end of a sentence. */
export const MISSES = {
  silent: 'it sent no samples',
  clipped: 'its ADC was clipped',
  unsteady: 'it was not steady',
  noisy: `its noise was above ${MAX_NOISE} mmHg`,
  apart: 'it moved while the gauge stood still',
  settling: 'the gauge had not settled',
  beyond: 'the gauge was at the end of its range',
} as const
export type Miss = keyof typeof MISSES

export interface HoldReading {
  readonly reference: number
  readonly raw: number
  readonly noise: number
  /** The gauge's bin from which both were steady. */
  readonly steadyFrom: number
  /** The gauge's bins that were averaged. */
  readonly span: readonly [from: number, end: number]
  /** False while the sensor's scale is not known, since its steadiness cannot be judged then. */
  readonly isJudged: boolean
  /** Its noise covers several steps of the readings. */
  readonly isLively: boolean
}

/** One for each sensor. */
export type Readings = readonly (HoldReading | Miss)[]

export const isReading = (reading: HoldReading | Miss): reading is HoldReading => typeof reading !== 'string'

export interface Follower {
  readonly signal: Signal
  /** The converter's limits. */
  readonly range?: readonly [low: number, high: number]
  /** Null until the pressure has changed. */
  readonly response: Response | null
}

interface Pair {
  readonly end: number
  readonly gauge: Level
  readonly sensor: Level
  /** What the gauge's damping would add to the sensor's mean, and to its slope. */
  readonly shortfall: { readonly mean: number; readonly slope: number }
}

/** Both over the same moments of the pressure. The bins are the gauge's. */
function pairOver(gauge: Signal, { signal, response }: Follower, from: number, end: number): Pair | null {
  const lag = response?.lag ?? 0
  const reference = gauge.level(from, end)
  const sensor = signal.level(Math.min(from, end - windowOf(signal) - signal.period + 1) - lag, end - lag)
  if (!reference || !sensor) return null
  const [first, last] = [end - reference.length - lag, end - lag]
  const shortfall = { mean: 0, slope: 0 }
  if (response) {
    const half = Math.floor(reference.length / 2)
    const change = shortfallOver(response, last - half, last) - shortfallOver(response, first, first + half)
    shortfall.mean = shortfallOver(response, first, last)
    shortfall.slope = change / (reference.length - half)
  }
  return { end, gauge: reference, sensor, shortfall }
}

/** The sensor as the gauge would show it at the moment that its mean stands for, so that a sagging hold gives no bias. */
const rawOf = ({ gauge, sensor, shortfall }: Pair, lag: number): number =>
  sensor.mean + shortfall.mean + sensor.slope * (gauge.centre - lag - sensor.centre)

function isClipped({ signal, range }: Follower, level: Level): boolean {
  const isAt = (end: number): number => Number(Math.abs(level.mean - end) <= Math.max(0.5, level.noise))
  const piled = { atMin: isAt(level.min), atMax: isAt(level.max), resolution: signal.resolution }
  return clippedAt({ ...level, ...piled, wander: 0, chanceWander: 0 }, range) !== null
}

function missIn(pair: Pair, gauge: Signal, follower: Follower): Miss | null {
  if (isClipped(follower, pair.sensor)) return 'clipped'
  if (!follower.response) return null
  const { scale, damping } = follower.response
  const slack = follower.signal.slack * Math.abs(scale)
  if (!isSteady(pair.sensor, scale, slack)) return 'unsteady'
  // On an even sag, a damped gauge stays behind by its time constant, and that is no settling.
  const toGo = Math.abs((pair.shortfall.mean + damping * pair.sensor.slope) * scale)
  if (toGo > MAX_UNSETTLED + slack / 2) return 'settling'
  const [own, shown] = [(pair.sensor.slope + pair.shortfall.slope) * scale, pair.gauge.slope].map(
    (slope) => slope * pair.gauge.length,
  )
  const agrees =
    Math.abs(own - shown) <= MAX_WANDER + Math.hypot(slack, gaugeSlack(gauge)) + SCALE_DOUBT * Math.abs(own)
  if (!agrees) return 'unsteady'
  return pair.sensor.noise * Math.abs(scale) > MAX_NOISE ? 'noisy' : null
}

/** Whether the sensor saw pressures that the gauge did not show, as when the gauge is frozen. */
function movedApart(gauge: Signal, { signal, response }: Follower, plateau: Plateau, steady: readonly Pair[]): boolean {
  if (!response) return false
  const { lag, scale } = response
  const [first] = steady
  const isApart = (raw: number, shown: number): boolean => {
    const change = shown - first.gauge.mean
    const allowed = MAX_APART + gaugeSlack(gauge) + signal.slack * Math.abs(scale) + SCALE_DOUBT * Math.abs(change)
    return Math.abs((raw - rawOf(first, lag)) * scale - change) > allowed
  }
  if (steady.some((pair) => isApart(rawOf(pair, lag), pair.gauge.mean))) return true
  // A gauge that froze while the pressure was on its way shows one value from before the sensor's arrival.
  const opening = gauge.level(plateau.start, first.end)
  const arrived = plateau.start - lag + binsIn(0.75) + Math.ceil(gauge.period / 2)
  const isOff = (shortfall: number): boolean => isApart(signal.near(arrived) + shortfall, opening?.mean ?? NaN)
  return opening?.noise === 0 && isOff(0) && isOff(shortfallAt(response, arrived))
}

/** A sensor's reading at a plateau: up to four steady seconds, as late in its first 15 as they come. */
export function readingAt(gauge: Signal, follower: Follower, plateau: Plateau): HoldReading | Miss {
  const window = windowOf(gauge)
  const steady: Pair[] = []
  let miss: Miss = 'silent'
  let [triedAt, runStart] = [-Infinity, NaN]
  let best = { from: 0, end: 0 }
  for (const end of plateau.ends) {
    const isLate = end - (steady[0]?.end ?? plateau.start) > SETTLING_BINS
    if (isLate && end - triedAt < window && end !== endOf(plateau)) continue
    const pair = pairOver(gauge, follower, end - window, end)
    const fault = pair ? missIn(pair, gauge, follower) : 'silent'
    if (fault !== null || end - triedAt > window) runStart = NaN
    triedAt = end
    if (fault !== null && fault !== 'silent' && miss !== 'settling') miss = fault
    if (!pair || fault !== null) continue
    if (Number.isNaN(runStart)) runStart = end - window
    if (steady.push(pair) > 1 && isLate) continue
    const from = Math.max(runStart, end - Math.max(window, AVERAGED_BINS))
    if (end - from >= best.end - best.from) best = { from, end }
  }
  const middle = Math.round((plateau.ends[0] + endOf(plateau)) / 2) - (follower.response?.lag ?? 0)
  if (steady.length === 0) return Number.isNaN(follower.signal.near(middle)) ? 'silent' : miss
  if (movedApart(gauge, follower, plateau, steady)) return 'apart'
  const pair = pairOver(gauge, follower, best.from, best.end) ?? steady[0]
  const raw = rawOf(pair, follower.response?.lag ?? 0)
  const { noise, turns } = pair.sensor
  const span = [pair.end - pair.gauge.length, pair.end] as const
  const isLively = turns >= LIVELY.turns && noise > LIVELY.steps * follower.signal.smallestChange
  return {
    reference: pair.gauge.mean,
    raw,
    noise,
    steadyFrom: steady[0].end,
    span,
    isJudged: follower.response !== null,
    isLively,
  }
}

/** Whether an earlier reading is still right by what is now known of the sensor's scale and the gauge's lag. */
export function stillStands(known: HoldReading, fresh: HoldReading | Miss, gauge: Signal, follower: Follower): boolean {
  const { signal, response } = follower
  if (!response) return false
  const { lag, scale } = response
  if (!known.isJudged) {
    const level = isReading(fresh) || fresh === 'noisy' ? null : signal.level(...known.span)
    return level !== null && isSteady(level, scale, signal.slack * Math.abs(scale))
  }
  // The lag is known to a bin, and one bin more can bring in the pump stroke before a short hold.
  return [lag, lag - 1, lag + 1].some((tried) => {
    const pair = pairOver(gauge, { ...follower, response: { ...response, lag: tried } }, ...known.span)
    return pair ? Math.abs((rawOf(pair, tried) - known.raw) * scale) <= MAX_UNSETTLED : tried === lag
  })
}

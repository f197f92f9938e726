import { clippedAt, MAX_NOISE, MAX_WANDER } from '../steadiness'
import { endOf, gaugeSlack, isSteady, type Plateau, windowOf } from './plateaus'
import type { Response } from './response'
import { binsIn, type Level, type Signal } from './trace'

/** In mmHg. */
const MAX_APART = 3
// Shares of a change by which a rough scale may be off.
const SCALE_DOUBT = 0.25
const SETTLING_BINS = binsIn(15)
const AVERAGED_BINS = binsIn(4)

/** Why a sensor has no reading at a pressure, as the end of a sentence. */
export const MISSES = {
  silent: 'it sent no samples',
  clipped: 'its ADC was clipped',
  unsteady: 'it was not steady',
  noisy: `its noise was above ${MAX_NOISE} mmHg`,
  apart: 'it moved while the gauge stood still',
} as const
export type Miss = keyof typeof MISSES

export interface HoldReading {
  readonly reference: number
  readonly raw: number
  readonly noise: number
  /** The gauge's bin from which both were steady. */
  readonly steadyFrom: number
}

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
}

/** Both over the same moments of the pressure. The bins are the gauge's. */
function pairOver(gauge: Signal, { signal, response }: Follower, from: number, end: number): Pair | null {
  const lag = response?.lag ?? 0
  const reference = gauge.level(from, end)
  const sensor = signal.level(Math.min(from, end - windowOf(signal) - signal.period + 1) - lag, end - lag)
  return reference && sensor && { end, gauge: reference, sensor }
}

/** The sensor at the moment that the gauge's mean stands for, so that a sagging hold gives no bias. */
const rawOf = ({ gauge, sensor }: Pair, lag: number): number =>
  sensor.mean + sensor.slope * (gauge.centre - lag - sensor.centre)

function isClipped({ signal, range }: Follower, level: Level): boolean {
  const isAt = (end: number): number => Number(Math.abs(level.mean - end) <= Math.max(0.5, level.noise))
  const piled = { atMin: isAt(level.min), atMax: isAt(level.max), resolution: signal.resolution }
  return clippedAt({ ...level, ...piled, wander: 0, chanceWander: 0 }, range) !== null
}

function missIn(pair: Pair, gauge: Signal, follower: Follower): Miss | null {
  if (isClipped(follower, pair.sensor)) return 'clipped'
  if (!follower.response) return null
  const { scale } = follower.response
  const slack = follower.signal.slack * Math.abs(scale)
  // A gauge that is still settling moves while the sensor does not.
  const [own, shown] = [pair.sensor.slope * scale, pair.gauge.slope].map((slope) => slope * pair.gauge.length)
  const agrees =
    Math.abs(own - shown) <= MAX_WANDER + Math.hypot(slack, gaugeSlack(gauge)) + SCALE_DOUBT * Math.abs(own)
  if (!agrees || !isSteady(pair.sensor, scale, slack)) return 'unsteady'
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
  return opening?.noise === 0 && isApart(signal.near(arrived), opening.mean)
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
    if (fault !== null && fault !== 'silent') miss = fault
    if (!pair || fault !== null) continue
    if (Number.isNaN(runStart)) runStart = end - window
    if (steady.push(pair) > 1 && isLate) continue
    const from = Math.max(runStart, end - Math.max(window, AVERAGED_BINS))
    if (end - from >= best.end - best.from) best = { from, end }
  }
  if (steady.length === 0) return miss
  if (movedApart(gauge, follower, plateau, steady)) return 'apart'
  const pair = pairOver(gauge, follower, best.from, best.end) ?? steady[0]
  const raw = rawOf(pair, follower.response?.lag ?? 0)
  return { reference: pair.gauge.mean, raw, noise: pair.sensor.noise, steadyFrom: steady[0].end }
}

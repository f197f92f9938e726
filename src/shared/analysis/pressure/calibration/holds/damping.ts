import { meanOf } from '../../../../util/averages'
import type { Signal } from './trace'

/** In bins: the time constants that are tried first, up to 8 s. */
const TRIED = [1, 2, 3, 4, 6, 8, 11, 14, 18, 24, 32]
/** A damping must leave no more than this share of the misfit that a plain delay leaves. */
const CLEARLY_BETTER = 0.9
const PARTS_OF_BIN = [0, 0.25, 0.5, 0.75]
const REWEIGHTINGS = 5
const NEGLIGIBLE_MMHG = 0.3

/** A change of the gauge between two of its readings. */
export interface Move {
  readonly from: number
  readonly to: number
  readonly change: number
}

/** What the gauge did. */
export interface Motion {
  readonly moves: readonly Move[]
  /** The spans soon after a move in which it changed by `least` at most. */
  readonly rests: readonly Move[]
  readonly least: number
}

/** How a sensor follows the gauge, roughly: enough to judge its steadiness in mmHg. */
export interface Response {
  /** Bins by which the gauge is delayed. */
  readonly lag: number
  /** mmHg per raw unit. */
  readonly scale: number
  /** The time constant with which the gauge then creeps to its value, in bins. */
  readonly damping: number
  /** For each of the sensor's bins, what that damping would add to its reading. Empty with no damping. */
  readonly shortfall: ArrayLike<number>
}

export const shortfallAt = ({ shortfall }: Response, bin: number): number =>
  shortfall[Math.min(bin, shortfall.length - 1)] ?? 0

/** The mean over the sensor's bins [from, to]. */
export const shortfallOver = (response: Response, from: number, to: number): number =>
  response.damping && meanOf(Array.from({ length: to - from + 1 }, (_, at) => shortfallAt(response, from + at)))

/** A value for every bin: on the line between two readings, or the last one before a gap. */
function unbroken(sensor: Signal): Float64Array {
  const { filled, period } = sensor
  const values = new Float64Array(filled[filled.length - 1] + 1).fill(sensor.at(filled[0]))
  filled.forEach((bin, at) => {
    const gap = (filled[at + 1] ?? bin + 1) - bin
    const slope = gap > 1 && gap <= 2 * period ? (sensor.at(bin + gap) - sensor.at(bin)) / gap : 0
    for (let step = 0; step < gap; step++) values[bin + step] = sensor.at(bin) + slope * step
  })
  // The middle of three, since a damping that only smooths the sensor's spikes would seem to fit.
  return values.map((value, at) => {
    const [before, after] = [values[Math.max(0, at - 1)], values[Math.min(values.length - 1, at + 1)]]
    return Math.max(Math.min(before, after), Math.min(Math.max(before, after), value))
  })
}

function damped(values: Float64Array, damping: number): Float64Array {
  const share = 1 - Math.exp(-1 / damping)
  const result = values.slice()
  for (let at = 1; at < values.length; at++)
    result[at] = result[at - 1] + share * ((values[at] + values[at - 1]) / 2 - result[at - 1])
  return result
}

function changesOver(values: Float64Array, spans: readonly Move[], lag: number): number[] {
  const valueAt = (bin: number): number => values[Math.max(0, Math.min(values.length - 1, bin - lag))]
  return spans.map(({ from, to }) => valueAt(to) - valueAt(from))
}

/** By absolute differences, so that a glitch or a frozen stretch of the gauge counts for little. */
function misfitOf(
  values: Float64Array,
  { moves, rests, least }: Motion,
  lag: number,
): { misfit: number; scale: number } {
  const own = changesOver(values, moves, lag)
  let [scale, misfit] = [0, 0]
  for (let round = 0; round < REWEIGHTINGS; round++) {
    let [product, squares] = [0, 0]
    misfit = 0
    for (let at = 0; at < own.length; at++) {
      const apart = Math.abs(moves[at].change - scale * own[at])
      const weighted = own[at] / (apart + NEGLIGIBLE_MMHG)
      misfit += apart
      product += weighted * moves[at].change
      squares += weighted * own[at]
    }
    scale = product / squares
  }
  // By its moves alone, a long damping at a wrong scale can fit a gauge that jumps. It would go on creeping afterwards.
  for (const change of changesOver(values, rests, lag)) misfit += Math.max(0, Math.abs(scale * change) - least)
  return { misfit: Number.isFinite(misfit) ? misfit : Infinity, scale }
}

/** Splits a plain lag into a delay and a first-order damping, if the gauge's moves fit that clearly better. */
export function withDamping(plain: Response, sensor: Signal, motion: Motion, leastLag: number): Response {
  const values = unbroken(sensor)
  const isSeen = ({ from, to }: Move): boolean =>
    !Number.isNaN(sensor.near(from - plain.lag) + sensor.near(to - plain.lag))
  const seen = { ...motion, moves: motion.moves.filter(isSeen), rests: motion.rests.filter(isSeen) }
  function fitWith(damping: number, filtered = damped(values, damping)) {
    let best = { misfit: Infinity, scale: plain.scale, lag: plain.lag }
    for (let lag = Math.max(leastLag, plain.lag - Math.ceil(damping) - 3); lag <= plain.lag + 3; lag++) {
      const fit = misfitOf(filtered, seen, lag)
      if (fit.misfit < best.misfit) best = { ...fit, lag }
    }
    return { ...best, damping, filtered }
  }
  const bestOf = (dampings: readonly number[]) =>
    dampings.map((damping) => fitWith(damping)).reduce((one, other) => (other.misfit < one.misfit ? other : one))
  const rough = bestOf(TRIED)
  const { misfit, lag, scale, damping, filtered } = bestOf([1, 0.87, 0.93, 1.07, 1.15].map((by) => by * rough.damping))
  // A delay between two bins must not pass for a small damping.
  const delayed = (part: number) => values.map((value, at) => value - part * (value - values[Math.max(0, at - 1)]))
  const undamped = Math.min(...PARTS_OF_BIN.map((part) => fitWith(0, delayed(part)).misfit))
  if (!(misfit < CLEARLY_BETTER * undamped)) return plain
  return { lag, scale, damping, shortfall: filtered.map((value, at) => value - values[at]) }
}

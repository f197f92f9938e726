import { meanOf, median } from '../../../util/averages'

/** The last moments of a signal, in its raw unit. */
export interface Hold {
  readonly mean: number
  /** The mean of the last part alone, which follows a moving signal more closely. */
  readonly latest: number
  readonly min: number
  readonly max: number
  /** The standard deviation of one sample. A step or a slow slope hardly adds to it. */
  readonly noise: number
  /** Per second. */
  readonly drift: number
  /** How far the means of the window's parts lie apart, and how far noise alone could set them. */
  readonly wander: number
  readonly chanceWander: number
  readonly resolution: number
  /** The shares of the samples that equal `min` and `max`. */
  readonly atMin: number
  readonly atMax: number
}

// In mmHg. The wander allows for a leak at the usual limit.
export const MAX_WANDER = 0.3
export const MAX_NOISE = 3

const PARTS = 5
export const MIN_HOLD_SAMPLES = 3 * PARTS
const MAX_DECIMALS = 9

/** The last decimal place that the values use; 0 if they use all. */
export function decimalStep(values: Float64Array): number {
  for (let decimals = 0; decimals <= MAX_DECIMALS; decimals++) {
    const scale = 10 ** decimals
    if (values.every((value) => Math.abs(value * scale - Math.round(value * scale)) < 1e-6)) return 1 / scale
  }
  return 0
}

function deviationOf(values: Float64Array): number {
  const mean = meanOf(values)
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1))
}

/** Takes at least MIN_HOLD_SAMPLES finite values that span `seconds`. */
export function holdOf(values: Float64Array, seconds: number): Hold {
  const edge = (part: number): number => Math.round((part * values.length) / PARTS)
  const parts = Array.from({ length: PARTS }, (_, part) => values.subarray(edge(part), edge(part + 1)))
  const means = parts.map(meanOf)
  const min = values.reduce((low, value) => Math.min(low, value))
  const max = values.reduce((high, value) => Math.max(high, value))
  const noise = min === max ? 0 : median(parts.map(deviationOf))
  const resolution = decimalStep(values)
  const shareAt = (end: number): number => values.filter((value) => value === end).length / values.length
  return {
    mean: meanOf(values),
    latest: means[PARTS - 1],
    min,
    max,
    noise,
    drift: (means[PARTS - 1] - means[0]) / (seconds * (1 - 1 / PARTS)),
    wander: Math.max(...means) - Math.min(...means),
    chanceWander: Math.max(resolution, noise * (1 + 4 / Math.sqrt(values.length / PARTS))),
    resolution,
    atMin: shareAt(min),
    atMax: shareAt(max),
  }
}

const isPowerOfTwo = (value: number): boolean => value >= 1024 && Number.isInteger(Math.log2(value))
const PILED_UP = 0.3

/**
 * The converter's end at which the samples pile up, if any. Without stated limits, the ends are those of any
 * binary converter of 10 bits or more.
 */
export function clippedAt(
  level: Omit<Hold, 'latest' | 'drift'>,
  range?: readonly [low: number, high: number],
): number | null {
  if (range) return level.max >= range[1] ? range[1] : level.min <= range[0] ? range[0] : null
  if (level.atMax >= PILED_UP && isPowerOfTwo(level.max + 1)) return level.max
  if (level.atMin >= PILED_UP && isPowerOfTwo(-level.min)) return level.min
  // A unipolar converter cuts off the lower half of its noise at 0.
  const cutAtZero = level.min === 0 && level.resolution === 1 && level.max > 3 && level.mean < level.max / 3
  return cutAtZero && level.atMin >= PILED_UP && level.wander <= level.chanceWander ? 0 : null
}

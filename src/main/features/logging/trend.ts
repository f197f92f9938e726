import type { TrendPoint } from '@shared/api/logging'

const BUCKETS = 600

/** Reduces the points for drawing: each bucket's extremes, and a break where it lacks a value. */
export function trendOf(seconds: readonly number[], values: readonly number[]): TrendPoint[] {
  const size = Math.ceil(values.length / BUCKETS)
  const points: TrendPoint[] = []
  for (let from = 0; from < values.length; from += size) {
    let [lowest, highest, missing] = [-1, -1, -1]
    for (let at = from; at < Math.min(values.length, from + size); at++) {
      if (Number.isNaN(values[at])) missing = at
      else {
        if (lowest < 0 || values[at] < values[lowest]) lowest = at
        if (highest < 0 || values[at] > values[highest]) highest = at
      }
    }
    const kept = [...new Set([lowest, highest, missing])].filter((at) => at >= 0).sort((one, other) => one - other)
    for (const at of kept) points.push([seconds[at], at === missing ? null : values[at]])
  }
  return points
}

import type { TrendPoint } from '@shared/api/logging'

const BUCKETS = 600
// A reading may be late by up to an interval.
const PAUSE_INTERVALS = 2.5

/** Reduces the points for drawing: each bucket's extremes, and a break where it lacks a value or the log paused. */
export function trendOf(seconds: readonly number[], values: readonly number[], interval: number): TrendPoint[] {
  const size = Math.ceil(values.length / BUCKETS)
  const points: TrendPoint[] = []
  for (let from = 0; from < values.length; from += size) {
    let [lowest, highest, missing, resumed] = [-1, -1, -1, -1]
    for (let at = from; at < Math.min(values.length, from + size); at++) {
      if (at > 0 && seconds[at] - seconds[at - 1] > PAUSE_INTERVALS * interval) resumed = at
      if (Number.isNaN(values[at])) missing = at
      else {
        if (lowest < 0 || values[at] < values[lowest]) lowest = at
        if (highest < 0 || values[at] > values[highest]) highest = at
      }
    }
    const kept = [...new Set([lowest, highest, missing, resumed])]
      .filter((at) => at >= 0)
      .sort((one, other) => one - other)
    for (const at of kept) {
      if (at === resumed) points.push([seconds[at] - interval, null])
      points.push([seconds[at], Number.isNaN(values[at]) ? null : values[at]])
    }
  }
  return points
}

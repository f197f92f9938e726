import { Join } from '@shared/analysis/tracker'
import type { Measurement } from './measurement'

// About the pixels across a panel.
const MOST_GROUPS = 1000

/** The intervals within [from, to] as a line. Of each group of many, the shortest and the longest are kept. */
export function intervalPoints(measurement: Measurement, from: number, to: number): Float64Array {
  const [first, end] = measurement.marks.range(from, to)
  const groupSize = Math.ceil((end - first) / MOST_GROUPS)
  const points: number[] = []
  let [count, shortest, longest, lastTime, broken] = [0, Infinity, -Infinity, 0, false]
  const closeGroup = (): void => {
    if (shortest <= longest) points.push(lastTime, shortest)
    if (shortest < longest) points.push(lastTime, longest)
    if (broken) points.push(lastTime, NaN)
    ;[count, shortest, longest, broken] = [0, Infinity, -Infinity, false]
  }
  measurement.eachInterval(first, end, (seconds, join, time) => {
    lastTime = time
    if (join === Join.whole) {
      shortest = Math.min(shortest, seconds)
      longest = Math.max(longest, seconds)
    } else {
      broken = true
    }
    if (++count === groupSize) closeGroup()
  })
  closeGroup()
  return new Float64Array(points)
}

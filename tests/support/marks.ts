import type { Method } from '@shared/analysis/method'
import type { Fault } from '@shared/analysis/quality'
import { type Join, Tracker } from '@shared/analysis/tracker'

/** Runs a method over samples, in blocks. Times are in seconds; `delays` tell how long after its time each mark came. */
export function track(method: Method, values: Float64Array, rate: number, blockSize = 4096) {
  const found = { times: [] as number[], joins: [] as Join[], delays: [] as number[], faults: [] as Fault[] }
  let fed = 0
  const tracker = new Tracker(method, rate, {
    mark(index, join) {
      found.times.push(index / rate)
      found.joins.push(join)
      found.delays.push((fed - index) / rate)
    },
    fault: (_, fault) => fault && found.faults.push(fault),
  })
  while (fed < values.length) tracker.push(values.subarray(fed, (fed = Math.min(values.length, fed + blockSize))))
  tracker.finish()
  return found
}

export const sampled = (seconds: number, rate: number, signal: (time: number) => number) =>
  Float64Array.from({ length: Math.round(seconds * rate) }, (_, index) => signal(index / rate))

/** Pairs rising times one to one. */
export function matchMarks(found: ArrayLike<number>, wanted: ArrayLike<number>, tolerance = 0.15) {
  const errors: number[] = []
  for (let one = 0, other = 0; one < found.length && other < wanted.length;) {
    const error = found[one] - wanted[other]
    if (Math.abs(error) <= tolerance) errors.push(error)
    if (error <= tolerance) one++
    if (error >= -tolerance) other++
  }
  return { matched: errors.length, extra: found.length - errors.length, missed: wanted.length - errors.length, errors }
}

import type { Channel } from '../channel'

// Absorbs rounding, and nothing more.
export const SAME_TIME_SECONDS = 1e-8
// Samples with their own times that lie this many mean steps apart have a hole between them.
const HOLE_STEPS = 5

function areSame(one: Float64Array, other: Float64Array): boolean {
  for (let at = 0; at < one.length; at++) if (Math.abs(one[at] - other[at]) > SAME_TIME_SECONDS) return false
  return true
}

/** What the live ring has dropped is blank. */
export const readKept = (channel: Channel, from: number, to: number): Float64Array =>
  channel.read(from, to).fill(NaN, 0, Math.max(0, channel.samples.firstKept - from))

/**
 * A channel's values at the `times` of `base`'s samples from `from` on: its own sample where it has one then, else
 * on the line between two neighbours. Blank before its start, after its end, and across a loss or a pause.
 */
export function valuesAt(channel: Channel, base: Channel, from: number, times: Float64Array): Float64Array {
  const to = from + times.length
  if (to <= channel.length && areSame(times, channel.times(from, to))) return readKept(channel, from, to)

  const first = Math.max(channel.samples.firstKept, channel.indexAt(times[0] - SAME_TIME_SECONDS) - 1)
  const end = Math.min(channel.length, channel.indexAt(times[times.length - 1] + 2 * SAME_TIME_SECONDS) + 1)
  const [ownTimes, own] = [channel.times(first, end), channel.read(first, end)]
  const { stretches } = channel.samples.timeline
  const hole = HOLE_STEPS / (channel.sampleRate ?? Infinity)
  const values = new Float64Array(times.length).fill(NaN)
  let stretch = channel.stretchOf(first)
  // Rows that share a coarse time stamp are paired in their order.
  let repeat = Math.max(0, from - base.indexAt(times[0]))
  for (let at = 0, next = 0; at < times.length; at++) {
    const time = times[at]
    if (at > 0) repeat = time === times[at - 1] ? repeat + 1 : 0
    while (next < own.length && ownTimes[next] < time - SAME_TIME_SECONDS) next++
    if (next >= own.length) break
    if (ownTimes[next] <= time + SAME_TIME_SECONDS) {
      if (ownTimes[next + repeat] <= time + SAME_TIME_SECONDS) values[at] = own[next + repeat]
    } else if (next > 0) {
      while (stretches[stretch + 1]?.index <= first + next) stretch++
      const step = ownTimes[next] - ownTimes[next - 1]
      if (stretches[stretch].index === first + next || (stretches[stretch].rate === null && step > hole)) continue
      values[at] = own[next - 1] + ((own[next] - own[next - 1]) * (time - ownTimes[next - 1])) / step
    }
  }
  return values
}

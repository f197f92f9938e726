import type { Channel } from '../recording/channel'
import type { View } from './workbench'

/** A value is no longer shown once its samples are older than this. */
export const STALE_SECONDS = 3

export interface SampleAge {
  /** The number of samples up to the position shown. */
  readonly count: number
  /** Seconds since the last of them, also if the source goes on sending other channels. */
  readonly age: number
  /** Older than STALE_SECONDS and, on a slow channel, than three of its steps. */
  readonly stale: boolean
}

export function sampleAge(channel: Channel, view: View): SampleAge {
  const { sourceId } = channel
  // Live sources keep their own clocks, so a channel is compared only with those of its own source.
  const own = view.session.channels.filter((other) => other.sourceId === sourceId && other.length > 0)
  const time = view.live ? Math.max(...own.map(({ lastTime }) => lastTime)) : view.position
  const count = channel.length > 0 ? channel.indexRange(time, time)[1] : 0
  const timeBack = (samples: number): number => channel.timeAt(count - samples)
  const age = view.silence(sourceId) + (count > 0 ? time - timeBack(1) : 0)
  const step = count > 2 ? Math.min(timeBack(1) - timeBack(2), timeBack(2) - timeBack(3)) : 0
  return { count, age, stale: age > Math.max(STALE_SECONDS, 3 * step) }
}

/** The time of the last sample before the channel's link last broke. */
export const brokeAfter = ({ sourceId }: Channel, { session }: View): number =>
  session.sources.get(sourceId)?.axis.brokeAfter ?? -Infinity

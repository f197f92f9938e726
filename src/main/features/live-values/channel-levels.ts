import type { Reading } from '@shared/model/reading'
import { clamp } from '@shared/util/clamp'
import type { Channel } from '../../recording/channel'
import type { View } from '../../workbench/workbench'

const MEAN_SECONDS = 1
const STALE_SECONDS = 3
const SIGNIFICANT_DIGITS = 5

export interface Level {
  /** Null when the channel's samples are stale. */
  readonly mean: number | null
  /** Samples are arriving, including lost ones. */
  readonly flowing: boolean
  readonly age: number
}

/** A channel's mean over its last second. */
export function levelOf(channel: Channel, view: View): Level {
  // Live sources keep their own clocks, so each is read at its own newest sample.
  const own = view.session.channels.filter(({ sourceId, length }) => sourceId === channel.sourceId && length > 0)
  const time = view.live ? Math.max(...own.map(({ lastTime }) => lastTime)) : view.position
  const end = own.includes(channel) ? channel.indexAt(time + 1e-8) : 0
  if (end === 0) return { mean: null, flowing: false, age: 0 }
  const last = channel.timeAt(end - 1)
  const step = end > 2 ? Math.min(last - channel.timeAt(end - 2), channel.timeAt(end - 2) - channel.timeAt(end - 3)) : 0
  const age = time - last + view.silence(channel.sourceId)
  const statistics = channel.statistics(channel.indexAt(last - MEAN_SECONDS + 1e-8), end)
  const flowing = age <= Math.max(STALE_SECONDS, 3 * step)
  return { mean: flowing && statistics ? statistics.mean : null, flowing, age }
}

/** A reading for each channel, so that alarms and logs can watch a channel that has no measurement. */
export function channelLevels(view: View): Reading[] {
  return view.session.channels.map((channel) => {
    const { mean, age } = levelOf(channel, view)
    return {
      id: `${channel.id}:level`,
      sourceId: channel.sourceId,
      quantity: 'level',
      label: `Level of ${channel.name}`,
      unit: channel.unit,
      value: mean,
      reason: mean === null ? 'no data' : undefined,
      decimals: clamp(SIGNIFICANT_DIGITS - 1 - Math.floor(Math.log10(Math.abs(mean || 1))), 0, 8),
      age,
      minor: true,
    }
  })
}

import type { Reading } from '@shared/model/reading'
import { clamp } from '@shared/util/clamp'
import type { Channel } from '../../recording/channel'
import type { View } from '../workbench'

const MEAN_SECONDS = 1
const STALE_SECONDS = 3
const SIGNIFICANT_DIGITS = 5

export interface Level {
  /** Null when the channel has gone quiet. */
  readonly mean: number | null
  readonly deviation: number
  readonly age: number
}

/** A channel's mean over its last second. A slow channel may be quiet for three of its own steps. */
export function levelOf(channel: Channel, view: View): Level {
  const end = channel.indexAt(view.position + 1e-8)
  if (end === 0) return { mean: null, deviation: 0, age: 0 }
  const last = channel.timeAt(end - 1)
  const step = end > 2 ? Math.min(last - channel.timeAt(end - 2), channel.timeAt(end - 2) - channel.timeAt(end - 3)) : 0
  const age = Math.max(view.position - last, view.silence(channel.sourceId))
  const statistics = channel.statistics(channel.indexAt(last - MEAN_SECONDS + 1e-8), end)
  const fresh = statistics && age <= Math.max(STALE_SECONDS, 3 * step)
  return { mean: fresh ? statistics.mean : null, deviation: statistics?.deviation ?? 0, age }
}

/** Lets any number that a board prints be watched, though nothing measures it. */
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

import type { Reading } from '@shared/model/reading'
import { clamp } from '@shared/util/clamp'
import type { Channel } from '../../recording/channel'
import { brokeAfter, sampleAge } from '../../workbench/sample-age'
import type { View } from '../../workbench/workbench'

const MEAN_SECONDS = 1
const SIGNIFICANT_DIGITS = 5

/** A channel's mean over its last second; null if its samples are stale or lost. */
export function recentMean(channel: Channel, view: View): { mean: number | null; age: number } {
  const { count, age, stale } = sampleAge(channel, view)
  if (count === 0 || stale) return { mean: null, age }
  const first = channel.indexAt(channel.timeAt(count - 1) - MEAN_SECONDS + 1e-8)
  return { mean: channel.statistics(first, count)?.mean ?? null, age }
}

/** After a break of the link, the samples from before it and a part of a second would each give a false level. */
function isResuming(channel: Channel, view: View): boolean {
  const broke = brokeAfter(channel, view)
  if (broke === -Infinity) return false
  const [, resumed] = channel.indexRange(broke, broke)
  if ((channel.sampleRate ?? 0) * MEAN_SECONDS <= 1) return resumed >= channel.length
  const first = channel.indexAt(channel.lastTime - MEAN_SECONDS + 1e-8)
  return first <= resumed || channel.statistics(resumed, first) === null
}

/** A reading for each channel, so that alarms and logs can watch a channel that has no measurement. */
export function channelLevels(view: View): Reading[] {
  return view.session.channels.map((channel) => {
    const { mean: recent, age } = recentMean(channel, view)
    const mean = isResuming(channel, view) ? null : recent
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

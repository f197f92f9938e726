import type { Reading } from '@shared/model/reading'
import type { Channel } from '../../recording/channel'
import { sampleAge } from '../../workbench/sample-age'
import type { View } from '../../workbench/workbench'

const LOSS_SECONDS = 10

function lostPercent(channel: Channel): number {
  const first = channel.indexAt(channel.lastTime - LOSS_SECONDS)
  const kept = channel.statistics(first, channel.length)?.count ?? 0
  return 100 * (1 - kept / (channel.length - first))
}

/** The loss on each source's worst channel, for devices that count no packets of their own. */
export function sampleLosses(view: View): Reading[] {
  return [...view.session.sources.keys()].flatMap((sourceId) => {
    const channels = view.session.channels.filter(
      (channel) => channel.sourceId === sourceId && channel.length > 0 && !channel.computed,
    )
    if (channels.length === 0) return []
    const flowing = channels.filter((channel) => !sampleAge(channel, view).stale)
    return {
      id: `${sourceId}:sample-loss`,
      sourceId,
      quantity: 'loss',
      label: `Lost samples, ${LOSS_SECONDS} s`,
      unit: '%',
      value: flowing.length > 0 ? Math.max(...flowing.map(lostPercent)) : null,
      reason: flowing.length > 0 ? undefined : 'no data',
      decimals: 1,
      age: view.silence(sourceId),
      minor: true,
    }
  })
}

import { latestValues } from '@shared/api/plot'
import type { Channel } from '../../recording/channel'
import { sampleAge } from '../../workbench/sample-age'
import type { View, Workbench } from '../../workbench/workbench'
import { displayedAs, valueNear } from './plot-frame'

function latestOf(channel: Channel, view: View): number | null {
  const { count, stale } = sampleAge(channel, view)
  const [value] = stale || count === 0 ? [] : channel.read(count - 1, count)
  return Number.isFinite(value) ? value : null
}

export function publishLatestValues(workbench: Workbench): void {
  workbench.onTick.add(() => {
    if (!workbench.countersDue) return
    const { view } = workbench
    const { channels } = view.session
    const values = channels.map((channel) => [channel.id, latestOf(displayedAs(workbench, channel), view)] as const)
    // An overlay that stays in view ends where the last frame did.
    const edge = Math.min(view.position, workbench.followedSpan?.to ?? Infinity)
    const overlaid = workbench.overlays.map((channel) => [channel.id, valueNear(channel, edge)] as const)
    workbench.api.publish(latestValues, Object.fromEntries([...values, ...overlaid]))
  })
}

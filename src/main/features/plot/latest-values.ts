import { latestValues } from '@shared/api/plot'
import type { Channel } from '../../recording/channel'
import { sampleAge } from '../../workbench/sample-age'
import type { View, Workbench } from '../../workbench/workbench'
import { displayedAs } from './plot-frame'

// Digits that change faster cannot be read.
const PUBLISH_SECONDS = 0.25

function latestOf(channel: Channel, view: View): number | null {
  const { count, stale } = sampleAge(channel, view)
  const [value] = stale || count === 0 ? [] : channel.read(count - 1, count)
  return Number.isFinite(value) ? value : null
}

export function publishLatestValues(workbench: Workbench): void {
  let published = { at: -Infinity, of: '' }
  workbench.onTick.add(() => {
    const { view, clock } = workbench
    const { id, channels } = view.session
    // An old number must not stand beside a new file or a new unit, even briefly.
    const of = [id, ...channels.flatMap(({ gain, offset }) => [gain, offset])].join()
    if (of === published.of && clock.now() - published.at < PUBLISH_SECONDS) return
    published = { at: clock.now(), of }
    const values = channels.map((channel) => [channel.id, latestOf(displayedAs(workbench, channel), view)] as const)
    workbench.api.publish(latestValues, Object.fromEntries(values))
  })
}

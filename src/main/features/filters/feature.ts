import { describeFilter, type FilterSettings, NO_FILTER } from '@shared/analysis/display-filter'
import { displayFilters, setDisplayFilter } from '@shared/api/filters'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import type { Feature } from '../../workbench/workbench'
import { FilteredCopy } from './filtered-copy'

export default ((workbench) => {
  const copies = new WeakMap<Channel, FilteredCopy>()

  function replace(session: Session, channel: Channel, settings: FilterSettings | null): void {
    copies.get(channel)?.close()
    copies.delete(channel)
    if (settings && describeFilter(settings))
      copies.set(channel, new FilteredCopy(workbench, session, channel, settings))
  }

  workbench.api.handle(setDisplayFilter, ({ channelId, settings: changes }) => {
    const { session } = workbench.view
    const channel = session.channel(channelId)
    const settings = { ...(copies.get(channel)?.settings ?? NO_FILTER), ...changes }
    if (channel.untimed) throw new UserError('A filter needs the sample rate, and this file gives none.')
    if ((settings.highPassHz ?? 0) >= (settings.lowPassHz ?? Infinity))
      throw new UserError('The high-pass corner must lie below the low-pass corner.')
    replace(session, channel, settings)
    workbench.refresh()
  })
  workbench.onTick.add(() => {
    const { session } = workbench.view
    const active: Record<string, FilterSettings> = {}
    for (const channel of session.channels) {
      const copy = copies.get(channel)
      if (!copy) continue
      if (copy.cancelled || copy.outdated) replace(session, channel, copy.cancelled ? null : copy.settings)
      if (!copy.cancelled) active[channel.id] = copy.settings
    }
    workbench.api.publish(displayFilters, active)
  })
}) satisfies Feature

import { displayFilters, setDisplayFilter } from '@shared/api/filters'
import type { Feature } from '../../workbench/workbench'
import { DisplayFilters } from './display-filters'

export default ((workbench) => {
  const filters = DisplayFilters.on(workbench)

  workbench.api.handle(setDisplayFilter, ({ channelId, settings }) => {
    const { session } = workbench.view
    filters.change(session, session.channel(channelId), settings)
    workbench.refresh()
  })
  workbench.onTick.add(() => workbench.api.publish(displayFilters, filters.inForce(workbench.view.session)))
}) satisfies Feature

import { fetchOverview, findLandmark } from '@shared/api/overview'
import type { Feature } from '../../workbench/workbench'
import { buildOverview } from './columns'
import { nearestLandmark } from './landmarks'

export default ((workbench) => {
  const start = (): number => workbench.replay?.start ?? workbench.view.session.keptFrom

  workbench.api.handle(fetchOverview, ({ channelId, columns }) => {
    const { session } = workbench.view
    const drawn = session.channels.find(({ id }) => id === channelId)
    return buildOverview(session, start(), drawn, columns)
  })
  workbench.api.handle(findLandmark, (wanted) => nearestLandmark(workbench.view.session, start(), wanted))
}) satisfies Feature

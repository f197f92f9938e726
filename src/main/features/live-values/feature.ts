import { liveValues } from '@shared/api/live-values'
import type { Feature } from '../../workbench/workbench'
import { LiveBenchValues } from './live-bench-values'

// These only fill the lists from which values are picked.
const PUBLISH_SECONDS = 0.5

export default ((workbench) => {
  let due = -Infinity
  workbench.onTick.add(() => {
    if (workbench.clock.now() < due) return
    due = workbench.clock.now() + PUBLISH_SECONDS
    workbench.api.publish(liveValues, new LiveBenchValues(workbench).list())
  })
}) satisfies Feature

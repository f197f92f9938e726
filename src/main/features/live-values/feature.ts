import { liveValues } from '@shared/api/live-values'
import type { Feature } from '../../workbench/workbench'
import { LiveBenchValues } from './live-bench-values'

export default ((workbench) => {
  workbench.onTick.add(() => {
    // These only fill the lists from which values are picked.
    if (workbench.countersDue) workbench.api.publish(liveValues, new LiveBenchValues(workbench).list())
  })
}) satisfies Feature

import { liveValues } from '@shared/api/live-values'
import type { Feature } from '../workbench'
import { LiveBenchValues } from './live-bench-values'

// These only fill the lists from which values are picked.
const PUBLISH_SECONDS = 0.5

export default ((bench) => {
  let due = -Infinity
  bench.onTick.add(() => {
    if (bench.clock.now() < due) return
    due = bench.clock.now() + PUBLISH_SECONDS
    bench.api.publish(liveValues, new LiveBenchValues(bench).list())
  })
}) satisfies Feature

import { startRun } from '@shared/api/stm32-ecg'
import { Stm32Driver } from '../../devices/stm32-ecg/driver'
import type { Feature } from '../workbench'

export default ((bench) => {
  bench.api.handle(startRun, ({ sourceId }) => bench.live.source(sourceId).driverAs(Stm32Driver).start())
}) satisfies Feature

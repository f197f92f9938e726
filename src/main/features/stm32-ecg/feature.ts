import { startRun } from '@shared/api/stm32-ecg'
import { Stm32Driver } from '../../devices/stm32-ecg/driver'
import type { Feature } from '../../workbench/workbench'

export default ((workbench) => {
  workbench.api.handle(startRun, ({ sourceId }) => workbench.live.source(sourceId).driverAs(Stm32Driver).start())
}) satisfies Feature

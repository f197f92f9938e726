import { centralOptions } from '@shared/api/ble'
import { checkComputer } from '@shared/api/doctor'
import { leaseAdapter } from '../../links/ble/adapters'
import type { Feature } from '../../workbench/workbench'
import { runChecks } from './run-checks'

export default ((workbench) => {
  // The bench's own adapter, since starting a second would disturb its links.
  async function openAdapter(): Promise<void> {
    const lease = leaseAdapter(centralOptions.parse({}), workbench.live)
    await lease.adapter.ready().finally(() => lease.release())
  }
  workbench.api.handle(checkComputer, () => runChecks(workbench.folder.root, openAdapter))
}) satisfies Feature

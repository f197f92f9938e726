import { centralOptions } from '@shared/api/ble'
import { checkComputer } from '@shared/api/doctor'
import { leaseAdapter } from '../../links/ble/adapters'
import type { Feature } from '../workbench'
import { runChecks } from './run-checks'

export default ((bench) => {
  // The bench's own adapter, since starting a second would disturb its links.
  async function openAdapter(): Promise<void> {
    const lease = leaseAdapter(centralOptions.parse({}), bench.live)
    await lease.adapter.ready().finally(() => lease.release())
  }
  bench.api.handle(checkComputer, () => runChecks(bench.folder.root, openAdapter))
}) satisfies Feature

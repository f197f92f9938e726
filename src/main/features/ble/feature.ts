import * as api from '@shared/api/ble'
import { messageOf } from '@shared/util/errors'
import { MAX_DEVICES } from '../../links/ble/adapter'
import { centralKinds, type Lease, leaseAdapter } from '../../links/ble/adapters'
import { listServices } from '../../links/ble/connect'
import type { Feature } from '../../workbench/workbench'

// A window that is closed during a scan never sends the stop command.
const SCAN_SECONDS = 60

export default ((workbench) => {
  const found = new Map<string, api.Advertisement>()
  const closing = new AbortController()
  let failure: string | null = null
  let scan: { readonly lease: Lease; readonly stop: () => void } | null = null

  async function stopScan(): Promise<void> {
    const ended = scan
    scan = null
    ended?.stop()
    await ended?.lease.release()
  }

  function startScan(options: api.CentralOptions): void {
    const lease = leaseAdapter(options, workbench.live)
    const { adapter } = lease
    void stopScan()
    found.clear()
    failure = null
    const onFailure = (): void => {
      failure = messageOf(adapter.failed.reason)
      void stopScan()
    }
    adapter.failed.addEventListener('abort', onFailure)
    const cancels = [
      adapter.scan(
        (heard) => (found.has(heard.address) || found.size < MAX_DEVICES) && found.set(heard.address, heard),
      ),
      workbench.clock.after(SCAN_SECONDS, () => void stopScan()),
      () => adapter.failed.removeEventListener('abort', onFailure),
    ]
    scan = { lease, stop: () => cancels.forEach((cancel) => cancel()) }
  }

  const summaries = centralKinds.map(({ id, title, needsPort }) => ({ id, title, needsPort }))
  workbench.api.publish(api.centrals, summaries)
  workbench.api.handle(api.startScan, startScan)
  workbench.api.handle(api.stopScan, stopScan)
  workbench.api.handle(api.listServices, (options) => {
    const lease = leaseAdapter(options, workbench.live)
    const { adapter } = lease
    const signal = AbortSignal.any([adapter.failed, closing.signal])
    return listServices({ ...options, adapter, clock: workbench.clock, signal }).finally(() => lease.release())
  })
  workbench.onTick.add(() =>
    workbench.api.publish(api.scanStatus, { scanning: scan !== null, failure, found: [...found.values()] }),
  )
  return () => {
    closing.abort()
    return stopScan()
  }
}) satisfies Feature

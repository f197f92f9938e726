import { framings, framingsOn } from '@shared/api/serial'
import * as api from '@shared/api/sources'
import { UserError } from '@shared/util/errors'
import type { JsonObject } from '@shared/util/json'
import type { Device } from '../../devices/device'
import { allDevices, deviceById, linkDefaults, settingsFor } from '../../devices/registry'
import { hasBaudRate } from '../../links/registry'
import { listPorts, portsStamp } from '../../links/serial/port-list'
import { SerialLink } from '../../links/serial/serial-link'
import { SimulatorLink } from '../../links/simulator/simulator-link'
import { reopenWithSettings } from '../../workbench/open-replay'
import type { Feature, Workbench } from '../../workbench/workbench'
import { formFields } from './form-fields'
import { RememberedDevices } from './remembered'

const PORT_SCAN_MS = 1500
const MAX_SEND_BYTES = 64 * 1024

function summarise(device: Device): api.DeviceSummary {
  const { id, title, group = 'other', description, links, baudRate, noLineEnding } = device
  const forms = { fields: formFields(device.settings), simulatorFields: formFields(device.controls) }
  return { id, title, group, description, links, baudRate, noLineEnding, defaults: settingsFor(device, {}), ...forms }
}

let summaries: api.DeviceSummary[] | undefined

function keepPortsFresh(workbench: Workbench): () => void {
  let timer: NodeJS.Timeout | undefined
  let stopped = false
  let stamps: (number | null)[] = []
  const scan = async (): Promise<void> => {
    // A new port is listed twice more, since the system learns its maker and number a little later.
    stamps = [await portsStamp(), ...stamps.slice(0, 3)]
    const isSettled = stamps.length > 3 && stamps.every((stamp) => stamp !== null && stamp === stamps[0])
    // Any path can still be typed when listing fails.
    if (!isSettled) workbench.api.publish(api.ports, await listPorts().catch(() => []))
    if (!stopped) timer = setTimeout(() => void scan(), PORT_SCAN_MS)
  }
  void scan()
  return () => {
    stopped = true
    clearTimeout(timer)
  }
}

export default ((workbench) => {
  const { live } = workbench
  const remembered = new RememberedDevices(workbench)
  const simulatorOf = (sourceId: string): SimulatorLink => {
    const { link } = live.source(sourceId)
    if (link instanceof SimulatorLink) return link
    throw new UserError('That source is not a running simulator.')
  }

  workbench.api.publish(api.devices, (summaries ??= allDevices.map(summarise)))
  workbench.api.publish(framings, framingsOn(process.platform))
  workbench.api.handle(api.connectSource, async (connection) => {
    let settings: JsonObject = connection.settings
    for (const provide of workbench.settingProviders) settings = { ...settings, ...provide(connection) }
    const source = await live.connect({ ...connection, settings })
    await remembered.adopt(source)
    workbench.show(null)
    return source.id
  })
  workbench.api.handle(api.checkConnection, ({ device: id, settings, link }) => {
    const device = deviceById(id)
    const line = hasBaudRate(link) ? { ...linkDefaults(device, settings), ...link.options } : {}
    return device.warnings?.(settingsFor(device, settings), line) ?? []
  })
  workbench.api.handle(api.recallDevice, ({ link }) => remembered.recall(link))
  workbench.api.handle(api.recentDevices, ({ kind }) => remembered.recent(kind))
  workbench.api.handle(api.disconnectSource, ({ sourceId }) => live.source(sourceId).close())
  workbench.api.handle(api.reconnectSource, async ({ sourceId }) => {
    const source = live.source(sourceId)
    if (source.state === 'closed') await source.open()
  })
  workbench.api.handle(api.configureSource, async ({ sourceId, settings }) => {
    if (!workbench.replay) {
      live.source(sourceId).configure(settings)
      return workbench.refresh()
    }
    await reopenWithSettings(workbench, workbench.replay, sourceId, settings)
  })
  workbench.api.handle(api.configureSimulator, ({ sourceId, controls }) => {
    simulatorOf(sourceId).configure(controls)
    workbench.refresh()
  })
  workbench.api.handle(api.injectFault, ({ sourceId, fault }) => simulatorOf(sourceId).inject(fault))
  workbench.api.handle(api.sendBytes, ({ sourceId, bytes, port }) => {
    if (bytes.length > MAX_SEND_BYTES) throw new UserError(`At most ${MAX_SEND_BYTES} bytes can be sent at once.`)
    return live.source(sourceId).send(bytes, port)
  })
  workbench.api.handle(api.setBaudRate, async ({ sourceId, baudRate }) => {
    await live.source(sourceId).setBaudRate(baudRate)
    workbench.refresh()
  })
  workbench.api.handle(api.setSignals, ({ sourceId, dtr, rts }) => {
    const { link } = live.source(sourceId)
    if (link instanceof SerialLink) return link.setSignals(dtr, rts)
    throw new UserError('Only an open serial port has DTR and RTS lines.')
  })
  workbench.api.handle(api.recentBytes, ({ sourceId }) => live.source(sourceId).recent.chunks())
  return keepPortsFresh(workbench)
}) satisfies Feature

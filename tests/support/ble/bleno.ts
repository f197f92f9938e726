import { EventEmitter, once } from 'node:events'
import { createRequire } from 'node:module'
import { promisify } from 'node:util'
import type { PeripheralModel } from '@main/links/ble/peripheral-model'
import { later } from '../clean-up'
import type { VirtualController } from './controller'

const load = createRequire(import.meta.url)

/** A fresh bleno, whose HCI socket leads to the controller. */
function loadBleno(controller: VirtualController) {
  class Socket extends EventEmitter {
    private raw = false
    bindRaw() {
      this.raw = true
      controller.hosts.peripheral = (packet) => queueMicrotask(() => this.emit('data', packet))
    }
    write(packet: Buffer) {
      if (this.raw) controller.take('peripheral', packet)
    }
    isDevUp = () => true
    bindControl() {}
    setFilter() {}
    start() {}
    stop() {}
  }
  const socketPath = createRequire(load.resolve('@stoprocent/bleno')).resolve('@stoprocent/bluetooth-hci-socket')
  for (const path of Object.keys(load.cache)) if (path.includes('bleno')) Reflect.deleteProperty(load.cache, path)
  load.cache[socketPath] = { exports: { loadDriver: () => Socket }, loaded: true } as NodeJS.Module
  return load('@stoprocent/bleno')
}

/** bleno polls its adapter even once stopped, and hooks into the process's end. */
async function powerOn(bleno) {
  const hooks = () =>
    ['SIGINT', 'exit'].flatMap((name) => (process as EventEmitter).listeners(name).map((hook) => [name, hook]))
  const before = hooks().map(([, hook]) => hook)
  await once(bleno, 'stateChange')
  for (const [name, hook] of hooks()) if (!before.includes(hook)) process.off(name, hook)
  later(() => (bleno._bindings._hci.pollIsDevUp = () => {}))
}

/** Serves the peripheral through the real bleno. */
export async function serveWithBleno(peripheral: PeripheralModel, controller: VirtualController) {
  const bleno = loadBleno(controller)
  const notifiers = new Map<string, (bytes: Buffer) => void>()
  const characteristicFor = ({ uuid, properties }) =>
    new bleno.Characteristic({
      uuid,
      properties,
      onReadRequest: (_link, offset, answer) => answer(0, Buffer.from(peripheral.read(uuid).subarray(offset))),
      onWriteRequest(_link, bytes, _offset, _withoutResponse, answer) {
        answer(0)
        peripheral.write(uuid, bytes)
      },
      onSubscribe(_link, _size, notify) {
        notifiers.set(uuid, notify)
        peripheral.subscribe(uuid, true)
      },
      onUnsubscribe: () => peripheral.subscribe(uuid, false),
    })
  await powerOn(bleno)
  bleno.on('accept', () =>
    peripheral.connect({
      notify: (uuid, bytes) => notifiers.get(uuid)?.(Buffer.from(bytes)),
      hangUp: () => bleno.disconnect(),
    }),
  )
  bleno.on('disconnect', () => peripheral.disconnect())
  bleno.setServices(
    peripheral.services.map(
      ({ uuid, characteristics }) =>
        new bleno.PrimaryService({ uuid, characteristics: characteristics.map(characteristicFor) }),
    ),
  )
  await promisify((done) => bleno.startAdvertising(peripheral.name, [...peripheral.advertisedServices], done))()
}

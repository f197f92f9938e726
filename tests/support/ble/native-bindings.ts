import { once } from 'node:events'
import { createServer } from 'node:net'
import { join, resolve } from 'node:path'
import { createInterface } from 'node:readline'
import type { PeripheralModel } from '@main/links/ble/peripheral-model'
import { later, tempFolder } from '../clean-up'
import { runInRealTime } from './radio'

// Doubles of noble's compiled bindings, after lib/mac/src and lib/win/src of each package.

const ADVERTISING_MS = 25
// A round trip on the air, in which notifications go on arriving.
const ANSWER_MS = 20
export const MAC_IDENTIFIER = '6f1c2a9e5b3d4c7f8a0b1c2d3e4f5a6b'

const SHARED_METHODS = ['startScanning', 'stopScanning', 'connect', 'disconnect', 'updateRssi', 'discoverServices']
const GATT_METHODS = ['discoverCharacteristics', 'read', 'write', 'notify']
const failure = (message: string) => ({ type: 'Error', message })

abstract class NativeBinding {
  abstract readonly id: string
  abstract readonly address: string
  readonly faults = {
    state: 'poweredOn',
    /** While set, an attempt to connect stays pending. */
    unreachable: false,
    /** An attempt succeeds although it was called off. */
    lateSuccess: false,
    refuseWrites: false,
  }
  emit: (...event: unknown[]) => void = () => {}
  connected = false
  protected connecting = false
  protected advertisedRssi = 0
  protected readonly notifying = new Set<string>()
  private scanning = false

  /** `reportsErrors`: the prebuilt package passes the system's errors on, and the other drops them. */
  constructor(
    protected readonly peripheral: PeripheralModel,
    protected readonly reportsErrors: boolean,
  ) {
    const timer = setInterval(() => this.onAir(), ADVERTISING_MS)
    later(() => clearInterval(timer))
  }

  init = () => this.emit('stateChange', this.faults.state)
  start = this.init

  startScanning() {
    this.scanning = true
    this.emit('scanStart')
  }

  stopScanning() {
    this.scanning = false
    this.emit('scanStop')
  }

  connect() {
    this.connecting = true
  }

  discoverServices() {
    const uuids = this.peripheral.services.map(({ uuid }) => uuid)
    this.answer(() => this.emit('servicesDiscover', this.id, uuids))
  }

  discoverCharacteristics(_id, service) {
    const { characteristics } = this.peripheral.services.find(({ uuid }) => uuid === service)
    this.answer(() => this.emit('characteristicsDiscover', this.id, service, characteristics))
  }

  read(_id, _service, uuid) {
    this.answer(() => this.value(uuid, this.peripheral.read(uuid), false))
  }

  write(_id, service, uuid, { data }) {
    this.answer(() => {
      this.emit('write', this.id, service, uuid, this.faults.refuseWrites ? this.refusedWrite() : null)
      if (!this.faults.refuseWrites) this.peripheral.write(uuid, Uint8Array.from(data))
    })
  }

  notify(_id, service, uuid, on) {
    this.answer(() => {
      this.notifying[on ? 'add' : 'delete'](uuid)
      this.emit('notify', this.id, service, uuid, on)
      this.peripheral.subscribe(uuid, on)
    })
  }

  protected abstract value(uuid: string, bytes: Uint8Array, notified: boolean): void
  protected abstract refusedWrite(): object | null

  protected emitValue(uuid: string, bytes: Uint8Array, isNotification: boolean) {
    const service = this.peripheral.services.find(({ characteristics }) => characteristics.some((c) => c.uuid === uuid))
    this.emit('read', this.id, service.uuid, uuid, Buffer.from(bytes), isNotification)
  }

  protected answer(action: () => void) {
    setTimeout(() => this.connected && action(), ANSWER_MS)
  }

  protected drop() {
    this.connecting &&= this.faults.lateSuccess
    if (this.connected) this.peripheral.disconnect()
    this.connected = false
    this.notifying.clear()
  }

  private onAir() {
    const { peripheral } = this
    if (peripheral.advertisingInterval === null) return
    if (this.connecting && !this.faults.unreachable) {
      this.connecting = false
      this.connected = true
      this.emit('connect', this.id, null)
      // Neither system gives a reason for a lost link.
      const hangUp = () => {
        this.connected = false
        this.notifying.clear()
        this.emit('disconnect', this.id)
      }
      peripheral.connect({ notify: (uuid, bytes) => this.value(uuid, bytes, true), hangUp })
    } else if (this.scanning) {
      const advertisement = { localName: peripheral.name, serviceUuids: peripheral.advertisedServices }
      this.advertisedRssi = peripheral.rssi()
      this.emit('discover', this.id, this.address, 'unknown', true, advertisement, this.advertisedRssi)
    }
  }
}

class NobleMac extends NativeBinding {
  readonly id = MAC_IDENTIFIER
  readonly address = ''
  private pendingRead = false

  disconnect() {
    this.drop()
    this.emit('disconnect', this.id)
  }

  cancelConnect = this.disconnect

  /** The older package waits on a delegate method that Apple has deprecated, so it may never hear the answer. */
  updateRssi() {
    if (this.reportsErrors) this.answer(() => this.emit('rssiUpdate', this.id, this.peripheral.rssi(), null))
  }

  override read(id, service, uuid) {
    this.pendingRead = true
    super.read(id, service, uuid)
  }

  protected value(uuid: string, bytes: Uint8Array) {
    this.emitValue(uuid, bytes, !this.pendingRead && this.notifying.has(uuid))
    this.pendingRead = false
  }

  protected refusedWrite = () => (this.reportsErrors ? failure('Writing is not permitted.') : null)
}

class NobleWinrt extends NativeBinding {
  readonly id = this.peripheral.address.replaceAll(':', '')
  readonly address = this.peripheral.address
  /** Services that Windows keeps to itself. */
  readonly reserved = new Set<string>()

  disconnect() {
    this.cancelConnect()
    this.emit('disconnect', this.id)
  }

  /** Nothing stops the system's own attempt. */
  cancelConnect() {
    const { connecting } = this
    this.drop()
    this.connecting = connecting
  }

  updateRssi() {
    this.emit('rssiUpdate', this.id, this.advertisedRssi)
  }

  override discoverCharacteristics(id, service) {
    if (!this.reserved.has(service)) return super.discoverCharacteristics(id, service)
    const error = failure(`Access denied while discovering characteristics for service ${service}`)
    if (this.reportsErrors) this.emit('characteristicsDiscover', this.id, service, [], error)
  }

  protected value = this.emitValue
  protected refusedWrite = () => null
}

/** The peripheral behind another system's binding. With `env`, only `packageName` has a binding in the BLE process. */
export async function openNativeBinding(peripheral: PeripheralModel, platform: string, packageName: string) {
  const isPrebuilt = packageName === '@stoprocent/noble'
  const Binding = platform === 'darwin' ? NobleMac : NobleWinrt
  const binding = new Binding(peripheral, isPrebuilt)
  const socketPath = join(tempFolder(), 'binding')
  const server = createServer((socket) => {
    binding.emit = (...event) => void socket.write(`${JSON.stringify(event)}\n`)
    socket.on('close', () => binding.connected && binding.disconnect())
    createInterface(socket)
      .on('error', () => {})
      .on('line', (line) => {
        const [method, ...args] = JSON.parse(line)
        binding[method](...args)
      })
    socket.on('error', () => {})
  })
  await once(server.listen(socketPath), 'listening')
  later(() => void server.close())
  runInRealTime(peripheral)
  const methods = [...SHARED_METHODS, ...GATT_METHODS, ...(isPrebuilt ? ['start', 'cancelConnect'] : ['init'])]
  const env = {
    NODE_OPTIONS: `--require ${JSON.stringify(resolve('tests/support/ble/native-shim.cjs'))}`,
    NATIVE_DOUBLE: JSON.stringify({ platform, packageName, className: Binding.name, methods, socketPath }),
  }
  return { binding, env }
}

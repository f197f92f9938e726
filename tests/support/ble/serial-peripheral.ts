import type { PeripheralModel, PeripheralRadio } from '@main/links/ble/peripheral-model'
import { split } from '../decode'

export const service = (uuid: string, characteristics: Record<string, string>) => ({
  uuid,
  characteristics: Object.entries(characteristics).map(([id, properties]) => ({
    uuid: id,
    properties: properties.split(' '),
  })),
})

export const NORDIC_UART = service('6e400001b5a3f393e0a9e50e24dcca9e', {
  '6e400002b5a3f393e0a9e50e24dcca9e': 'write writeWithoutResponse',
  '6e400003b5a3f393e0a9e50e24dcca9e': 'notify',
})
export const HM_10 = service('ffe0', { ffe1: 'read writeWithoutResponse notify' })
export const TWO_STREAMS = service('fff0', { fff1: 'notify', fff2: 'write', fff3: 'notify', fff4: 'write' })

const NOTIFICATIONS_PER_EVENT = 12

/** A module that passes on whatever it is given, to the characteristic that the central has subscribed to. */
export class SerialPeripheral implements PeripheralModel {
  readonly name = 'Patch'
  readonly address = 'c0:ff:ee:00:00:15'
  readonly advertisedServices = []
  readonly written: { uuid: string; bytes: Buffer }[] = []
  subscribed: string | null = null
  radio: PeripheralRadio | null = null
  private readonly waiting: Uint8Array[] = []

  constructor(readonly services) {}

  get advertisingInterval() {
    return this.radio ? null : 0.02
  }

  send(bytes, sizes = [20]) {
    this.waiting.push(...split(bytes, sizes))
  }

  hangUp() {
    const { radio } = this
    this.disconnect()
    radio.hangUp()
  }

  rssi = () => -55
  read = () => new Uint8Array(1)

  connect(radio: PeripheralRadio) {
    this.radio = radio
  }

  disconnect() {
    this.radio = this.subscribed = null
  }

  write(uuid: string, bytes: Uint8Array) {
    this.written.push({ uuid, bytes: Buffer.from(bytes) })
  }

  subscribe(uuid: string, on: boolean) {
    this.subscribed = on ? uuid : null
  }

  advance() {
    if (this.subscribed)
      for (const bytes of this.waiting.splice(0, NOTIFICATIONS_PER_EVENT)) this.radio.notify(this.subscribed, bytes)
  }
}

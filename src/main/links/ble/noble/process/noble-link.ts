import { once } from 'node:events'
import type { Peripheral, Service } from '@abandonware/noble'
import type { LinkConditions } from '@shared/protocols/gatt/ports'
import { type CharacteristicId, type GattService, PROPERTIES, shortUuid } from '@shared/protocols/gatt/profile'
import { messageOf, UserError } from '@shared/util/errors'
import { CONNECT_PARAMETERS, type ConnectionEvents, DEFAULT_MTU } from '../../central'
import { TimingWatch } from './connection-timing'
import type { LoadedNoble } from './load-noble'
import { NobleCharacteristic, refusal } from './noble-characteristic'

const CONFIRM_MS = 1000
// noble reports the peripheral's offer, even where that is more than its own.
const OFFERED_MTU = 256
const REASONS: Readonly<Record<number, string>> = {
  0x08: 'The device went out of range or lost power.',
  0x13: 'The device closed the Bluetooth link.',
  0x3e: 'The Bluetooth link could not be established.',
}

export interface LinkEvents extends ConnectionEvents {
  readonly conditions: (conditions: LinkConditions) => void
}

/** noble's types leave out the parameters. */
type Connect = (parameters: typeof CONNECT_PARAMETERS, done: (error: unknown) => void) => void

// noble drops the leading zeros of a 16-bit UUID.
export const uuidOf = (text: string): string => shortUuid(text).padStart(4, '0')

const keyOf = ({ service, uuid }: CharacteristicId): string => `${service}/${uuid}`

function conditionsOf({ name, binding }: LoadedNoble): LinkConditions {
  // Windows repeats the RSSI of the last advertisement. Over HCI, a refused write gets no answer.
  const hidesRefusals = binding === 'win' || (binding === 'mac' && name.startsWith('@abandonware'))
  return { version: 1, timing: null, measuresRssi: binding !== 'win', hidesRefusals }
}

/** One connection. noble keeps a single object for a peripheral, so every listener put on it is taken off again. */
export class NobleLink {
  private readonly characteristics = new Map<string, NobleCharacteristic>()
  private readonly waiting = new Set<(error: UserError) => void>()
  private timing: TimingWatch | null = null
  private endedBy: UserError | null = null

  constructor(
    private readonly loaded: LoadedNoble,
    private readonly peripheral: Peripheral,
    private readonly events: LinkEvents,
  ) {}

  async connect(): Promise<void> {
    const { peripheral, events } = this
    const hci = this.loaded.noble._bindings._hci
    const conditions = conditionsOf(this.loaded)
    events.conditions(conditions)
    if (hci)
      this.timing = new TimingWatch(hci, peripheral.address, (timing) => events.conditions({ ...conditions, timing }))
    peripheral.removeAllListeners()
    peripheral.mtu = null
    const connected = new Promise<void>((resolve, reject) =>
      (peripheral.connect as unknown as Connect).call(peripheral, CONNECT_PARAMETERS, (error) => {
        if (error) return reject(new UserError(`The adapter says: ${messageOf(error)}.`))
        // Here and not after an await, as the link may drop within the same batch of events.
        peripheral.once('disconnect', (reason: unknown) => {
          const message = REASONS[Number(reason)] ?? 'The Bluetooth link dropped.'
          this.end(message)
          events.lost(message)
        })
        resolve()
      }),
    )
    await this.request(connected)
    this.timing?.correct()
  }

  async disconnect(): Promise<void> {
    const { peripheral } = this
    const outcome = (...events: string[]): Promise<unknown> => {
      const signal = AbortSignal.timeout(CONFIRM_MS)
      return Promise.race(events.map((event) => once(peripheral, event, { signal }).catch(() => {})))
    }
    if (this.endedBy) return
    this.end('The link was closed.')
    const { state } = peripheral
    if (state !== 'connecting' && state !== 'connected') return
    if (state === 'connecting' && this.loaded.noble._bindings.cancelConnect) peripheral.cancelConnect()
    else peripheral.disconnect()
    // An attempt can still succeed after it was called off. The device would then be held, and never advertise again.
    if (state === 'connecting') peripheral.once('connect', (error: unknown) => error || peripheral.disconnect())
    await outcome('connect', 'disconnect')
    if (peripheral.state === 'disconnecting') await outcome('disconnect')
  }

  async discover(): Promise<GattService[]> {
    const table: GattService[] = []
    this.forgetCharacteristics()
    for (const service of await this.request(this.peripheral.discoverServicesAsync([])))
      table.push(await this.describe(service))
    // A controller refuses an update while it is still busy with the new connection.
    this.timing?.correct()
    return table
  }

  read(id: CharacteristicId): Promise<Buffer> {
    return this.request(this.characteristic(id).read())
  }

  write(id: CharacteristicId, value: Buffer, withResponse: boolean): Promise<void> {
    return this.request(this.characteristic(id).write(value, withResponse))
  }

  subscribe(id: CharacteristicId, on: boolean): Promise<void> {
    return this.request(this.characteristic(id).subscribe(on))
  }

  mtu(): Promise<number> {
    return Promise.resolve(Math.max(DEFAULT_MTU, Math.min(this.peripheral.mtu ?? 0, OFFERED_MTU)))
  }

  rssi(): Promise<number> {
    this.peripheral.removeAllListeners('rssiUpdate')
    return this.request(this.peripheral.updateRssiAsync())
  }

  private async describe(found: Service): Promise<GattService> {
    const service = uuidOf(found.uuid)
    const listed = await this.request(found.discoverCharacteristicsAsync([])).catch((error: unknown) => {
      // Windows keeps some services, such as that of keyboards, to itself.
      if (/access denied/i.test(messageOf(error))) return []
      throw error
    })
    const characteristics = listed.map((characteristic) => {
      const id = { service, uuid: uuidOf(characteristic.uuid) }
      const notified = (value: Buffer): void => this.events.notified(id, value)
      const flagIsSound = this.loaded.binding !== 'mac'
      this.characteristics.set(keyOf(id), new NobleCharacteristic(characteristic, flagIsSound, notified))
      return { uuid: id.uuid, properties: PROPERTIES.filter((name) => characteristic.properties.includes(name)) }
    })
    return { uuid: service, characteristics }
  }

  private characteristic(id: CharacteristicId): NobleCharacteristic {
    const characteristic = this.characteristics.get(keyOf(id))
    if (characteristic) return characteristic
    throw this.endedBy ?? new UserError(`The device has no characteristic ${id.uuid}.`)
  }

  /** noble never answers a request that the link's end cut short. */
  private request<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.add(reject)
      const fail = (error: unknown): void => reject(error instanceof UserError ? error : refusal(error))
      void work.then(resolve, fail).finally(() => this.waiting.delete(reject))
    })
  }

  private forgetCharacteristics(): void {
    for (const characteristic of this.characteristics.values()) characteristic.forget()
    this.characteristics.clear()
  }

  private end(message: string): void {
    this.endedBy = new UserError(message)
    this.timing?.stop()
    this.peripheral.removeAllListeners()
    this.forgetCharacteristics()
    for (const reject of this.waiting) reject(this.endedBy)
    this.waiting.clear()
  }
}

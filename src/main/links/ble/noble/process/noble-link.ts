import { once } from 'node:events'
import type { Characteristic, Peripheral } from '@abandonware/noble'
import { type CharacteristicId, type GattService, PROPERTIES, shortUuid } from '@shared/protocols/gatt/profile'
import { messageOf, UserError } from '@shared/util/errors'
import type { ConnectionEvents } from '../../central'

const CONFIRM_MS = 1000
const REASONS: Readonly<Record<number, string>> = {
  0x08: 'The device went out of range or lost power.',
  0x13: 'The device closed the Bluetooth link.',
  0x3e: 'The Bluetooth link could not be established.',
}

// noble drops the leading zeros of a 16-bit UUID.
export const uuidOf = (text: string): string => shortUuid(text).padStart(4, '0')

const keyOf = ({ service, uuid }: CharacteristicId): string => `${service}/${uuid}`

/** One connection. noble keeps a single object for a peripheral, so every listener put on it is taken off again. */
export class NobleLink {
  private readonly characteristics = new Map<string, Characteristic>()
  private readonly waiting = new Set<(error: UserError) => void>()
  private endedBy: UserError | null = null

  constructor(
    private readonly peripheral: Peripheral,
    private readonly events: ConnectionEvents,
  ) {}

  async connect(): Promise<void> {
    const connected = new Promise<void>((resolve, reject) =>
      this.peripheral.connect((error) => {
        if (error) return reject(new UserError(`The adapter says: ${messageOf(error)}.`))
        // Here and not after an await, as the link may drop within the same lump of events.
        this.peripheral.once('disconnect', (reason: unknown) => {
          const message = REASONS[Number(reason)] ?? 'The Bluetooth link dropped.'
          this.end(message)
          this.events.lost(message)
        })
        resolve()
      }),
    )
    await this.request(connected)
  }

  async disconnect(): Promise<void> {
    const { peripheral } = this
    const outcome = (event: string): Promise<unknown> =>
      once(peripheral, event, { signal: AbortSignal.timeout(CONFIRM_MS) }).catch(() => {})
    if (this.endedBy) return
    this.end('The link was closed.')
    if (peripheral.state === 'connecting') {
      peripheral.cancelConnect()
      // The adapter confirms that, or it has connected at the last moment.
      await outcome('connect')
    }
    if (peripheral.state !== 'connected') return
    peripheral.disconnect()
    await outcome('disconnect')
  }

  async discover(): Promise<GattService[]> {
    const table: GattService[] = []
    this.forgetCharacteristics()
    for (const found of await this.request(this.peripheral.discoverServicesAsync([]))) {
      const service = uuidOf(found.uuid)
      const characteristics = (await this.request(found.discoverCharacteristicsAsync([]))).map((characteristic) => {
        const id = { service, uuid: uuidOf(characteristic.uuid) }
        this.characteristics.set(keyOf(id), characteristic)
        characteristic.on('data', (data: Buffer, isNotification: boolean) => {
          if (isNotification) this.events.notified(id, new Uint8Array(data))
        })
        return { uuid: id.uuid, properties: PROPERTIES.filter((name) => characteristic.properties.includes(name)) }
      })
      table.push({ uuid: service, characteristics })
    }
    return table
  }

  async read(id: CharacteristicId): Promise<Uint8Array> {
    return new Uint8Array(await this.request(this.characteristic(id).readAsync()))
  }

  write(id: CharacteristicId, bytes: Uint8Array, withResponse: boolean): Promise<void> {
    return this.request(this.characteristic(id).writeAsync(Buffer.from(bytes), !withResponse))
  }

  async subscribe(id: CharacteristicId, on: boolean): Promise<void> {
    await this.request(this.characteristic(id).notifyAsync(on))
  }

  rssi(): Promise<number> {
    this.peripheral.removeAllListeners('rssiUpdate')
    return this.request(this.peripheral.updateRssiAsync())
  }

  private characteristic(id: CharacteristicId): Characteristic {
    const characteristic = this.characteristics.get(keyOf(id))
    if (characteristic) return characteristic
    throw this.endedBy ?? new UserError(`The device has no characteristic ${id.uuid}.`)
  }

  /** noble never answers a request that the link's end cut short. */
  private request<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.add(reject)
      void work.then(resolve, reject).finally(() => this.waiting.delete(reject))
    })
  }

  private forgetCharacteristics(): void {
    for (const characteristic of this.characteristics.values()) characteristic.removeAllListeners()
    this.characteristics.clear()
  }

  private end(message: string): void {
    this.endedBy = new UserError(message)
    this.peripheral.removeAllListeners()
    this.forgetCharacteristics()
    for (const reject of this.waiting) reject(this.endedBy)
    this.waiting.clear()
  }
}

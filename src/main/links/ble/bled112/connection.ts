import { ERROR, errorInWords } from '@shared/protocols/bgapi/errors'
import { GATT, MAX_READ_BYTES, PROPERTY_BITS, readDeclaration } from '@shared/protocols/bgapi/handles'
import type { Event, EventParams } from '@shared/protocols/bgapi/messages'
import { isNotification, TYPES, VALUE_TYPE } from '@shared/protocols/bgapi/types'
import { uuidFromWire, uuidToWire } from '@shared/protocols/bgapi/value-text'
import { uuidLabel } from '@shared/protocols/gatt/names'
import type { LinkConditions } from '@shared/protocols/gatt/ports'
import { type CharacteristicId, type GattService, PROPERTIES, type Property } from '@shared/protocols/gatt/profile'
import { parseHex, toHex } from '@shared/util/bytes'
import { messageOf, UserError } from '@shared/util/errors'
import { type ConnectionEvents, DEFAULT_MTU, type GattConnection } from '../central'
import type { BgapiClient } from './client'

const MAX_WRITE_BYTES = TYPES.value20.range[1]
const PREPARED_BYTES = 18
// A dongle whose buffers are full has room again within a few connection intervals, and so a few round trips.
const MAX_WRITE_TRIES = 50

interface Located extends CharacteristicId {
  readonly properties: Property[]
  readonly handle: number
  configurationHandle?: number
}

const refusal = (code: number): UserError => new UserError(`The device refused the request: ${errorInWords(code)}.`)

/** One of a BLED112's connections. */
export class BgapiConnection implements GattConnection {
  private readonly connection: number
  private located: Located[] = []
  private readonly ended = new AbortController()
  private readonly stopListening: () => void
  private readonly onFailure = (): void => this.end(messageOf(this.client.failed.reason))
  private leaving = false

  constructor(
    private readonly client: BgapiClient,
    private status: EventParams<'connection_status'>,
    private readonly events: ConnectionEvents,
  ) {
    this.connection = status.connection
    this.stopListening = client.onEvent.add((event) => this.isOurs(event) && this.follow(event))
    client.failed.addEventListener('abort', this.onFailure)
  }

  async discover(): Promise<GattService[]> {
    const { client, connection } = this
    const everything = { connection, start: 1, end: 0xffff, uuid: uuidToWire(GATT.service) }
    const groups = await this.procedure(() => client.demand('attclient_read_by_group_type', everything), true)
    const services: GattService[] = []
    const located: Located[] = []
    for (const group of groups) {
      if (group.name !== 'attclient_group_found') continue
      const service = uuidFromWire(group.params.uuid)
      const found = await this.characteristicsIn(service, group.params.start, group.params.end)
      services.push({ uuid: service, characteristics: found.map(({ uuid, properties }) => ({ uuid, properties })) })
      located.push(...found)
    }
    this.located = located
    return services
  }

  async read(characteristic: CharacteristicId): Promise<Uint8Array> {
    const { client } = this
    const request = { connection: this.connection, chrhandle: this.locate(characteristic).handle }
    const valueIn = ({ name, params }: Event): string | undefined =>
      name === 'attclient_attribute_value' && params.atthandle === request.chrhandle && !isNotification(params.type)
        ? params.value
        : undefined
    // A short read ends in its value or, only if it fails, in procedure_completed.
    const first = await this.until(
      () => client.demand('attclient_read_by_handle', request),
      (event) => {
        if (event.name === 'attclient_procedure_completed' && event.params.result) throw refusal(event.params.result)
        return valueIn(event)
      },
    )
    if (first.length < 2 * MAX_READ_BYTES) return parseHex(first)
    const pieces = await this.procedure(() => client.demand('attclient_read_long', request), true)
    return parseHex(pieces.map((event) => valueIn(event) ?? '').join('') || first)
  }

  async write(characteristic: CharacteristicId, bytes: Uint8Array, withResponse: boolean): Promise<void> {
    const { handle } = this.locate(characteristic)
    if (bytes.length <= MAX_WRITE_BYTES)
      return withResponse ? this.writeHandle(handle, toHex(bytes)) : this.writeUnacknowledged(handle, toHex(bytes))
    if (!withResponse) throw new UserError(`A write without response carries at most ${MAX_WRITE_BYTES} bytes.`)
    const { client, connection } = this
    for (let offset = 0; offset < bytes.length; offset += PREPARED_BYTES) {
      const data = toHex(bytes.subarray(offset, offset + PREPARED_BYTES))
      await this.procedure(() =>
        client.demand('attclient_prepare_write', { connection, atthandle: handle, offset, data }),
      )
    }
    await this.procedure(() => client.demand('attclient_execute_write', { connection, commit: 1 }))
  }

  async subscribe(characteristic: CharacteristicId, on: boolean): Promise<void> {
    const { configurationHandle, properties, uuid } = this.locate(characteristic)
    if (configurationHandle === undefined) throw new UserError(`${uuidLabel(uuid)} sends no notifications.`)
    await this.writeHandle(configurationHandle, !on ? '0000' : properties.includes('notify') ? '0100' : '0200')
  }

  mtu(): Promise<number> {
    return Promise.resolve(DEFAULT_MTU)
  }

  async rssi(): Promise<number> {
    this.ended.signal.throwIfAborted()
    return (await this.client.ask('connection_get_rssi', { connection: this.connection })).rssi
  }

  conditions(): LinkConditions {
    const { conn_interval: interval, latency, timeout } = this.status
    const timing = { intervalMs: 1.25 * interval, latency, timeoutMs: 10 * timeout }
    return { version: 1, timing, measuresRssi: true, hidesRefusals: false }
  }

  async disconnect(): Promise<void> {
    this.leaving = true
    await this.until(
      () => this.client.demand('connection_disconnect', { connection: this.connection }),
      () => undefined,
    ).catch(() => {})
    this.end('The connection was closed.')
  }

  private async characteristicsIn(service: string, start: number, end: number): Promise<Located[]> {
    const { client } = this
    const range = { connection: this.connection, start, end }
    const declarations = await this.procedure(
      () => client.demand('attclient_read_by_type', { ...range, uuid: uuidToWire(GATT.characteristic) }),
      true,
    )
    const found = declarations.flatMap(({ name, params }): Located[] => {
      const declared =
        name === 'attclient_attribute_value' && params.type === VALUE_TYPE.byType && readDeclaration(params.value)
      if (!declared) return []
      const properties = PROPERTIES.filter((property) => declared.properties & PROPERTY_BITS[property])
      return [{ service, uuid: declared.uuid, handle: declared.handle, properties }]
    })
    for (const { name, params } of await this.procedure(
      () => client.demand('attclient_find_information', range),
      true,
    )) {
      if (name !== 'attclient_find_information_found' || uuidFromWire(params.uuid) !== GATT.clientConfiguration)
        continue
      const owner = found.findLast(({ handle }) => handle < params.chrhandle)
      if (owner) owner.configurationHandle = params.chrhandle
    }
    return found
  }

  private async writeHandle(atthandle: number, data: string): Promise<void> {
    const { client, connection } = this
    await this.procedure(() => client.demand('attclient_attribute_write', { connection, atthandle, data }))
  }

  private async writeUnacknowledged(atthandle: number, data: string): Promise<void> {
    const request = { connection: this.connection, atthandle, data }
    for (let tries = 1; tries < MAX_WRITE_TRIES; tries++) {
      const { result } = await this.client.ask('attclient_write_command', request)
      if (result === ERROR.success) return
      if (result !== ERROR.out_of_memory) break
    }
    await this.client.demand('attclient_write_command', request)
  }

  /** The events up to procedure_completed. A `search` may end by finding nothing more. */
  private procedure(start: () => Promise<unknown>, search = false): Promise<Event[]> {
    const gathered: Event[] = []
    const harmless: number[] = search ? [ERROR.attribute_not_found, ERROR.attribute_not_long, ERROR.invalid_offset] : []
    return this.until(start, (event) => {
      if (event.name !== 'attclient_procedure_completed') return void gathered.push(event)
      const { result } = event.params
      if (result && !harmless.includes(result)) throw refusal(result)
      return [...gathered]
    })
  }

  private until<Result>(start: () => Promise<unknown>, watch: (event: Event) => Result | undefined): Promise<Result> {
    return this.client.until(start, (event) => (this.isOurs(event) ? watch(event) : undefined), this.ended.signal)
  }

  private locate({ service, uuid }: CharacteristicId): Located {
    this.ended.signal.throwIfAborted()
    const found = this.located.find((candidate) => candidate.service === service && candidate.uuid === uuid)
    if (!found) throw new UserError(`The device has no characteristic ${uuidLabel(uuid)}.`)
    return found
  }

  private isOurs({ params }: Event): boolean {
    return 'connection' in params && params.connection === this.connection
  }

  private follow({ name, params }: Event): void {
    if (name === 'connection_status') this.status = params
    if (name === 'connection_disconnected')
      return this.end(`The Bluetooth link dropped: ${errorInWords(params.reason)}.`)
    if (name !== 'attclient_attribute_value' || !isNotification(params.type) || this.leaving) return
    if (params.type === VALUE_TYPE.indicateAndConfirm)
      this.client.ask('attclient_indicate_confirm', { connection: this.connection }).catch(() => {})
    const found = this.located.find(({ handle }) => handle === params.atthandle)
    if (found) this.events.notified({ service: found.service, uuid: found.uuid }, parseHex(params.value))
  }

  private end(message: string): void {
    if (this.ended.signal.aborted) return
    this.stopListening()
    this.client.failed.removeEventListener('abort', this.onFailure)
    this.ended.abort(new UserError(message))
    if (!this.leaving) this.events.lost(message)
  }
}

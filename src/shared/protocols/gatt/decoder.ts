import { z } from 'zod'
import type { EventOf } from '../../model/event'
import { definePacked } from '../../model/packed-event'
import { toHex } from '../../util/bytes'
import { plural } from '../../util/format'
import { decodeJson, encodeJson, type JsonObject } from '../../util/json'
import { type Chunk, type Decoder, type Sink, stateKey, type StateKey } from '../decoder'
import type { HealthFeed } from './health/feed'
import type { HealthFindingCode } from './health/findings'
import { readHealthValue } from './health/read-value'
import { describeValue, uuidLabel } from './names'
import {
  CONDITIONS_PORT,
  type GattTable,
  gattTable,
  type LinkConditions,
  linkConditions,
  parsePort,
  RSSI_PORT,
  TABLE_PORT,
} from './ports'
import { characteristicsOf, uuidOfPort } from './profile'

type GattEvent =
  | EventOf<'gatt', { op: string; characteristic: string; values?: JsonObject; findings?: HealthFindingCode[] }>
  | EventOf<'gatt', { op: 'discover' } & Pick<GattTable, 'name' | 'address' | 'services'>>

declare module '../../model/event' {
  interface DeclaredEvents {
    gatt: GattEvent
  }
}

const packValue = definePacked<GattEvent, { op: string; characteristic: string; uuid: string }>('gatt', {
  summary: ({ bytes, kept: { uuid } }) => `${uuidLabel(uuid)}: ${describeValue(uuid, bytes)}`,
  fields: ({ kept: { op, characteristic } }) => ({ op, characteristic }),
})

export const tableState = stateKey<GattTable>('gatt.table')
/** The ports of the characteristics that notify. */
export const subscribedState = stateKey<string[]>('gatt.subscribed')
/** In dBm; null while there is no link. */
export const rssiState = stateKey<number | null>('gatt.rssi')
export const conditionsState = stateKey<LinkConditions | null>('gatt.conditions')
/** The value last read or notified, in hex. */
export const valueState = (characteristic: string): StateKey<string> => stateKey(`gatt.value.${characteristic}`)

const HANDOVER_PORT = 'gatt-footing'
const handover = z.object({
  version: z.literal(1),
  table: gattTable.nullable(),
  subscribed: z.array(z.string()),
  values: z.array(z.tuple([z.string(), z.string().regex(/^([0-9a-f]{2})*$/)])),
})

/** Lists what passes between a central and any peripheral, and keeps each characteristic's last value. */
export class GattDecoder implements Decoder {
  private table: GattTable | null = null
  private conditions: LinkConditions | null = null
  private uuids = new Map<string, string>()
  private subscribed: string[] = []
  private readonly values = new Map<string, string>()

  /** Without `health`, the values of standard health characteristics are listed as plain bytes. */
  constructor(
    private readonly sink: Sink<GattEvent | ReturnType<typeof packValue>>,
    private readonly health?: HealthFeed,
  ) {}

  push(chunk: Chunk): void {
    const { port, direction, bytes, time } = chunk
    const { characteristic, operation } = parsePort(port)
    if (port === '') return this.sink.warn('These bytes belong to no characteristic, so they were not decoded.')
    if (direction === 'tx') {
      if (operation === 'value' && port !== TABLE_PORT) this.list('write', characteristic, chunk)
    } else if (port === RSSI_PORT) {
      if (bytes.length === 1) this.sink.state(rssiState, time, (bytes[0] << 24) >> 24)
    } else if (port === CONDITIONS_PORT) {
      this.sink.state(conditionsState, time, (this.conditions = decodeJson(linkConditions, bytes)))
    } else if (port === TABLE_PORT) {
      this.takeTable(chunk)
    } else if (port === HANDOVER_PORT) {
      this.resume(chunk)
    } else if (operation === 'subscribe') {
      const others = this.subscribed.filter((other) => other !== characteristic)
      this.setSubscribed(bytes[0] ? [...others, characteristic] : others, time)
      this.list(bytes[0] ? 'subscribe' : 'unsubscribe', characteristic, chunk)
    } else {
      this.setValue(characteristic, toHex(bytes), time)
      this.receive(operation === 'read' ? 'read' : 'notification', characteristic, chunk)
    }
  }

  interrupt(time: number): void {
    this.health?.interrupt()
    this.setSubscribed([], time)
    this.sink.state(rssiState, time, null)
  }

  finish(): void {}

  handover(): Omit<Chunk, 'time'>[] {
    const { table, subscribed, values, conditions } = this
    const bytes = encodeJson({ version: 1, table, subscribed, values: [...values] })
    return [
      ...(table ? [{ direction: 'rx', port: HANDOVER_PORT, bytes } as const] : []),
      ...(conditions ? [{ direction: 'rx', port: CONDITIONS_PORT, bytes: encodeJson(conditions) } as const] : []),
    ]
  }

  private resume({ bytes, time }: Chunk): void {
    const taken = decodeJson(handover, bytes)
    if (!taken) return this.sink.problem({ time, bytes, message: 'The stored state of the connection is damaged.' })
    if (taken.table) this.setTable(taken.table, time)
    this.setSubscribed(taken.subscribed, time)
    for (const [characteristic, hex] of taken.values) this.setValue(characteristic, hex, time)
  }

  private takeTable({ bytes, time }: Chunk): void {
    const table = decodeJson(gattTable, bytes)
    if (!table) return this.sink.problem({ time, bytes, message: 'The table of services is damaged.' })
    this.setTable(table, time)
    const { name, address, services } = table
    const summary = `${name} (${address}): ${plural(services.length, 'service')}, ${plural(this.uuids.size, 'characteristic')}`
    const fields = { op: 'discover', name, address, services } as const
    this.sink.event({ type: 'gatt', time, direction: 'rx', name: 'discover', summary, fields })
  }

  private setTable(table: GattTable, time: number): void {
    this.table = table
    this.uuids = new Map(characteristicsOf(table.services).map(({ port, uuid }) => [port, uuid]))
    this.sink.state(tableState, time, table)
    for (const offered of characteristicsOf(table.services)) this.health?.declare(offered, offered.properties, time)
  }

  private setSubscribed(ports: string[], time: number): void {
    this.subscribed = ports.filter((port) => this.uuids.has(port))
    this.sink.state(subscribedState, time, this.subscribed)
  }

  private setValue(characteristic: string, hex: string, time: number): void {
    if (!this.uuids.has(characteristic) || this.values.get(characteristic) === hex) return
    this.values.set(characteristic, hex)
    this.sink.state(valueState(characteristic), time, hex)
  }

  private receive(op: string, port: string, chunk: Chunk): void {
    const { time, bytes } = chunk
    const uuid = uuidOfPort(port)
    const value = this.health && readHealthValue(uuid, bytes)
    if (!value) return this.list(op, port, chunk)
    const codes = [...new Set(value.findings.map(({ code }) => code))]
    const findings = codes.length > 0 ? codes : undefined
    this.sink.event({
      type: 'gatt',
      time,
      direction: 'rx',
      name: op,
      // Named values come first, as the table cuts a long line short.
      summary:
        value.parts.length > 1 ? `${value.summary} (${uuidLabel(uuid)})` : `${uuidLabel(uuid)}: ${value.summary}`,
      severity: findings && 'warning',
      bytes,
      fields: { op, characteristic: port, values: value.values ?? undefined, findings },
    })
    this.health?.take({ port, uuid, time, bytes, isRead: op === 'read' }, value)
  }

  private list(op: string, characteristic: string, { time, direction, bytes }: Chunk): void {
    const uuid = this.uuids.get(characteristic) ?? characteristic
    const fields = { op, characteristic }
    this.sink.event(
      op.endsWith('subscribe')
        ? { type: 'gatt', time, direction: 'tx', name: op, summary: uuidLabel(uuid), fields }
        : packValue({ time, direction, name: op, bytes, kept: { ...fields, uuid } }),
    )
  }
}

import { uuidLabel } from '@shared/protocols/gatt/names'
import { type GattTable, parsePort, TABLE_PORT } from '@shared/protocols/gatt/ports'
import {
  canSubscribe,
  canWrite,
  type Characteristic,
  type CharacteristicId,
  characteristicsOf,
  MAX_VALUE_BYTES,
} from '@shared/protocols/gatt/profile'
import { UserError } from '@shared/util/errors'
import { encodeJson } from '@shared/util/json'

export type GattRequest =
  | { readonly operation: 'table'; readonly answer: Uint8Array }
  | { readonly operation: 'read' | 'write' | 'subscribe'; readonly characteristic: Characteristic }

/** Maps a link's ports to one peripheral's characteristics, and back. */
export class GattPorts {
  readonly characteristics: readonly Characteristic[]

  constructor(private readonly table: GattTable) {
    this.characteristics = characteristicsOf(table.services)
  }

  portOf({ service, uuid }: CharacteristicId): string {
    return this.characteristics.find((known) => known.uuid === uuid && known.service === service)?.port ?? uuid
  }

  /** What bytes sent to a port ask for. Throws if the peripheral does not offer that. */
  request(port: string, bytes: Uint8Array): GattRequest {
    if (port === TABLE_PORT) return { operation: 'table', answer: encodeJson(this.table) }
    const { characteristic: name, operation } = parsePort(port)
    const characteristic = this.characteristics.find((known) => known.port === name)
    if (!characteristic) throw new UserError(`The device has no characteristic "${uuidLabel(name)}".`)
    if (bytes.length > MAX_VALUE_BYTES) throw new UserError(`A value holds at most ${MAX_VALUE_BYTES} bytes.`)
    if (operation === 'read' && characteristic.properties.includes('read')) return { operation, characteristic }
    if (operation === 'subscribe' && canSubscribe(characteristic)) return { operation, characteristic }
    if (operation === 'value' && canWrite(characteristic)) return { operation: 'write', characteristic }
    throw new UserError(`${uuidLabel(characteristic.uuid)} offers only: ${characteristic.properties.join(', ')}.`)
  }
}

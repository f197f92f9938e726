import { GATT, PROPERTY_BITS } from '@shared/protocols/bgapi/handles'
import { uuidToWire } from '@shared/protocols/bgapi/value-text'
import { canSubscribe, type GattService, type Property } from '@shared/protocols/gatt/profile'
import { toHex } from '@shared/util/bytes'

export interface Attribute {
  readonly handle: number
  readonly uuid: string
  /** The last handle of its service. */
  end: number
  /** A declaration's or descriptor's value in hex. Null for a characteristic's, which the peripheral holds. */
  value: string | null
  readonly properties: readonly Property[]
  /** The UUID of the characteristic that a descriptor belongs to. */
  readonly describes?: string
}

/** Numbers a peripheral's attributes from 1, as a GATT server does. */
export function attributeTable(services: readonly GattService[]): Attribute[] {
  const table: Attribute[] = []
  const add = (uuid: string, value: string | null, properties: readonly Property[], describes?: string): void =>
    void table.push({ handle: table.length + 1, uuid, end: 0, value, properties, describes })
  for (const service of services) {
    const first = table.length
    add(GATT.service, uuidToWire(service.uuid), ['read'])
    for (const { uuid, properties } of service.characteristics) {
      const bits = properties.reduce((mask, property) => mask | PROPERTY_BITS[property], 0)
      const valueHandle = table.length + 2
      add(GATT.characteristic, toHex([bits, valueHandle & 0xff, valueHandle >> 8]) + uuidToWire(uuid), ['read'])
      add(uuid, null, properties)
      if (canSubscribe({ properties })) add(GATT.clientConfiguration, '0000', ['read', 'write'], uuid)
    }
    for (const attribute of table.slice(first)) attribute.end = table.length
  }
  return table
}

import type { EventPart, StoredEvent } from '../../model/event'
import { toHex } from '../../util/bytes'
import { describeRegisters, hex } from './registers/values'
import { HEADER_BYTES, readCommand, readState } from './packets'

const byteAt = (start: number, label: string, value: string | number): EventPart => ({
  label,
  value: String(value),
  start,
  end: start + 1,
})

function registerParts(values: readonly number[], firstAddress: number, start: number): EventPart[] {
  const known = [...Array<undefined>(firstAddress), ...values]
  return describeRegisters(known).flatMap(({ address, name, value, fields }) => {
    const at = start + address - firstAddress
    return [
      byteAt(at, name, hex(value)),
      ...fields.map((field) => ({ ...byteAt(at, field.name, field.meaning), depth: 1 })),
    ]
  })
}

function payloadParts(type: string, packet: Uint8Array): EventPart[] {
  if (type === 'command') {
    const { name, tag, data } = readCommand(packet)
    const written =
      name === 'write' ? [byteAt(4, 'address', hex(data[0])), ...registerParts(data.slice(1), data[0], 5)] : []
    return [byteAt(HEADER_BYTES, 'tag', tag), ...written]
  }
  const { registers, ...header } = readState(packet)
  const parts = Object.entries(header).map(([label, value], at) => byteAt(HEADER_BYTES + at, label, String(value)))
  return [...parts, ...registerParts(registers, 0, HEADER_BYTES + parts.length)]
}

export function explainPacket({ type, name, bytes }: StoredEvent): EventPart[] {
  if (!bytes || (type !== 'command' && type !== 'state')) return []
  const checksum = { label: 'checksum', value: toHex(bytes.subarray(-2)), start: bytes.length - 2, end: bytes.length }
  return [byteAt(1, 'type', name), byteAt(2, 'length', bytes[2]), ...payloadParts(type, bytes), checksum]
}

import { type Piece, textOf } from '../../model/text-layout'
import { decodeUtf8, printable, toHex } from '../../util/bytes'
import { hexNumber } from './errors'
import { flagNames, uuidFromWire, wireUuidText } from './value-text'

const FLAGS = 1
const SHORT_NAME = 8
export const FULL_NAME = 9
const TX_POWER = 10
const SERVICE_DATA = 0x16
const MANUFACTURER = 0xff

const TITLES: Readonly<Record<number, string>> = {
  [FLAGS]: 'flags',
  2: 'some 16-bit services',
  3: '16-bit services',
  4: 'some 32-bit services',
  5: '32-bit services',
  6: 'some 128-bit services',
  7: '128-bit services',
  [SHORT_NAME]: 'short name',
  [FULL_NAME]: 'name',
  [TX_POWER]: 'transmit power',
  [SERVICE_DATA]: 'service data',
  [MANUFACTURER]: 'manufacturer data',
}
/** Bytes in each UUID of a list of services. */
const UUID_BYTES: Readonly<Record<number, number | undefined>> = { 2: 2, 3: 2, 4: 4, 5: 4, 6: 16, 7: 16 }
// The last two are where the Bluetooth specification has them; the vendor's header puts them one bit higher.
const FLAG_NAMES = { 1: 'limited', 2: 'general', 4: 'no_br_edr', 8: 'dual_mode_controller', 16: 'dual_mode_host' }

/** One length-type-value structure. `start` and `end` count within the advertising data. */
export interface AdvertField {
  readonly type: number
  readonly value: Uint8Array
  readonly start: number
  readonly end: number
  /** Its length runs past the end of the data. */
  readonly cutOff: boolean
}

export function advertFields(data: Uint8Array): AdvertField[] {
  const fields: AdvertField[] = []
  // A length of zero starts the padding.
  for (let start = 0; start < data.length && data[start] > 0; start += 1 + data[start]) {
    const end = start + 1 + data[start]
    const value = data.subarray(start + 2, end)
    fields.push({
      type: data[start + 1] ?? 0,
      value,
      start,
      end: Math.min(end, data.length),
      cutOff: end > data.length,
    })
  }
  return fields
}

function servicesIn({ type, value }: AdvertField): string[] {
  const size = UUID_BYTES[type] ?? Infinity
  return Array.from({ length: Math.floor(value.length / size) }, (_, index) =>
    uuidFromWire(toHex(value.subarray(index * size, (index + 1) * size))),
  )
}

export function readAdvert(data: Uint8Array): { name: string; services: string[] } {
  const fields = advertFields(data).filter(({ cutOff }) => !cutOff)
  const name = fields.find(({ type }) => type === FULL_NAME) ?? fields.find(({ type }) => type === SHORT_NAME)
  return { name: name ? decodeUtf8(name.value) : '', services: fields.flatMap(servicesIn) }
}

export const advertFieldTitle = ({ type }: AdvertField): string => TITLES[type] ?? `type ${hexNumber(type, 2)}`

const flagsText = (flags: number): string => flagNames(FLAG_NAMES, flags).join(', ') || 'none'
const powerText = (power: number): string => `${(power << 24) >> 24} dBm`
const companyText = (company: number): string => hexNumber(company)

/** The text of a structure whose value lies at `at`. */
export function advertPieces({ type, value: { length }, cutOff }: AdvertField, at: number): Piece[] {
  const hexFrom = (start: number): Piece => ({ kind: 'hex', at: at + start, size: length - start, spaced: true })
  const uuid = (start: number, size: number): Piece => ({ kind: 'bytes', at: at + start, size, text: wireUuidText })
  const uuidBytes = UUID_BYTES[type]
  if (cutOff) return ['cut off: ', hexFrom(0)]
  if (type === FULL_NAME || type === SHORT_NAME) return [{ kind: 'bytes', at, size: length, text: printable }]
  if (uuidBytes) {
    const uuids = Array.from({ length: Math.floor(length / uuidBytes) }, (_, n) => uuid(n * uuidBytes, uuidBytes))
    return uuids.flatMap((piece, n) => (n > 0 ? [', ', piece] : [piece]))
  }
  if (type === FLAGS && length === 1) return [{ kind: 'number', at, size: 1, text: flagsText }]
  if (type === TX_POWER && length === 1) return [{ kind: 'number', at, size: 1, text: powerText }]
  if (type === MANUFACTURER && length >= 2)
    return ['company ', { kind: 'number', at, size: 2, text: companyText }, ': ', hexFrom(2)]
  return type === SERVICE_DATA && length >= 2 ? [uuid(0, 2), ': ', hexFrom(2)] : [hexFrom(0)]
}

export const advertFieldText = (field: AdvertField): string => textOf(advertPieces(field, 0), field.value)

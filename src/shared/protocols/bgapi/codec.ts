import type { Direction } from '../../model/event'
import { concatBytes, parseHex, toHex, unsignedAt, viewOf } from '../../util/bytes'
import { UserError } from '../../util/errors'
import { plural } from '../../util/format'
import {
  HEADER_BYTES,
  keyOf,
  type Kind,
  type Layout,
  MAX_LENGTH,
  MAX_PAYLOAD,
  type Message,
  type MessageSpec,
  type Params,
  type ParamSpec,
  specNamed,
} from './messages'
import { isArray, isHex } from './types'

export const EVENT_BIT = 0x80
/** The longest frame that packet mode's prefix may announce. */
export const MAX_PREFIX = 62

const ADDRESS = /^[\da-f]{2}(:[\da-f]{2}){5}$/i

/** A command and its response share a header: only the direction tells them apart. */
export const kindOf = (firstByte: number, direction: Direction): Kind =>
  firstByte & EVENT_BIT ? 'event' : direction === 'tx' ? 'command' : 'response'

export const payloadLength = (bytes: Uint8Array, at = 0): number => ((bytes[at] & 7) << 8) | bytes[at + 1]

export const deviceOf = (firstByte: number): number => (firstByte >> 3) & 7

export const keyAt = (bytes: Uint8Array, at: number): number => keyOf(deviceOf(bytes[at]), bytes[at + 2], bytes[at + 3])

export { unsignedAt }

/** The payload that the layout takes in the frame at `start`. An array whose count lies past `end` counts as empty. */
export function neededBytes({ fixedBytes, arrays }: Layout, bytes: Uint8Array, start: number, end: number): number {
  let contents = 0
  for (const { offset, size } of arrays) {
    const at = start + offset + contents
    if (at + size <= end) contents += unsignedAt(bytes, at, size)
  }
  return fixedBytes + contents
}

export interface Field {
  readonly param: ParamSpec
  readonly start: number
  readonly end: number
  readonly value: number | string
}

function readValue({ wire, size }: ParamSpec, frame: Uint8Array, start: number, end: number): number | string {
  switch (wire) {
    case 'u8':
    case 'u16':
    case 'u32':
      return unsignedAt(frame, start, size)
    case 'i8':
    case 'i16':
    case 'i32':
      return (unsignedAt(frame, start, size) << (32 - 8 * size)) >> (32 - 8 * size)
    case 'u64':
      return String(viewOf(frame).getBigUint64(start, true))
    case 'i64':
      return String(viewOf(frame).getBigInt64(start, true))
    case 'address':
      return toHex(frame.subarray(start, end).toReversed(), ':')
    case 'mac':
      return toHex(frame.subarray(start, end), ':')
    case 'ipv4':
      return frame.subarray(start, end).join('.')
    default:
      return toHex(frame.subarray(isArray(wire) ? start + size : start, end))
  }
}

/** `frame` has no prefix or wrapper. If it is short, the fields that it lacks are left out, and an array may be cut. */
export function readFields({ params }: Layout, frame: Uint8Array): Field[] {
  const fields: Field[] = []
  let start = HEADER_BYTES
  for (const param of params) {
    let end = start + param.size
    if (end > frame.length) break
    if (isArray(param.wire)) end = Math.min(frame.length, end + unsignedAt(frame, start, param.size))
    fields.push({ param, start, end, value: readValue(param, frame, start, end) })
    start = end
  }
  return fields
}

export function decodeParams(layout: Layout, frame: Uint8Array): Params {
  const params: Record<string, number | string> = {}
  for (const { param, value } of readFields(layout, frame)) params[param.name] = value
  return params
}

/** For Bluegiga's messages, whose types are known. `frame` fits `spec`. */
export const decodeMessage = (spec: MessageSpec, frame: Uint8Array): Message =>
  ({ kind: spec.kind, name: spec.name, params: decodeParams(spec, frame) }) as Message

const littleEndian = (value: bigint, size: number): number[] =>
  Array.from({ length: size }, (_, at) => Number((value >> BigInt(8 * at)) & 0xffn))

function encodeHex({ name, wire, size }: ParamSpec, value: unknown): number[] {
  if (typeof value !== 'string') throw new UserError(`${name} must be bytes in hex.`)
  const bytes = parseHex(value)
  if (wire === 'fixed') {
    if (bytes.length === size) return [...bytes]
    throw new UserError(`${name} has ${plural(bytes.length, 'byte')}; it must have ${size}.`)
  }
  if (bytes.length >= 256 ** size)
    throw new UserError(`${name} has ${bytes.length} bytes; the most is ${256 ** size - 1}.`)
  return [...littleEndian(BigInt(bytes.length), size), ...bytes]
}

function encodeInteger({ name, wire, size }: ParamSpec, value: unknown): number[] {
  const low = wire.startsWith('i') ? -(1n << BigInt(8 * size - 1)) : 0n
  const high = low + (1n << BigInt(8 * size)) - 1n
  const isWhole = Number.isSafeInteger(value) || (size === 8 && /^-?\d+$/.test(String(value)))
  const integer = isWhole ? BigInt(String(value)) : null
  if (integer !== null && integer >= low && integer <= high) return littleEndian(integer, size)
  throw new UserError(`${name} must be a whole number from ${low} to ${high}.`)
}

/** Throws if the wire cannot carry the value. */
export function encodeParam(param: ParamSpec, value: number | string | undefined): number[] {
  const { name, wire } = param
  if (isHex(wire)) return encodeHex(param, value)
  if (wire === 'address' || wire === 'mac') {
    if (typeof value !== 'string' || !ADDRESS.test(value))
      throw new UserError(`${name} must be an address such as c0:ff:ee:00:00:05.`)
    return [...(wire === 'mac' ? parseHex(value) : parseHex(value).reverse())]
  }
  if (wire !== 'ipv4') return encodeInteger(param, value)
  const parts = /^\d{1,3}(\.\d{1,3}){3}$/.test(String(value)) ? String(value).split('.').map(Number) : [Infinity]
  if (Math.max(...parts) > 0xff) throw new UserError(`${name} must be an address such as 192.0.2.1.`)
  return parts
}

export function encodeFrame(spec: MessageSpec, params: Params): Uint8Array {
  const payload = spec.params.flatMap((param) => encodeParam(param, params[param.name]))
  const { length } = payload
  const most = spec.device === 0 ? MAX_PAYLOAD : MAX_LENGTH
  if (length > most)
    throw new UserError(`${spec.name} would have ${length} bytes of payload; the module takes ${most}.`)
  const first = (spec.kind === 'event' ? EVENT_BIT : 0) | (spec.device << 3) | (length >> 8)
  return Uint8Array.from([first, length, spec.classId, spec.id, ...payload])
}

export function encodeMessage({ kind, name, params }: { kind: Kind; name: string; params: Params }): Uint8Array {
  const spec = specNamed(kind, name)
  if (!spec) throw new UserError(`BGAPI has no ${kind} named ${name}.`)
  return encodeFrame(spec, params)
}

/** A command as packet mode wants it. */
export function withPrefix(frame: Uint8Array): Uint8Array {
  if (frame.length > MAX_PREFIX)
    throw new UserError(`Packet mode carries frames of at most ${MAX_PREFIX} bytes, and this one has ${frame.length}.`)
  return concatBytes([Uint8Array.of(frame.length), frame])
}

/** Parameters that are all zero or empty. */
export const blankParams = (spec: MessageSpec): Params =>
  decodeParams(spec, new Uint8Array(HEADER_BYTES + spec.fixedBytes))

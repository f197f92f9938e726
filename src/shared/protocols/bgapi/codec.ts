import type { Direction } from '../../model/event'
import { concatBytes, parseHex, toHex } from '../../util/bytes'
import { UserError } from '../../util/errors'
import {
  HEADER_BYTES,
  type Kind,
  MAX_PAYLOAD,
  type Message,
  type MessageSpec,
  type Params,
  type ParamSpec,
  specNamed,
} from './messages'
import { WIRE_SIZES } from './types'

export const EVENT_BIT = 0x80
/** The longest frame that packet mode's prefix may announce. */
export const MAX_PREFIX = 62

const LIMITS = { u8: [0, 0xff], i8: [-0x80, 0x7f], u16: [0, 0xffff], i16: [-0x8000, 0x7fff], u32: [0, 0xffffffff] }

/** A command and its response share a header: only the direction tells them apart. */
export const kindOf = (firstByte: number, direction: Direction): Kind =>
  firstByte & EVENT_BIT ? 'event' : direction === 'tx' ? 'command' : 'response'

export const payloadLength = (bytes: Uint8Array, at = 0): number => ((bytes[at] & 7) << 8) | bytes[at + 1]

function readParam({ wire, offset }: ParamSpec, frame: Uint8Array): number | string {
  if (wire === 'bytes') return toHex(frame.subarray(offset + 1))
  if (wire === 'address') return toHex(frame.subarray(offset, offset + WIRE_SIZES.address).toReversed(), ':')
  let value = 0
  for (let at = WIRE_SIZES[wire] - 1; at >= 0; at--) value = value * 256 + frame[offset + at]
  return value > LIMITS[wire][1] ? value - 256 ** WIRE_SIZES[wire] : value
}

/** `frame` is whole, has no prefix, and fits `spec`. */
export function decodeMessage(spec: MessageSpec, frame: Uint8Array): Message {
  const params: Record<string, number | string> = {}
  for (const param of spec.params) params[param.name] = readParam(param, frame)
  return { kind: spec.kind, name: spec.name, params } as Message
}

/** Throws if the wire cannot carry the value. */
export function encodeParam({ name, wire }: ParamSpec, value: number | string | undefined): number[] {
  if (wire === 'bytes') {
    if (typeof value !== 'string') throw new UserError(`${name} must be bytes in hex.`)
    const bytes = parseHex(value)
    return [bytes.length, ...bytes]
  }
  if (wire === 'address') {
    if (typeof value === 'string' && /^[\da-f]{2}(:[\da-f]{2}){5}$/i.test(value)) return [...parseHex(value).reverse()]
    throw new UserError(`${name} must be an address such as c0:ff:ee:00:00:05.`)
  }
  const [low, high] = LIMITS[wire]
  if (typeof value !== 'number' || !Number.isInteger(value) || value < low || value > high)
    throw new UserError(`${name} must be a whole number from ${low} to ${high}.`)
  return Array.from({ length: WIRE_SIZES[wire] }, (_, at) => (value >> (8 * at)) & 0xff)
}

export function encodeFrame(spec: MessageSpec, params: Params): Uint8Array {
  const payload = spec.params.flatMap((param) => encodeParam(param, params[param.name]))
  if (payload.length > MAX_PAYLOAD)
    throw new UserError(`${spec.name} would have ${payload.length} bytes of payload; the module takes ${MAX_PAYLOAD}.`)
  const frame = new Uint8Array(HEADER_BYTES + payload.length)
  frame.set([spec.kind === 'event' ? EVENT_BIT : 0, payload.length, spec.classId, spec.id, ...payload])
  return frame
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
  decodeMessage(spec, new Uint8Array(HEADER_BYTES + spec.fixedBytes)).params

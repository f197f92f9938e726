import type { Direction } from '../../model/event'
import { EVENT_BIT, kindOf, payloadLength } from './codec'
import { HEADER_BYTES, MAX_PAYLOAD, type MessageSpec, specNumbered } from './messages'

const TECHNOLOGY_BITS = 0x78
const WIFI = 0x08
// Older SDKs lay these out differently, so a length that does not fit is no sign of damage.
const CHANGED_LAYOUTS = new Set(['flash_write_data', 'test_debug'])

/** What could begin at some position. `spec` is null for a message that the table lacks. */
export interface Header {
  readonly spec: MessageSpec | null
  /** Of the whole frame. */
  readonly length: number
}

/** The answer depends on bytes that have not come yet. */
export const WAIT = Symbol('wait')
export type Wait = typeof WAIT

/** Null if none of Bluegiga's frames can begin at `at`: the first byte is wrong, or the lengths disagree with the table. */
export function readHeader(bytes: Uint8Array, at: number, direction: Direction): Header | null | Wait {
  if (at >= bytes.length) return WAIT
  const technology = bytes[at] & TECHNOLOGY_BITS
  if (technology > WIFI || (direction === 'tx' && bytes[at] & EVENT_BIT) || (bytes[at] & 7) > 1) return null
  if (at + HEADER_BYTES > bytes.length) return WAIT
  const payload = payloadLength(bytes, at)
  const length = HEADER_BYTES + payload
  const unknown = payload <= MAX_PAYLOAD ? { spec: null, length } : null
  if (technology === WIFI) return unknown
  const kind = kindOf(bytes[at], direction)
  const spec = specNumbered(kind, bytes[at + 2], bytes[at + 3])
  if (!spec) return kind === 'response' && specNumbered('command', bytes[at + 2], bytes[at + 3]) ? null : unknown
  const misfit = CHANGED_LAYOUTS.has(spec.name) ? unknown : null
  if (spec.arrays.length === 0) return payload === spec.fixedBytes ? { spec, length } : misfit
  if (payload < spec.fixedBytes) return misfit
  const countAt = at + HEADER_BYTES + spec.fixedBytes - 1
  if (countAt >= bytes.length) return WAIT
  return spec.fixedBytes + bytes[countAt] === payload ? { spec, length } : misfit
}

import type { Direction } from '../../model/event'
import { plural } from '../../util/format'
import { EVENT_BIT, kindOf } from './codec'
import { readHeader, WAIT } from './header'
import { HEADER_BYTES, specNumbered } from './messages'

/** A longer run of unreadable bytes is reported in pieces. */
export const MAX_SKIPPED_BYTES = 256

type Place = 'start' | 'middle' | 'end'

/** Says what is wrong with bytes that begin with a known class and id but were skipped. */
function headerFault(bytes: Uint8Array, direction: Direction): string | null {
  if (bytes.length < HEADER_BYTES || (bytes[0] & ~EVENT_BIT) !== 0) return null
  const spec = specNumbered(kindOf(bytes[0], direction), bytes[2], bytes[3])
  if (!spec) return null
  if (direction === 'tx' && spec.kind === 'event') return 'The host sends no events: are the directions swapped?'
  const needed = spec.fixedBytes + (spec.hasArray ? (bytes.at(HEADER_BYTES + spec.fixedBytes - 1) ?? 0) : 0)
  if (needed === bytes[1]) return null
  return `The header of ${spec.name} gives a payload length of ${bytes[1]}, but its parameters take ${needed}.`
}

function causeOf(skipped: Uint8Array, direction: Direction, place: Place): string {
  const prefixed = direction === 'tx' && skipped[0] >= HEADER_BYTES && skipped[1] === 0
  const bytes = skipped.subarray(Number(prefixed))
  const header = place === 'end' ? readHeader(bytes, 0, direction) : null
  if (header === WAIT) return 'The last frame is unfinished.'
  if (header?.spec && header.length > bytes.length)
    return `${header.spec.name} is unfinished: ${bytes.length} of its ${header.length} bytes came.`
  if (skipped.length >= MAX_SKIPPED_BYTES) return 'These bytes are not BGAPI. Check the baud rate and the direction.'
  if (place === 'start') return 'The stream was joined in the middle of a frame, or begins with a damaged one.'
  return headerFault(bytes, direction) ?? 'These bytes are no frame.'
}

export const skipMessage = (skipped: Uint8Array, direction: Direction, place: Place): string =>
  `${causeOf(skipped, direction, place)} Skipped ${plural(skipped.length, 'byte')}.`

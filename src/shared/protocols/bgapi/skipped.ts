import type { Direction } from '../../model/event'
import { plural } from '../../util/format'
import { EVENT_BIT, keyAt, kindOf, neededBytes, payloadLength } from './codec'
import { readHeader, WAIT } from './header'
import { HEADER_BYTES, type MessageSpec, type MessageTable, specNumbered } from './messages'
import { opensSilabsFrame } from './silabs/search'
import { hasRightCrc, readWrapper } from './silabs/wrapper'

/** A longer run of unreadable bytes is reported in pieces. */
export const MAX_SKIPPED_BYTES = 256

const NO_EVENTS = 'The host sends no events: are the directions swapped?'
const NO_FRAME = 'These bytes are no frame.'

type Place = 'start' | 'middle' | 'end'

/** Says what is wrong with bytes that begin with a known class and id but were skipped. */
function headerFault(bytes: Uint8Array, direction: Direction): string | null {
  if (bytes.length < HEADER_BYTES || (bytes[0] & ~EVENT_BIT) !== 0) return null
  const spec = specNumbered(kindOf(bytes[0], direction), bytes[2], bytes[3])
  if (!spec) return null
  return direction === 'tx' && spec.kind === 'event' ? NO_EVENTS : lengthFault(spec, bytes)
}

function lengthFault(spec: MessageSpec, bytes: Uint8Array): string | null {
  const [stated, needed] = [payloadLength(bytes), neededBytes(spec, bytes, 0, bytes.length)]
  if (needed === stated) return null
  return `The header of ${spec.name} gives a payload length of ${stated}, but its parameters take ${needed}.`
}

function generalCause(skipped: Uint8Array, place: Place): string | null {
  if (skipped.length >= MAX_SKIPPED_BYTES) return 'These bytes are not BGAPI. Check the baud rate and the direction.'
  return place === 'start' ? 'The stream was joined in the middle of a frame, or begins with a damaged one.' : null
}

function causeOf(skipped: Uint8Array, direction: Direction, place: Place): string | null {
  const prefixed = direction === 'tx' && skipped[0] >= HEADER_BYTES && skipped[1] === 0
  const bytes = skipped.subarray(Number(prefixed))
  const header = place === 'end' ? readHeader(bytes, 0, direction) : null
  if (header === WAIT) return 'The last frame is unfinished.'
  if (header?.spec && header.length > bytes.length)
    return `${header.spec.name} is unfinished: ${bytes.length} of its ${header.length} bytes came.`
  return generalCause(skipped, place) ?? headerFault(bytes, direction)
}

function silabsCause(skipped: Uint8Array, direction: Direction, place: Place, table: MessageTable): string | null {
  const wrapped = readWrapper(skipped, 0)
  if (wrapped && wrapped !== WAIT) {
    if (wrapped.end > skipped.length)
      return `A wrapped frame is unfinished: ${skipped.length} of its ${wrapped.end} bytes came.`
    return hasRightCrc(skipped, wrapped)
      ? 'The wrapper holds no BGAPI frame.'
      : 'The wrapper’s CRC is wrong: the frame was damaged.'
  }
  if (skipped.length < HEADER_BYTES || !opensSilabsFrame(skipped[0], 'rx')) return null
  const spec = table.numbered(kindOf(skipped[0], direction), keyAt(skipped, 0))
  const payload = payloadLength(skipped)
  if (spec?.kind === 'event' && direction === 'tx') return NO_EVENTS
  if (place === 'end' && HEADER_BYTES + payload > skipped.length)
    return `${spec?.name ?? 'The last frame'} is unfinished: ${skipped.length} of its ${HEADER_BYTES + payload} bytes came.`
  return spec ? lengthFault(spec, skipped) : null
}

/** `silabs` is the table in force, on a line of that generation. */
export function skipMessage(
  skipped: Uint8Array,
  direction: Direction,
  place: Place,
  silabs: MessageTable | null,
): string {
  const cause = silabs
    ? (silabsCause(skipped, direction, place, silabs) ?? generalCause(skipped, place))
    : causeOf(skipped, direction, place)
  return `${cause ?? NO_FRAME} Skipped ${plural(skipped.length, 'byte')}.`
}

/** Whether skipped bytes begin as a frame does, which shows that the frame before them ended in the right place. */
export function beginsFrame(
  skipped: Uint8Array,
  direction: Direction,
  place: Place,
  silabs: MessageTable | null,
): boolean {
  const wrapped = silabs && readWrapper(skipped, 0)
  if (wrapped) return wrapped !== WAIT || place === 'end'
  const bytes = skipped.subarray(Number(!silabs && direction === 'tx' && skipped[0] >= HEADER_BYTES))
  const opens = silabs ? opensSilabsFrame(bytes[0], direction) : (bytes[0] & ~EVENT_BIT) === 0
  if (!opens || bytes.length < HEADER_BYTES) return opens && place === 'end'
  const kind = kindOf(bytes[0], direction)
  return Boolean(silabs ? silabs.numbered(kind, keyAt(bytes, 0)) : specNumbered(kind, bytes[2], bytes[3]))
}

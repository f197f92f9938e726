// Tables drift and may be missing, so in step a frame needs only a right first byte. Out of step it must fit the table,
// or begin a chain of headers whose lengths lead from one to the next.
import type { Direction } from '../../../model/event'
import { deviceOf, EVENT_BIT, keyAt, kindOf, neededBytes, payloadLength } from '../codec'
import { type Header, WAIT, type Wait } from '../header'
import { HEADER_BYTES, type MessageSpec, type MessageTable } from '../messages'
import type { Find, Scan } from '../scan'
import { hasRightCrc, readWrapper, wrapsFrame } from './wrapper'

export const ENCRYPTED_BIT = 0x40
export const DEVICE = { bluetooth: 4, mesh: 5, debug: 6 } as const
const CHAIN = 3
const RARE_START_WEIGHT = 0.375
// A little over the SDK's own limit. Longer frames are rare, and a false one would swallow many true ones.
const USUAL_PAYLOAD = 300
const MAX_USUAL_CLASS = 0x77
const USER_CLASS = 0xff
const MAX_USUAL_ID = 0x5f
const MAX_OVERLAP = 4

/** `own`: the line is of this generation. `open`: nothing speaks against that yet. `rival`: it has been Bluegiga's. */
export type Standing = 'own' | 'open' | 'rival'

export function opensSilabsFrame(first: number, direction: Direction): boolean {
  const device = deviceOf(first)
  const last = first & ENCRYPTED_BIT ? DEVICE.mesh : DEVICE.debug
  return device >= DEVICE.bluetooth && device <= last && !(direction === 'tx' && first & EVENT_BIT)
}

const isText = (byte: number): boolean => (byte >= 0x20 && byte < 0x7f) || byte === 9 || byte === 10 || byte === 13

/** A space is a right first byte too, so text must not pass for a chain of frames. */
export function isUsualHeader(bytes: Uint8Array, at: number): boolean {
  const payload = payloadLength(bytes, at)
  const classId = bytes[at + 2]
  const isNumbered = (classId <= MAX_USUAL_CLASS || classId === USER_CLASS) && bytes[at + 3] <= MAX_USUAL_ID
  // Ciphertext comes with a counter and a tag.
  if (payload > USUAL_PAYLOAD || (bytes[at] & ENCRYPTED_BIT ? payload < HEADER_BYTES : !isNumbered)) return false
  const end = Math.min(bytes.length, at + HEADER_BYTES + Math.min(payload, 2))
  for (let next = at; next < end; next++) if (!isText(bytes[next])) return true
  return false
}

const specAt = (bytes: Uint8Array, at: number, direction: Direction, table: MessageTable): MessageSpec | null =>
  bytes[at] & ENCRYPTED_BIT ? null : (table.numbered(kindOf(bytes[at], direction), keyAt(bytes, at)) ?? null)

const fits = ({ spec, length }: Header, bytes: Uint8Array, at: number): boolean =>
  spec !== null && HEADER_BYTES + neededBytes(spec, bytes, at, at + length) === length

function readHeader(bytes: Uint8Array, at: number, direction: Direction, table: MessageTable): Header | null | Wait {
  if (at >= bytes.length) return WAIT
  if (!opensSilabsFrame(bytes[at], direction)) return null
  if (at + HEADER_BYTES > bytes.length) return WAIT
  return { spec: specAt(bytes, at, direction, table), length: HEADER_BYTES + payloadLength(bytes, at) }
}

/** For a frame in step that has come whole and raises no doubt; else null. */
export function wholeSilabsHeader(
  bytes: Uint8Array,
  at: number,
  direction: Direction,
  table: MessageTable,
): Header | null {
  const header = readHeader(bytes, at, direction, table)
  if (header === null || header === WAIT || at + header.length > bytes.length) return null
  return (header.spec ? fits(header, bytes, at) : header.length <= HEADER_BYTES + USUAL_PAYLOAD) ? header : null
}

/** At a wrong baud rate, bytes such as 60, E0 and 30 abound, so those headers count for less. */
export const isCommonStart = (first: number): boolean => (first & 0x77) === 0x20

/** Whether headers follow each other from `start` until they weigh `needed`, or `atPause` where the sender stops. */
function chains({ buffer, direction, supply }: Scan, start: number, needed: number, atPause: number): boolean | Wait {
  for (let [at, weight] = [start, 0]; weight < needed; at += HEADER_BYTES + payloadLength(buffer, at)) {
    if (at === buffer.length && supply !== 'flowing') return weight >= atPause
    if (at < buffer.length && !opensSilabsFrame(buffer[at], direction)) return false
    const decisive = at + HEADER_BYTES + (at + 1 < buffer.length ? Math.min(payloadLength(buffer, at), 2) : 0)
    if (decisive > buffer.length) return supply === 'ended' ? false : WAIT
    if (!isUsualHeader(buffer, at)) return false
    weight += isCommonStart(buffer[at]) ? 1 : RARE_START_WEIGHT
  }
  return true
}

/** A length that was damaged shows by a sound frame where this one should have ended. */
function hidesFrame({ buffer, direction }: Scan, { spec, length }: Header, at: number, table: MessageTable): boolean {
  const next = at + HEADER_BYTES + (spec ? neededBytes(spec, buffer, at, at + length) : length)
  const header = next + HEADER_BYTES <= at + length ? readHeader(buffer, next, direction, table) : null
  return header !== null && header !== WAIT && header.spec !== null
}

/**
 * Whether sound frames have come where the rest of the frame at `start` should be. A stray byte can claim 2 kB, and to
 * wait for those would hold back its direction while the other goes on.
 */
function isOvertaken(scan: Scan, start: number, table: MessageTable): boolean {
  const { buffer, direction, supply } = scan
  const own = readHeader(buffer, start, direction, table)
  if (own === null || own === WAIT || fits(own, buffer, start)) return false
  const isOdd = !isUsualHeader(buffer, start)
  function soundEnd(at: number): number {
    const header = readHeader(buffer, at, direction, table)
    if (header === null || header === WAIT || at + header.length > buffer.length) return NaN
    const isAwaited = !(buffer[at] & EVENT_BIT) && scan.awaits(keyAt(buffer, at))
    const isLikely = (isOdd || isAwaited) && isCommonStart(buffer[at]) && isUsualHeader(buffer, at)
    const isSound = header.spec ? fits(header, buffer, at) : isLikely
    return isSound ? at + header.length : NaN
  }
  for (let at = start + 1; at + HEADER_BYTES <= buffer.length; at++) {
    const end = soundEnd(at)
    if (end === buffer.length ? supply === 'idle' : end < buffer.length && soundEnd(end) > end) return true
  }
  return false
}

function findBare(scan: Scan, start: number, table: MessageTable, standing: Standing): Find | null | Wait {
  const found = judgeBare(scan, start, table, standing)
  const isUnfinished = start + HEADER_BYTES + payloadLength(scan.buffer, start) > scan.buffer.length
  return found === WAIT && isUnfinished && isOvertaken(scan, start, table) ? null : found
}

function judgeBare(scan: Scan, start: number, table: MessageTable, standing: Standing): Find | null | Wait {
  const { buffer, supply } = scan
  const header = readHeader(buffer, start, scan.direction, table)
  if (header === null || header === WAIT) return supply === 'ended' ? null : header
  const { spec, length } = header
  const atBoundary = start === scan.boundary
  const inStep = atBoundary && standing === 'own' && scan.lastLength > 0
  const isLong = length > HEADER_BYTES + USUAL_PAYLOAD
  if (isLong && (spec ? spec.arrays.length === 0 : !inStep)) return null
  const find = { header, start, prefixed: false }
  const isWhole = start + length <= buffer.length
  if (!isWhole && (spec || inStep)) return supply === 'ended' ? null : WAIT
  if (standing !== 'rival' && fits(header, buffer, start)) return find
  if (inStep && !isLong) return hidesFrame(scan, header, start, table) ? null : find
  const opening = atBoundary && scan.fresh && standing !== 'rival'
  const isAwaited = standing === 'own' && !(buffer[start] & EVENT_BIT) && scan.awaits(keyAt(buffer, start))
  if (isWhole && !isLong && (isAwaited || (opening && spec))) return find
  const atPause = opening || standing === 'own' ? 0 : standing === 'open' ? 1 : CHAIN
  const chained = isLong && inStep ? chains(scan, start + length, 1, 0) : chains(scan, start, CHAIN, atPause)
  return chained === WAIT ? WAIT : chained ? find : null
}

function findWrapped({ buffer, at, direction, supply }: Scan, table: MessageTable): Find | null | Wait {
  const wrapped = readWrapper(buffer, at)
  if (wrapped === null || wrapped === WAIT || wrapped.end > buffer.length) return supply === 'ended' ? null : WAIT
  const header = hasRightCrc(buffer, wrapped) ? readHeader(buffer, wrapped.start, direction, table) : null
  return header === null || header === WAIT
    ? null
    : { header, start: wrapped.start, prefixed: false, wrapper: wrapped.wrapper }
}

/** The Silicon Labs frame that begins where the scan stands, if one does. */
export function findSilabs(scan: Scan, table: MessageTable, standing: Standing): Find | null | Wait {
  const { at, boundary, lastLength } = scan
  if (wrapsFrame(scan.buffer, at) === true) return findWrapped(scan, table)
  if (scan.wrapped) return null
  const found = findBare(scan, at, table, standing)
  if (found || at !== boundary || standing !== 'own') return found
  // A frame that lost bytes has taken the start of the next one as its own end.
  for (let back = 1; back <= Math.min(MAX_OVERLAP, lastLength - HEADER_BYTES); back++) {
    const overlapping = findBare(scan, at - back, table, standing)
    if (overlapping === WAIT || (overlapping && overlapping.header.length > back)) return overlapping
  }
  return null
}

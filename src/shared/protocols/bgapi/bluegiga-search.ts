// There is no sync byte, so a header counts only if its lengths agree with the table. In step, that is enough. Out of
// step, payloads hold many false headers (00 00 01 00 is a whole response), so a frame needs more evidence: see
// `hasOwnEvidence` and `followed`.
import { keyAt } from './codec'
import { type Header, readHeader, WAIT, type Wait } from './header'
import { HEADER_BYTES, MAX_PAYLOAD } from './messages'
import type { Find, Scan } from './scan'

/** A header whose whole frame has come. */
function whole(scan: Scan, start: number): Header | null | Wait {
  const header = readHeader(scan.buffer, start, scan.direction)
  if (header === null || (header !== WAIT && start + header.length <= scan.buffer.length)) return header
  return scan.supply === 'ended' ? null : WAIT
}

export function findAtBoundary(scan: Scan): Find | null | Wait {
  const { at } = scan
  // A prefix of 8 or 9 would otherwise be taken for the start of a Wi-Fi frame.
  const bare = scan.mayHavePrefix && scan.buffer[at] >= HEADER_BYTES ? null : whole(scan, at)
  if (bare === WAIT) return WAIT
  const plain = bare && { header: bare, start: at, prefixed: false }
  if (plain?.header.spec) {
    const sound = scan.lastLength > 0 || opensStream(scan, plain.header) || credible(scan, plain)
    if (sound) return sound === WAIT ? WAIT : plain
  }
  const prefixed = scan.mayHavePrefix ? findPrefixed(scan) : null
  // An unknown command that the host has finished must not wait for the next, while its answer goes by.
  const isFinished =
    plain && !scan.packetMode && scan.supply === 'idle' && at + plain.header.length === scan.buffer.length
  const found = (prefixed === WAIT && isFinished ? null : prefixed) ?? findOverlapping(scan)
  if (found || !plain) return found
  return scan.lastLength > 0 || opensStream(scan, plain.header) || hasOwnEvidence(scan, plain)
    ? ifCredible(scan, plain)
    : null
}

/** A stream mostly begins with a frame. But if it was joined within one, the empty responses are what turns up. */
function opensStream(scan: Scan, { length }: Header): boolean {
  return scan.fresh && (scan.direction === 'tx' || length > HEADER_BYTES)
}

function findPrefixed(scan: Scan): Find | null | Wait {
  const header = whole(scan, scan.at + 1)
  if (header === null || header === WAIT) return header
  const find = { header, start: scan.at + 1, prefixed: true }
  const error = scan.buffer[scan.at] - header.length
  if (error === 0) return header.spec || scan.packetMode ? find : ifCredible(scan, find)
  if (!header.spec) return null
  if (scan.packetMode) return scan.lastLength > 0 || scan.fresh ? find : ifCredible(scan, find)
  // A wrong prefix or a stray byte? A host that miscounts does so on the next command too.
  const end = find.start + header.length
  const usualMiscount = error === 1 || error === -1 || error === -HEADER_BYTES
  if (end === scan.buffer.length && scan.supply !== 'flowing')
    return usualMiscount && scan.packetMode === null ? find : null
  const next = readHeader(scan.buffer, end + 1, scan.direction)
  if (next === WAIT) return scan.supply === 'ended' ? null : WAIT
  return next?.spec && scan.buffer[end] - next.length === error ? find : null
}

/** A frame that lost bytes has taken the start of the next one as its own end. */
function findOverlapping(scan: Scan): Find | null | Wait {
  if (scan.lastLength === 0 || scan.at !== scan.boundary) return null
  const here = whole(scan, scan.at)
  const unknown = here && here !== WAIT ? ifCredible(scan, { header: here, start: scan.at, prefixed: false }) : null
  if (unknown) return unknown
  for (let start = scan.at - 1; start >= scan.at - scan.lastLength + HEADER_BYTES; start--) {
    const header = readHeader(scan.buffer, start, scan.direction)
    if (header === WAIT && scan.supply !== 'ended') return WAIT
    if (header === WAIT || !header?.spec || start + header.length <= scan.at) continue
    const find = findAdrift(scan, start)
    if (find) return find
  }
  return null
}

export function findAdrift(scan: Scan, start: number): Find | null | Wait {
  const known = readHeader(scan.buffer, start, scan.direction)
  if (known !== WAIT && (!known?.spec || known.length > HEADER_BYTES + MAX_PAYLOAD)) return null
  const header = whole(scan, start)
  if (header === null || header === WAIT) return header
  return ifCredible(scan, { header, start, prefixed: scan.mayHavePrefix && scan.buffer[start - 1] === header.length })
}

function ifCredible(scan: Scan, find: Find | null): Find | null | Wait {
  const believed = find && credible(scan, find)
  return believed === WAIT ? WAIT : believed ? find : null
}

function credible(scan: Scan, find: Find): boolean | Wait {
  if (hasOwnEvidence(scan, find)) return true
  if (scan.supply === 'ended' && find.start - Number(find.prefixed) !== scan.boundary && isCutOff(scan)) return false
  const hides = hidesFrame(scan, find)
  return hides === WAIT ? WAIT : !hides && followed(scan, find)
}

/** Whether the bytes after the last frame are the start of a known one that never came whole. */
function isCutOff(scan: Scan): boolean {
  const start = scan.boundary + Number(scan.packetMode)
  const header = readHeader(scan.buffer, start, scan.direction)
  return header === WAIT || (Boolean(header?.spec) && start + (header?.length ?? 0) > scan.buffer.length)
}

/** The frame has more redundancy than a header alone: the event bit, an array's count, a prefix or a command. */
function hasOwnEvidence(scan: Scan, { header: { spec, length }, start, prefixed }: Find): boolean {
  const awaited = scan.buffer[start] === 0 && scan.awaits(keyAt(scan.buffer, start))
  if (awaited || !spec) return awaited
  if (prefixed && scan.buffer[start - 1] === length && length > HEADER_BYTES) return true
  return spec.kind === 'event' || length > HEADER_BYTES + spec.fixedBytes
}

function followed(scan: Scan, { header, start }: Find): boolean | Wait {
  const end = start + header.length
  if (end === scan.buffer.length && scan.supply !== 'flowing') return true
  const prefixNext = scan.mayHavePrefix && scan.buffer[end] >= HEADER_BYTES
  const next = readHeader(scan.buffer, prefixNext ? end + 1 : end, scan.direction)
  if (next === WAIT) return scan.supply === 'ended' ? true : WAIT
  if (next === null || (prefixNext && !scan.packetMode && scan.buffer[end] !== next.length)) return false
  // Messages that the table lacks may follow one another, but occur too easily by chance to confirm a frame after lost bytes.
  const inStep = scan.lastLength > 0 || (scan.fresh && header.spec !== null)
  return next.spec !== null || (inStep && start - scan.boundary <= Number(scan.mayHavePrefix))
}

/** Whether a frame that can be trusted begins within this one, as when a length was damaged. */
function hidesFrame(scan: Scan, { header, start }: Find): boolean | Wait {
  for (let inner = start + 1; inner < start + header.length; inner++) {
    const found = readHeader(scan.buffer, inner, scan.direction)
    if (found === WAIT && scan.supply === 'flowing') return WAIT
    if (found && found !== WAIT && found.spec && hasOwnEvidence(scan, { header: found, start: inner, prefixed: false }))
      return true
  }
  return false
}

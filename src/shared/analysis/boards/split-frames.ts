import type { FRAMINGS } from '../../protocols/board/description'
import { STUFFINGS } from '../../protocols/board/stuffing'
import { toHex } from '../../util/bytes'
import { type Capture, deliveriesOf } from './capture'
import { constantRuns, findFrameLength } from './frame-length'
import {
  commonest,
  constantAt,
  findCheck,
  findCounter,
  findLengthField,
  type Frames,
  MIN_FRAMES,
  MOST,
  numbersAt,
} from './frame-parts'

/** Unknown bytes, cut into frames. */
export interface Split {
  readonly framing: (typeof FRAMINGS)[number]
  readonly frames: Frames
}

const USUAL_PAIRS = /^(aa55|55aa|a55a|5aa5|aaaa|5555|aabb|abcd|0afa|b562|dead|beef|cafe|feed|ffff)/
const USUAL_SYNC = /^(aa|55|a5|5a|a0|7e|24|fe|02)/
/** Bytes that often end a frame, at the end of a text in hex. */
export const USUAL_CLOSING = /(0000807f|0d0a|000b|0303|0a|0d|03|c0|7e|55)$/
const ONLY_CLOSING = /(0000807f|0d0a)$/
const MAX_STARTS = 12
const SYNC_CANDIDATES = 8

/** Unlike the high byte of a small number. */
export const isNotable = (byte: number | null): boolean => byte !== null && byte >= 0x20 && byte !== 0xff
/** `--` stands for a byte that varies. */
export const patternOf = (bytes: readonly (number | null)[]): string =>
  bytes.map((byte) => (byte === null ? '--' : toHex([byte]))).join('')
export const isUsualPair = (bytes: readonly (number | null)[]): boolean => USUAL_PAIRS.test(patternOf(bytes))

const sizeOf = (frames: Frames): number => frames.reduce((total, { length }) => total + length, 0)
const sameLengthShare = (frames: Frames): number => commonest(frames.map(({ length }) => length)).count / frames.length

/** The whole stretches between the places that `isStart` accepts. */
function cutAt(bytes: Uint8Array, isStart: (at: number) => boolean, step: number): Uint8Array[] {
  const starts: number[] = []
  for (let at = 0; at < bytes.length; at++) if (isStart(at) && at - (starts.at(-1) ?? -step) >= step) starts.push(at)
  return starts.slice(1).map((end, index) => bytes.subarray(starts[index], end))
}

function unstuffed(bytes: Uint8Array, framing: 'cobs' | 'slip'): Split | null {
  const stuffing = STUFFINGS[framing]
  const pieces = cutAt(bytes, (at) => bytes[at] === stuffing.delimiter, 1).filter(({ length }) => length > 1)
  const frames = pieces.map((piece) => stuffing.decode(piece.subarray(1))).filter((frame) => typeof frame !== 'string')
  if (frames.length < Math.max(MIN_FRAMES, 0.9 * pieces.length) || sizeOf(frames) < bytes.length / 2) return null
  if (framing === 'cobs') return { framing, frames }
  // Nearly any bytes are valid SLIP, so it needs more: an escape, or else no sync that would explain them too.
  const hasEscapes = pieces.filter((piece) => piece.includes(0xdb)).length > 2 * (pieces.length - frames.length)
  const isOrderly = sameLengthShare(frames) >= 0.9 || findCheck(frames) !== null
  return isOrderly && (hasEscapes || !isNotable(constantAt(frames, 0))) ? { framing, frames } : null
}

/** Frames that begin with a sync and state their length, which differs among them. */
function byStatedLength(bytes: Uint8Array): Split | null {
  const counts = new Map<number, number>()
  const count = (key: number): unknown => counts.set(key, (counts.get(key) ?? 0) + 1)
  bytes.forEach((byte, at) => at > 0 && count((bytes[at - 1] << 8) | byte))
  const frequent = (): number[] =>
    [...counts]
      .sort((a, b) => b[1] - a[1])
      .slice(0, SYNC_CANDIDATES)
      .map(([key]) => key)
  const syncs = frequent().map((pair) => [pair >> 8, pair & 0xff])
  counts.clear()
  bytes.forEach(count)
  const splits = [...syncs, ...frequent().map((byte) => [byte])].flatMap((sync) => {
    const isStart = (at: number): boolean => sync.every((byte, index) => bytes[at + index] === byte)
    const pieces = cutAt(bytes, isStart, 3)
    const field = pieces.length >= MIN_FRAMES ? findLengthField(pieces) : null
    if (!field) return []
    const frames: Uint8Array[] = []
    for (let at = 0; at < bytes.length; at++) {
      if (!isStart(at)) continue
      const length = numbersAt([bytes.subarray(at)], field.type, field.offset, field.little)[0] + field.overhead
      if (length < 4 || !isStart(at + length)) continue
      frames.push(bytes.subarray(at, at + length))
      at += length - 1
    }
    if (frames.length < MIN_FRAMES || sizeOf(frames) < MOST * bytes.length || !findLengthField(frames)) return []
    const score = startScore([0, 1].map((at) => constantAt(frames, at))) + (findCheck(frames) ? 20 : 0)
    return [{ frames, score }]
  })
  const [best] = splits.sort((a, b) => b.score - a.score)
  return best ? { framing: 'sync', frames: best.frames } : null
}

/** How much a frame with these constants looks as if it began at its first byte. */
function startScore(constants: readonly (number | null)[]): number {
  const pattern = patternOf(constants)
  const [first, last] = [constants[0], constants.at(-1) ?? null]
  if (first === null) return ONLY_CLOSING.test(pattern) ? 9 : -Infinity
  const closes = USUAL_CLOSING.test(pattern)
  return (
    (USUAL_PAIRS.test(pattern) ? (first === 0xff ? 2 : 6) : 0) +
    (USUAL_SYNC.test(pattern) ? 2 : 0) +
    (isNotable(first) ? 3 : first === 0 ? -2 : 0) +
    (ONLY_CLOSING.test(pattern) ? 4 : closes ? 0.5 : isNotable(last) ? -3 : 0)
  )
}

function byFixedLength(bytes: Uint8Array): Split | null {
  const { length } = findFrameLength(bytes) ?? { length: 0 }
  const run = length > 0 ? constantRuns(bytes, length).at(-1) : undefined
  if (!run) return null
  const rowsFrom = (column: number): Uint8Array[] =>
    Array.from({ length: (run.end - run.start) / length - 2 }, (_, row) =>
      bytes.subarray(run.start + column + row * length, run.start + column + (row + 1) * length),
    )
  const rows = rowsFrom(0)
  const columns = Array.from({ length }, (_, column) => constantAt(rows, column))
  const starts = columns
    .map((_, column) => ({ column, constants: [...columns.slice(column), ...columns.slice(0, column)] }))
    .map((start) => ({ ...start, score: startScore(start.constants) }))
    .filter(({ score }) => score > -Infinity)
    .sort((a, b) => b.score - a.score)
    .slice(0, MAX_STARTS)
  for (const start of starts) {
    const frames = rowsFrom(start.column).slice(-300)
    start.score += (findCheck(frames) ? 20 : 0) + (findCounter(frames, 1, Math.min(length, 5)) ? 2 : 0)
  }
  const [best] = starts.sort((a, b) => b.score - a.score)
  if (!best) return null
  const marks = best.constants[0] === null ? [length - 2, length - 1] : best.constants[1] === null ? [0] : [0, 1]
  const fits = (at: number): boolean => marks.every((offset) => bytes[at + offset] === best.constants[offset])
  const frames: Uint8Array[] = []
  for (let at = 0, locked = false; at + length <= bytes.length; at += locked ? length : 1) {
    locked = fits(at) && fits(at + length) && (locked || fits(at + 2 * length))
    if (locked) frames.push(bytes.subarray(at, at + length))
  }
  return frames.length >= MIN_FRAMES && sizeOf(frames) >= bytes.length / 2 ? { framing: 'sync', frames } : null
}

const isProven = ({ frames }: Split): boolean =>
  findCheck(frames) !== null || findCounter(frames, 0, frames[0].length) !== null

/** As the periods of a test signal are. */
export const areAllAlike = (frames: Frames): boolean =>
  sameLengthShare(frames) === 1 && frames[0].every((_, at) => constantAt(frames, at) !== null)

/** Cuts unknown bytes into frames, by the first framing that explains them. */
export function splitFrames(capture: Capture): Split | null {
  const { bytes, keepsPackets } = capture
  const stuffed = unstuffed(bytes, 'cobs') ?? unstuffed(bytes, 'slip')
  if (stuffed) return stuffed
  const inStream = byStatedLength(bytes) ?? byFixedLength(bytes)
  const packets = keepsPackets ? deliveriesOf(capture).filter(({ length }) => length > 0) : []
  if (packets.length < MIN_FRAMES) return inStream
  // A serial bridge cuts packets anywhere, and a board may put several frames in one.
  const ignoresPackets = inStream && Math.abs(inStream.frames.length / packets.length - 1) > 0.1
  const isSeveral = inStream && (isProven(inStream) || isUsualPair([...inStream.frames[0].subarray(0, 2)]))
  if (inStream && !isSeveral && areAllAlike(inStream.frames)) return { framing: 'packet', frames: packets }
  return inStream &&
    ignoresPackets &&
    (isSeveral || sameLengthShare(packets) < MOST || packets[0].length % inStream.frames[0].length > 0)
    ? inStream
    : { framing: 'packet', frames: packets }
}

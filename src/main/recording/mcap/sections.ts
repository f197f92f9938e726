import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import { MCAP_MAGIC, Opcode } from '@mcap/core'
import { UserError } from '@shared/util/errors'
import { MAX_BLOCK_BYTES, RECORD_PREFIX_BYTES } from './layout'

/** A top-level piece of an MCAP file. Its bytes are valid until the next one is taken. */
export type Section =
  | { readonly kind: 'records' | 'metadata'; readonly bytes: Buffer; readonly end: number }
  | { readonly kind: 'damage'; readonly start: number; readonly end: number }
  | { readonly kind: 'cut'; readonly end: number }

const WINDOW_BYTES = 1024 * 1024
// Two times, the size, the checksum, an empty compression name, and the size again.
const CHUNK_FIELDS_BYTES = 40
const CHUNK_HEAD_BYTES = RECORD_PREFIX_BYTES + CHUNK_FIELDS_BYTES
const MAGIC = Buffer.from(MCAP_MAGIC)

export const readLength = (bytes: Buffer, at: number): number =>
  bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32

/** Whether the bytes start as an MCAP file does, however early they are cut. */
export function startsLikeMcap(head: Uint8Array): boolean {
  const start = head.subarray(0, MAGIC.length)
  return MAGIC.subarray(0, start.length).equals(start)
}

/** A stretch of the file in memory, which moves along as it is read. */
class Window {
  readonly size: number
  private buffer: Buffer
  private start = 0
  private length = 0

  constructor(private readonly descriptor: number) {
    this.size = fstatSync(descriptor).size
    this.buffer = Buffer.allocUnsafe(Math.min(this.size, WINDOW_BYTES))
  }

  /** Shorter than `count` at the end of the file. */
  bytes(position: number, count: number): Buffer {
    if (position < this.start || Math.min(this.size, position + count) > this.start + this.length) {
      if (Math.min(count, this.size) > this.buffer.length) this.buffer = Buffer.allocUnsafe(count)
      this.start = position
      this.length = readSync(
        this.descriptor,
        this.buffer,
        0,
        Math.max(0, Math.min(this.buffer.length, this.size - position)),
        position,
      )
    }
    return this.buffer.subarray(position - this.start, Math.min(this.length, position - this.start + count))
  }
}

/** The size of the records in the uncompressed chunk that starts at `at`, if its three lengths agree. */
function chunkSize(bytes: Buffer, at: number): number | null {
  if (bytes[at] !== (Opcode.CHUNK as number) || at + CHUNK_HEAD_BYTES > bytes.length) return null
  const size = readLength(bytes, at + 25)
  const agrees = readLength(bytes, at + 1) === size + CHUNK_FIELDS_BYTES && readLength(bytes, at + 41) === size
  return agrees && size <= MAX_BLOCK_BYTES ? size : null
}

function findChunk(window: Window, from: number): number {
  for (let position = from; position < window.size; position += WINDOW_BYTES - CHUNK_HEAD_BYTES) {
    const bytes = window.bytes(position, WINDOW_BYTES)
    for (let at = bytes.indexOf(Opcode.CHUNK); at >= 0; at = bytes.indexOf(Opcode.CHUNK, at + 1)) {
      if (chunkSize(bytes, at) !== null) return position + at
    }
  }
  return window.size
}

/** Records between chunks have no checksum, so their inner lengths are checked before one is stepped over. */
function isSoundRecord(record: Buffer): boolean {
  const content = record.length - RECORD_PREFIX_BYTES
  if (record[0] === (Opcode.MESSAGE_INDEX as number))
    return content >= 6 && record.readUInt32LE(RECORD_PREFIX_BYTES + 2) === content - 6
  if (record[0] === (Opcode.DATA_END as number)) return content === 4
  if ((record[0] !== (Opcode.HEADER as number) && record[0] !== (Opcode.METADATA as number)) || content < 8)
    return false
  const first = record.readUInt32LE(RECORD_PREFIX_BYTES)
  return first + 8 <= content && record.readUInt32LE(RECORD_PREFIX_BYTES + 4 + first) === content - first - 8
}

function* walk(window: Window): Generator<Section> {
  const hasEnding =
    window.size > 2 * MAGIC.length && window.bytes(window.size - MAGIC.length, MAGIC.length).equals(MAGIC)
  let position = MAGIC.length
  while (position + RECORD_PREFIX_BYTES <= window.size) {
    const head = window.bytes(position, CHUNK_HEAD_BYTES)
    const length = RECORD_PREFIX_BYTES + readLength(head, 1)
    const isChunk = chunkSize(head, 0) !== null
    const end = position + length
    const record = window.bytes(position, isChunk || length <= MAX_BLOCK_BYTES ? length : 0)
    const whole = record.length === length
    if (isChunk && (!whole || crc32(record.subarray(CHUNK_HEAD_BYTES)) === record.readUInt32LE(33))) {
      // The last chunk of a cut file has no checksum to go by, but its whole messages are good.
      yield { kind: 'records', bytes: record.subarray(CHUNK_HEAD_BYTES), end }
    } else if (!isChunk && whole && isSoundRecord(record)) {
      if (record[0] === (Opcode.DATA_END as number) && hasEnding) return
      if (record[0] === (Opcode.DATA_END as number)) break
      if (record[0] === (Opcode.METADATA as number))
        yield { kind: 'metadata', bytes: record.subarray(RECORD_PREFIX_BYTES), end }
    } else {
      const next = findChunk(window, position + 1)
      if (next === window.size && !whole && !hasEnding) break
      yield { kind: 'damage', start: position, end: next }
      position = next
      continue
    }
    position = end
  }
  if (!hasEnding) yield { kind: 'cut', end: window.size }
}

/** Walks the data section. It goes on after damage, and ends with `cut` if the file has no ending. */
export function* readSections(path: string): Generator<Section> {
  const descriptor = openSync(path, 'r')
  try {
    yield* walk(new Window(descriptor))
  } finally {
    closeSync(descriptor)
  }
}

/** Reads MCAP's length-prefixed strings and maps. */
export class FieldReader {
  constructor(
    private readonly bytes: Buffer,
    private at = 0,
  ) {}

  text(): string {
    const end = this.endOfField()
    const text = this.bytes.toString('utf8', this.at, end)
    this.at = end
    return text
  }

  map(): Map<string, string> {
    const end = this.endOfField()
    const entries = new Map<string, string>()
    while (this.at < end) entries.set(this.text(), this.text())
    return entries
  }

  private endOfField(): number {
    const end = this.at + 4 <= this.bytes.length ? this.at + 4 + this.bytes.readUInt32LE(this.at) : Infinity
    if (end > this.bytes.length) throw new UserError('A field runs past the end of its record.')
    this.at += 4
    return end
  }
}

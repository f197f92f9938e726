import { UserError } from '@shared/util/errors'
import type { SampleTimes, TakeEntry } from '../../recording/cut/entry-feed'
import type { BytesEntry, ControlEntry, Entry } from '../../recording/entry'
import { ByteColumn } from '../../recording/store/columns'
import type { PageFile } from '../../recording/store/page-file'

type Stream = Pick<BytesEntry, 'sourceId' | 'direction' | 'port'>

// The stream and the length as 32 bits each, then the entry's time and those of its first and last samples.
const HEADER_BYTES = 32
const CONTROL_STREAM = 0xffffffff
const BLOCK_BYTES = 64 * 1024

/** Entries packed end to end in pages on disk, so that holding them costs no memory and no objects. */
export class EntryLog {
  private readonly column: ByteColumn
  private readonly header = Buffer.alloc(HEADER_BYTES)
  private readonly streams: Stream[] = []
  private readonly streamNumbers = new Map<string, number>()

  constructor(pages: PageFile) {
    this.column = new ByteColumn(pages)
  }

  /** The position after the last entry. */
  get end(): number {
    return this.column.length
  }

  add(entry: Entry, samples: SampleTimes | null): void {
    const { header, column } = this
    const content = entry.kind === 'bytes' ? entry.bytes : Buffer.from(JSON.stringify(entry))
    header.writeUInt32LE(entry.kind === 'bytes' ? this.numberOf(entry) : CONTROL_STREAM, 0)
    header.writeUInt32LE(content.length, 4)
    header.writeDoubleLE(entry.time, 8)
    header.writeDoubleLE(samples?.first ?? NaN, 16)
    header.writeDoubleLE(samples?.last ?? NaN, 24)
    column.append(header)
    column.append(content)
  }

  /** Passes on some of the entries between two positions, at least one. Gives the position of the next. */
  readSome(from: number, to: number, take: TakeEntry): number {
    if (from < this.column.firstKept)
      throw new UserError('New bytes pushed out the oldest before they were saved. Save a shorter span.')
    const firstLength = this.read(from, from + HEADER_BYTES).readUInt32LE(4)
    const block = this.read(from, Math.min(to, from + HEADER_BYTES + firstLength + BLOCK_BYTES))
    let at = 0
    while (at + HEADER_BYTES <= block.length) {
      const end = at + HEADER_BYTES + block.readUInt32LE(at + 4)
      if (end > block.length) break
      const stream = block.readUInt32LE(at)
      const bytes = new Uint8Array(block.buffer, at + HEADER_BYTES, end - at - HEADER_BYTES)
      const entry: Entry =
        stream === CONTROL_STREAM
          ? (JSON.parse(block.toString('utf8', at + HEADER_BYTES, end)) as ControlEntry)
          : { kind: 'bytes', ...this.streams[stream], time: block.readDoubleLE(at + 8), bytes }
      const first = block.readDoubleLE(at + 16)
      take(entry, Number.isNaN(first) ? null : { first, last: block.readDoubleLE(at + 24) })
      at = end
    }
    return from + at
  }

  private read(from: number, to: number): Buffer {
    return Buffer.from(this.column.read(from, to).buffer)
  }

  private numberOf({ sourceId, direction, port }: Stream): number {
    const key = `${sourceId}/${direction}/${port}`
    let number = this.streamNumbers.get(key)
    if (number === undefined)
      this.streamNumbers.set(key, (number = this.streams.push({ sourceId, direction, port }) - 1))
    return number
  }
}

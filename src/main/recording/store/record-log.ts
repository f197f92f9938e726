import { firstIndexWhere } from '@shared/util/search'
import { ByteColumn, type ColumnSnapshot, NumberColumn } from './columns'
import type { PageFile } from './page-file'

export type RecordLogSnapshot = readonly [text: ColumnSnapshot, ends: ColumnSnapshot, times: ColumnSnapshot]

/** Timed JSON records on disk, in the order added, reachable by index and by time. */
export class RecordLog<Item> {
  private readonly text: ByteColumn
  private readonly ends: NumberColumn
  /** Never falling, so that they can be searched although sources interleave. */
  private readonly times: NumberColumn

  lastTime = 0
  private lastText: string | null = null

  constructor(
    file: PageFile,
    private readonly dropped: Item | null = null,
  ) {
    this.text = new ByteColumn(file)
    this.ends = new NumberColumn(file)
    this.times = new NumberColumn(file)
  }

  get length(): number {
    return this.ends.length
  }

  add(time: number, item: Item): void {
    this.lastText = JSON.stringify(item)
    this.text.append(Buffer.from(this.lastText))
    this.times.push(time > this.lastTime ? (this.lastTime = time) : this.lastTime)
    this.ends.push(this.text.length)
  }

  /** Whether there is such a record, and the file has not dropped it. The last one is always held. */
  holds(index: number): boolean {
    if (index < 0 || index >= this.length) return false
    return index === this.length - 1 || (index > 0 ? this.ends.at(index - 1) : 0) >= this.text.firstKept
  }

  /** The record's JSON, which is cheaper to search than to parse. `dropped` stands for one that is no longer held. */
  textAt(index: number): string {
    if (index === this.length - 1 && this.lastText !== null) return this.lastText
    if (!this.holds(index)) return JSON.stringify(this.dropped)
    const bytes = this.text.read(index > 0 ? this.ends.at(index - 1) : 0, this.ends.at(index))
    return Buffer.from(bytes.buffer).toString()
  }

  at(index: number): Item {
    return JSON.parse(this.textAt(index)) as Item
  }

  /** How many records lie at or before `time`. */
  countUpTo(time: number): number {
    if (time >= this.lastTime) return this.length
    return firstIndexWhere(this.length, (index) => this.times.at(index) > time)
  }

  snapshot(): RecordLogSnapshot {
    return [this.text.snapshot(), this.ends.snapshot(), this.times.snapshot()]
  }

  restore([text, ends, times]: RecordLogSnapshot): void {
    this.text.restore(text)
    this.ends.restore(ends)
    this.times.restore(times)
    this.lastTime = this.length > 0 ? this.times.at(this.length - 1) : 0
  }
}

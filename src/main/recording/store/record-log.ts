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

  constructor(file: PageFile) {
    this.text = new ByteColumn(file)
    this.ends = new NumberColumn(file)
    this.times = new NumberColumn(file)
  }

  get length(): number {
    return this.ends.length
  }

  get lastTime(): number {
    return this.length > 0 ? this.times.at(this.length - 1) : 0
  }

  add(time: number, item: Item): void {
    const lastTime = this.lastTime
    this.text.append(Buffer.from(JSON.stringify(item)))
    this.times.push(time > lastTime ? time : lastTime)
    this.ends.push(this.text.length)
  }

  /** The record's JSON, which is cheaper to search than to parse. */
  textAt(index: number): string {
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
  }
}

import { firstIndexWhere } from '@shared/util/search'
import { type ColumnSnapshot, NumberColumn, RunColumn, type RunColumnSnapshot, type Runs } from './columns'
import type { PageFile } from './page-file'

export type RecordLogSnapshot = readonly [text: RunColumnSnapshot, times: ColumnSnapshot]

/** Timed JSON records on disk, in the order added, reachable by index and by time. */
export class RecordLog<Item> {
  private readonly text: RunColumn
  /** Never falling, so that they can be searched although sources interleave. */
  private readonly times: NumberColumn

  lastTime = 0
  private lastText: string | null = null

  constructor(file: PageFile) {
    this.text = new RunColumn(file)
    this.times = new NumberColumn(file)
  }

  get length(): number {
    return this.text.length
  }

  /** `undefined` takes its place in the order, and stores nothing to read. */
  add(time: number, item: Item): void {
    this.lastText = item === undefined ? null : JSON.stringify(item)
    this.text.push(this.lastText === null ? undefined : Buffer.from(this.lastText))
    this.times.push(time > this.lastTime ? (this.lastTime = time) : this.lastTime)
  }

  /** Whether there is such a record, and the file has not dropped it. The last one is always held. */
  holds(index: number): boolean {
    if (index < 0 || index >= this.length) return false
    return index === this.length - 1 || this.text.holds(index)
  }

  /** The JSON of a record that is held. */
  private textAt(index: number): string {
    if (index === this.length - 1 && this.lastText !== null) return this.lastText
    return Buffer.from(this.text.at(index).buffer).toString()
  }

  /** The JSON of the records in [from, to), which must all be held. */
  read(from: number, to: number, room: Runs): Runs {
    return this.text.read(from, to, room)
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
    return [this.text.snapshot(), this.times.snapshot()]
  }

  restore([text, times]: RecordLogSnapshot): void {
    this.text.restore(text)
    this.times.restore(times)
    this.lastTime = this.length > 0 ? this.times.at(this.length - 1) : 0
  }
}

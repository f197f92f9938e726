import { firstIndexWhere } from '@shared/util/search'
import { NumberColumn } from './columns'
import type { PageFile } from './page-file'

/** Numbers at rising times, kept on disk. */
export class TimeSeries {
  readonly times: NumberColumn
  readonly values: NumberColumn

  constructor(pages: PageFile) {
    this.times = new NumberColumn(pages)
    this.values = new NumberColumn(pages)
  }

  get length(): number {
    return this.times.length
  }

  get lastTime(): number {
    return this.length > 0 ? this.times.at(this.length - 1) : -Infinity
  }

  add(time: number, value: number): void {
    this.times.push(time)
    this.values.push(value)
  }

  /** The number of entries at or before `time`. */
  countUpTo(time: number): number {
    return firstIndexWhere(this.length, (index) => this.times.at(index) > time)
  }

  /** The entries within [from, to], as indexes [first, end). */
  range(from: number, to: number): [first: number, end: number] {
    return [firstIndexWhere(this.length, (index) => this.times.at(index) >= from), this.countUpTo(to)]
  }
}

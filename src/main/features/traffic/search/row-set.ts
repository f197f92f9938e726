import { firstIndexWhere } from '@shared/util/search'

const PAGE_ROWS = 1024

/** Some of the events, by their indexes. */
export interface Rows {
  readonly length: number
  at(row: number): number
  /** How many of them come before the event `index`. */
  countBefore(index: number): number
}

export const allRows = (length: number): Rows => ({
  length,
  at: (row) => row,
  countBefore: (index) => Math.min(index, length),
})

/** Rising indexes, at a bit for each event. */
export class RowSet implements Rows {
  length = 0
  private bits = new Uint8Array(PAGE_ROWS)
  /** For each page of events, how many rows lie before it. */
  private readonly before: number[] = []
  /** Where the last `at` ended, since rows are mostly read in turn. */
  private last = { row: Infinity, index: 0 }

  add(index: number): void {
    while (this.before.length * PAGE_ROWS <= index) this.before.push(this.length)
    if (index >>> 3 >= this.bits.length) {
      const larger = new Uint8Array(2 * (index >>> 3))
      larger.set(this.bits)
      this.bits = larger
    }
    this.bits[index >>> 3] |= 1 << (index & 7)
    this.length++
  }

  /** Adds `first + n` for each `marks[n]` that is set. */
  addMarked(first: number, marks: Uint8Array): void {
    for (let n = 0; n < marks.length; n++) if (marks[n] !== 0) this.add(first + n)
  }

  at(row: number): number {
    if (!(row >= 0 && row < this.length)) return NaN
    const page = firstIndexWhere(this.before.length, (at) => this.before[at] > row) - 1
    const goesOn = this.last.row <= row && this.last.row >= this.before[page]
    let [seen, index] = goesOn ? [this.last.row, this.last.index] : [this.before[page], page * PAGE_ROWS]
    while (!this.has(index) || seen++ < row) index++
    this.last = { row, index }
    return index
  }

  countBefore(index: number): number {
    const page = Math.floor(index / PAGE_ROWS)
    if (page >= this.before.length) return this.length
    let count = this.before[page]
    for (let other = page * PAGE_ROWS; other < index; other++) if (this.has(other)) count++
    return count
  }

  private has(index: number): boolean {
    return (this.bits[index >>> 3] & (1 << (index & 7))) !== 0
  }
}

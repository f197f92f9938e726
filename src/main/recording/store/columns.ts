import { newPage, type Page, PAGE_BYTES, type PageFile } from './page-file'

export interface ColumnSnapshot {
  readonly pages: readonly number[]
  readonly tail: string
}

/** An append-only array: full pages are on disk, and the last one is in memory. */
abstract class Column<Values extends Float64Array | Uint8Array> {
  protected pages: number[] = []
  protected used = 0
  private droppedPages = 0
  private readonly tailPage = newPage()
  private readonly tailBytes = this.tailPage.bytes
  protected readonly tail = this.view(this.tailPage)

  constructor(protected readonly file: PageFile) {}

  protected abstract view(page: Page): Values
  abstract allocate(count: number): Values

  get length(): number {
    return this.pages.length * this.tail.length + this.used
  }

  /** Values before this one have been dropped by the file, and read as NaN or zero. */
  get firstKept(): number {
    while (this.pages[this.droppedPages] < this.file.firstKept) this.droppedPages++
    return this.droppedPages * this.tail.length
  }

  append(values: Values): void {
    for (let done = 0; done < values.length;) {
      const count = Math.min(values.length - done, this.tail.length - this.used)
      this.tail.set(count === values.length ? values : values.subarray(done, done + count), this.used)
      this.used += count
      done += count
      if (this.used === this.tail.length) this.spill()
    }
  }

  /** Passes [from, to) to `visitor` a page at a time, with no copy. The visitor must not read the store. */
  visit(from: number, to: number, visitor: (values: Values, index: number) => void): void {
    let index = Math.max(0, from)
    this.scan(from, to, (page, start, end) => {
      visitor(page.subarray(start, end) as Values, index)
      index += end - start
    })
  }

  /** As `visit`, for hot loops: gives the page itself and the range within it, and so allocates nothing. */
  scan(from: number, to: number, visitor: (page: Values, start: number, end: number) => void, once = false): void {
    const size = this.tail.length
    for (let index = Math.max(0, from), stop = Math.min(to, this.length); index < stop;) {
      const start = index % size
      const end = Math.min(size, start + stop - index)
      visitor(this.page((index - start) / size, once), start, end)
      index += end - start
    }
  }

  /**
   * A copy of [from, to), which must lie within the column. A pass through the whole column gives `room`, which takes the
   * copy if it is large enough, and leaves the cache as it is.
   */
  read(from: number, to: number, room?: Values): Values {
    const copy = room && room.length >= to - from ? room : this.allocate(Math.max(0, to - from))
    let filled = Math.max(0, -from)
    const take = (page: Values, start: number, end: number): void => {
      copy.set(page.subarray(start, end), filled)
      filled += end - start
    }
    this.scan(from, to, take, room !== undefined)
    return copy
  }

  snapshot(): ColumnSnapshot {
    const tail = Buffer.from(this.tailBytes.buffer, 0, this.used * this.tail.BYTES_PER_ELEMENT)
    return { pages: [...this.pages], tail: tail.toString('base64') }
  }

  restore(snapshot: ColumnSnapshot): void {
    const tail = Buffer.from(snapshot.tail, 'base64')
    this.pages = [...snapshot.pages]
    this.tailBytes.set(tail)
    this.used = tail.length / this.tail.BYTES_PER_ELEMENT
  }

  protected page(number: number, once = false): Values {
    if (number >= this.pages.length) return this.tail
    const page = this.file.read(this.pages[number], once)
    return page ? this.view(page) : (this.allocate(this.tail.length).fill(NaN) as Values)
  }

  protected spill(): void {
    this.pages.push(this.file.append(this.tailBytes))
    this.used = 0
  }
}

export class NumberColumn extends Column<Float64Array> {
  protected view({ numbers }: Page): Float64Array {
    return numbers
  }

  allocate(count: number): Float64Array {
    return new Float64Array(count)
  }

  push(value: number): void {
    this.tail[this.used++] = value
    if (this.used === this.tail.length) this.spill()
  }

  /** A value that is read `once` leaves the cache as it is. */
  at(index: number, once = false): number {
    return this.page(Math.floor(index / this.tail.length), once)[index % this.tail.length]
  }
}

export class ByteColumn extends Column<Uint8Array> {
  protected view({ bytes }: Page): Uint8Array {
    return bytes
  }

  allocate(count: number): Uint8Array {
    return new Uint8Array(count)
  }

  override append(bytes: Uint8Array): void {
    const end = this.used + bytes.length
    if (end >= PAGE_BYTES) return super.append(bytes)
    this.tail.set(bytes, this.used)
    this.used = end
  }
}

export type RunColumnSnapshot = readonly [bytes: ColumnSnapshot, ends: ColumnSnapshot]

/** Run `n` lies between `bounds[n]` and `bounds[n + 1]`. */
export interface Runs {
  readonly bytes: Uint8Array
  readonly bounds: Int32Array
}

/** An append-only array of runs of bytes, each of any length. */
export class RunColumn {
  private readonly bytes: ByteColumn
  private readonly ends: NumberColumn
  private end = 0

  constructor(file: PageFile) {
    this.bytes = new ByteColumn(file)
    this.ends = new NumberColumn(file)
  }

  get length(): number {
    return this.ends.length
  }

  push(run: Uint8Array | undefined): void {
    if (run) this.bytes.append(run)
    this.ends.push((this.end += run?.length ?? 0))
  }

  /** False once the file has dropped the run. */
  holds(index: number): boolean {
    return this.startOf(index) >= this.bytes.firstKept
  }

  at(index: number): Uint8Array {
    return this.bytes.read(this.startOf(index), this.ends.at(index))
  }

  /** A copy of the runs in [from, to), which must all be held. It uses the memory of `room` where it can. */
  read(from: number, to: number, room: Runs): Runs {
    const start = from > 0 ? this.ends.at(from - 1, true) : 0
    const bounds = room.bounds.length > to - from ? room.bounds : new Int32Array(to - from + 1)
    let count = 0
    const take = (page: Float64Array, first: number, end: number): void => {
      for (let at = first; at < end; at++) bounds[++count] = page[at] - start
    }
    this.ends.scan(from, to, take, true)
    const bytes = room.bytes.length >= bounds[count] ? room.bytes : new Uint8Array(2 * bounds[count])
    return { bytes: this.bytes.read(start, start + bounds[count], bytes), bounds }
  }

  snapshot(): RunColumnSnapshot {
    return [this.bytes.snapshot(), this.ends.snapshot()]
  }

  restore([bytes, ends]: RunColumnSnapshot): void {
    this.bytes.restore(bytes)
    this.ends.restore(ends)
    this.end = this.bytes.length
  }

  private startOf(index: number): number {
    return index > 0 ? this.ends.at(index - 1) : 0
  }
}

import { PAGE_BYTES, type PageFile } from './page-file'

export interface ColumnSnapshot {
  readonly pages: readonly number[]
  readonly tail: string
}

/** An append-only array: full pages are on disk, and the last one is in memory. */
abstract class Column<Values extends Float64Array | Uint8Array> {
  protected pages: number[] = []
  protected used = 0
  private readonly tailBytes = new Uint8Array(PAGE_BYTES)
  protected readonly tail = this.view(this.tailBytes.buffer)

  constructor(protected readonly file: PageFile) {}

  protected abstract view(buffer: ArrayBufferLike): Values
  abstract allocate(count: number): Values

  get length(): number {
    return this.pages.length * this.tail.length + this.used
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

  /** Shows [from, to) to `visitor` a page at a time, with no copy. The visitor must not read the store. */
  visit(from: number, to: number, visitor: (values: Values, index: number) => void): void {
    const end = Math.min(to, this.length)
    for (let index = Math.max(0, from); index < end;) {
      const offset = index % this.tail.length
      const count = Math.min(end - index, this.tail.length - offset)
      visitor(this.page(Math.floor(index / this.tail.length)).subarray(offset, offset + count) as Values, index)
      index += count
    }
  }

  /** A copy of [from, to), which must lie within the column. */
  read(from: number, to: number): Values {
    const copy = this.allocate(Math.max(0, to - from))
    this.visit(from, to, (values, index) => copy.set(values, index - from))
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

  protected page(number: number): Values {
    if (number >= this.pages.length) return this.tail
    const bytes = this.file.read(this.pages[number])
    return bytes ? this.view(bytes.buffer) : (this.allocate(this.tail.length).fill(NaN) as Values)
  }

  protected spill(): void {
    this.pages.push(this.file.append(this.tailBytes))
    this.used = 0
  }
}

export class NumberColumn extends Column<Float64Array> {
  protected view(buffer: ArrayBufferLike): Float64Array {
    return new Float64Array(buffer)
  }

  allocate(count: number): Float64Array {
    return new Float64Array(count)
  }

  push(value: number): void {
    this.tail[this.used++] = value
    if (this.used === this.tail.length) this.spill()
  }

  at(index: number): number {
    return this.page(Math.floor(index / this.tail.length))[index % this.tail.length]
  }
}

export class ByteColumn extends Column<Uint8Array> {
  protected view(buffer: ArrayBufferLike): Uint8Array {
    return new Uint8Array(buffer)
  }

  allocate(count: number): Uint8Array {
    return new Uint8Array(count)
  }
}

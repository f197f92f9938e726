/** The latest values of a stream, by their index in it. Before its start, the stream reads as its first value. */
export class History {
  length = 0
  private readonly values: Float64Array
  private readonly mask: number

  constructor(capacity: number) {
    this.values = new Float64Array(2 ** Math.ceil(Math.log2(capacity + 1)))
    this.mask = this.values.length - 1
  }

  push(value: number): void {
    this.values[this.length++ & this.mask] = value
  }

  /** At most the capacity at a time. */
  append(values: Float64Array): void {
    const start = this.length & this.mask
    const room = this.values.length - start
    this.values.set(values.length > room ? values.subarray(0, room) : values, start)
    if (values.length > room) this.values.set(values.subarray(room))
    this.length += values.length
  }

  /** An index beyond the end gives the last value. */
  at(index: number): number {
    return this.values[(index < 0 ? 0 : index < this.length ? index : this.length - 1) & this.mask]
  }
}

/** The last few values of something, for their median and other ranks. */
export class Recent {
  private readonly arrivals: number[] = []
  private readonly sorted: number[] = []

  constructor(private readonly size: number) {}

  get count(): number {
    return this.sorted.length
  }

  add(value: number): void {
    const { arrivals, sorted } = this
    let at = sorted.length
    if (arrivals.push(value) > this.size) at = sorted.indexOf(arrivals.shift() ?? value)
    for (; at + 1 < sorted.length && sorted[at + 1] < value; at++) sorted[at] = sorted[at + 1]
    for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1]
    sorted[at] = value
  }

  /** The value that this share of them lie below; NaN while there are none. */
  quantile(share: number): number {
    return this.count > 0 ? this.sorted[Math.round(share * (this.count - 1))] : NaN
  }
}

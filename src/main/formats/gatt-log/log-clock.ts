import { DayCounter, type Stamp } from '@shared/protocols/text/stamp'

// As seconds this would be after the year 5000, and as milliseconds it is 1973.
const EPOCH_MS = 1e11
// Whole numbers that are this far apart on average may well be milliseconds.
const DOUBTFUL_STEP = 10

/** Turns a log's stamps into seconds since the first. A line without one has the time of the line before. */
export class LogClock {
  /** The unit of bare numbers, if a heading gives it. */
  unit: 's' | 'ms' | null = null
  private readonly days = new DayCounter()
  private first: { readonly kind: Stamp['kind']; readonly ms: number } | null = null
  private seconds = 0
  private onlyWhole = true
  private counts = 0
  private steppedBackAt: number | null = null

  /** Null for a stamp of another kind than the first, which cannot be compared with it. */
  timeOf(stamp: Stamp | null, line: number): number | null {
    if (!stamp) return this.seconds
    if (this.first && (this.first.kind === 'arrival') !== (stamp.kind === 'arrival')) return null
    const ms = stamp.kind === 'count' ? this.countInMs(stamp.value) : this.days.unwrap(stamp)
    this.first ??= { kind: stamp.kind, ms }
    const seconds = Number(((ms - this.first.ms) / 1000).toFixed(6))
    if (seconds < this.seconds) this.steppedBackAt ??= line
    return (this.seconds = Math.max(this.seconds, seconds))
  }

  get warnings(): string[] {
    const guessed =
      this.unit === null && this.onlyWhole && this.counts > 1 && this.seconds >= DOUBTFUL_STEP * this.counts
    return [
      ...(guessed ? ['The times have no unit, and were read as seconds. Write milliseconds as 1500ms.'] : []),
      ...(this.steppedBackAt === null
        ? []
        : [`The time goes back on line ${this.steppedBackAt}. Such lines are put at the latest time before them.`]),
    ]
  }

  private countInMs(count: number): number {
    if (count >= EPOCH_MS) this.unit ??= 'ms'
    this.counts++
    this.onlyWhole &&= Number.isInteger(count)
    return this.unit === 'ms' ? count : 1000 * count
  }
}

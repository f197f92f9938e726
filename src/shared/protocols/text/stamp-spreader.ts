import type { ChannelWriter } from '../decoder'
import { MIN_PAUSE_SECONDS, Steering } from './time-base'

const MIN_EXACT_PAUSE_SECONDS = 0.25
const PAUSE_STEPS = 20
// Above this share of samples with the stamp of the one before, the clock is too coarse to be used directly.
const COARSE_SHARE = 0.1
const OPENING_SECONDS = 0.25
// Lines that arrive closer together than this may have come in one burst.
const BURST_SECONDS = 0.05
const MAX_HELD = 65_536
const WRITTEN_AT_ONCE = 512

/**
 * Writes one channel's samples at their stamps. Where many share a stamp, as with a tick of 10 ms at 250 Hz, or the
 * stamps are times of arrival, the samples are spread at their mean rate. The first with a new stamp marks its start.
 */
export class StampSpreader {
  private readonly steering = new Steering()
  private readonly times = new Float64Array(WRITTEN_AT_ONCE)
  private readonly values = new Float64Array(WRITTEN_AT_ONCE)
  private count = 0
  /** Samples that wait for the next new stamp. */
  private held: number[] = []
  /** The stamps of those, at the start of a stretch whose rate is not yet known. */
  private opening: number[] | null = []
  private stamp = NaN
  private lastTime = -Infinity
  private usualWait = 0
  private tiedShare = 0

  constructor(
    private readonly writer: ChannelWriter,
    private readonly ofArrival: boolean,
  ) {}

  add(stamp: number, value: number): void {
    if (stamp - this.stamp > this.longestWait) {
      // If such waits go on, the sketch has slowed down: they soon stop counting as pauses.
      this.usualWait = Math.max(1.5 * this.usualWait, this.smooths ? (stamp - this.stamp) / 8 : 0)
      this.pause()
    }
    const wait = stamp - this.stamp
    this.tiedShare += 0.05 * ((wait <= 0 ? 1 : 0) - this.tiedShare)
    if (wait > 0) this.usualWait += (wait - this.usualWait) * (this.usualWait === 0 ? 1 : 0.1)
    if (!(wait <= 0)) this.stamp = stamp
    if (!this.opening && wait > 0) return this.advance(wait, value)
    this.held.push(value)
    if (this.opening) this.addToOpening(this.opening, wait)
    if (this.held.length >= MAX_HELD) this.drain()
  }

  /** What follows does not continue these samples. */
  pause(): void {
    this.drain()
    this.flush()
    this.writer.pause()
    this.opening = []
    this.stamp = NaN
  }

  flush(): void {
    const { count } = this
    this.count = 0
    if (count > 0) this.writer.appendTimed(this.times.subarray(0, count), this.values.subarray(0, count))
  }

  private get smooths(): boolean {
    return this.ofArrival || this.tiedShare > COARSE_SHARE
  }

  private get longestWait(): number {
    if (this.usualWait === 0) return Infinity
    if (!this.smooths) return Math.max(MIN_EXACT_PAUSE_SECONDS, PAUSE_STEPS * this.usualWait)
    return MIN_PAUSE_SECONDS + 3 * Math.max(this.held.length * this.steering.period, this.usualWait)
  }

  private addToOpening(stamps: number[], wait: number): void {
    stamps.push(this.stamp)
    if (wait <= 0) return
    const second = stamps.find((stamp) => stamp > stamps[0]) ?? this.stamp
    const isKnownFine = this.steering.period > 0 && this.tiedShare <= COARSE_SHARE
    if (isKnownFine || this.stamp - second > (this.isBursty(stamps) ? OPENING_SECONDS : 0)) this.endOpening(stamps)
  }

  private isBursty(stamps: readonly number[]): boolean {
    const closest = this.ofArrival ? BURST_SECONDS : 0
    return stamps.some((stamp, at) => stamp - stamps[at - 1] <= closest)
  }

  private endOpening(stamps: readonly number[]): void {
    const { steering } = this
    const last = stamps.indexOf(this.stamp)
    // The samples with the first stamp may be only some of those that had it.
    const second = stamps.findIndex((stamp) => stamp > stamps[0])
    const first = second > 0 && second < last ? second : 0
    steering.restart(stamps[first])
    if (last > first) steering.next(this.stamp, Infinity, last - first, stamps[first])
    const isBursty = this.isBursty(stamps)
    if (isBursty && steering.period === 0 && stamps.length > 2)
      this.writer.distrust('The time that the lines give stands still. State the sample rate (--rate).')
    const period = steering.period || (stamps.length > 2 ? 1 : 0)
    this.held.forEach((value, at) => this.write(isBursty ? this.stamp + (at - last) * period : stamps[at], value))
    this.held = []
    this.opening = null
  }

  /** For a sample with a new stamp, and those that waited for it. */
  private advance(wait: number, value: number): void {
    const { held, lastTime, steering } = this
    const count = held.length + 1
    const steered = steering.next(this.stamp, wait, count, lastTime)
    const end = this.smooths ? steered : this.stamp
    if (count > 1) {
      const step = Math.min((end - lastTime) / count, this.smooths ? Infinity : steering.period)
      held.forEach((earlier, at) => this.write(lastTime + (at + 1) * step, earlier))
      this.held = []
    }
    this.write(end, value)
  }

  private drain(): void {
    if (this.opening?.length) this.endOpening(this.opening)
    for (const value of this.held.splice(0)) this.write(this.lastTime + (this.steering.period || 1), value)
  }

  private write(time: number, value: number): void {
    this.lastTime = Math.max(time, this.lastTime)
    this.times[this.count] = this.lastTime
    this.values[this.count] = value
    if (++this.count === WRITTEN_AT_ONCE) this.flush()
  }
}

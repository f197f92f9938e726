import type { Channel } from './channel'

// Less than this is the delay of the link, not a difference between the clocks.
const SAME_CLOCK_SECONDS = 0.05

/** Finds moments of the computer's clock among one source's samples, which drift or a backlog sets apart from it. */
export class SampleAxis {
  /** The time of the last sample before the link last broke. */
  brokeAfter = -Infinity
  private count = 0
  /** When samples last arrived. */
  private arrival = NaN
  /** The link has opened since then. */
  private reopened = false

  constructor(
    private readonly sourceId: string,
    /** All channels of the session. */
    private readonly channels: readonly Channel[],
  ) {}

  /** Call it after each chunk is decoded. */
  noteArrival(time: number): void {
    const count = this.countSamples()
    if (count > this.count) {
      this.arrival = time
      this.reopened = false
    }
    this.count = count
  }

  /** Gives the place of a change of the link. Call it once the decoder has passed on what it held. */
  noteLink(time: number, isOpen: boolean): number {
    if (isOpen) this.reopened = true
    else {
      this.count = this.countSamples()
      this.brokeAfter = this.lastTimeOf(this.channels.filter(({ sourceId }) => sourceId === this.sourceId))
    }
    return this.placeOf(time)
  }

  /** For a moment since the latest bytes. */
  placeOf(time: number): number {
    // As in `resumeTime`, samples keep a lead across a break, and make up a lag.
    const lag = this.reopened ? Math.min(0, this.lag) : this.lag
    return lag === 0 ? time : Math.max(time, this.arrival) - lag
  }

  /** For something in the chunk that is being decoded. */
  placeInChunk(arrival: number): number {
    return this.countSamples() > this.count ? arrival - this.lagAt(arrival) : this.placeOf(arrival)
  }

  private get lag(): number {
    return this.lagAt(this.arrival)
  }

  private lagAt(arrival: number): number {
    const lag = arrival - this.lastTimeOf(this.channels.filter((channel) => this.isSignal(channel)))
    return Number.isFinite(lag) && Math.abs(lag) > SAME_CLOCK_SECONDS ? lag : 0
  }

  private isSignal(channel: Channel): boolean {
    return channel.sourceId === this.sourceId && !channel.computed && !channel.spec.minor && !channel.untimed
  }

  private countSamples(): number {
    let count = 0
    for (const channel of this.channels) if (this.isSignal(channel)) count += channel.length
    return count
  }

  private lastTimeOf(channels: readonly Channel[]): number {
    return Math.max(...channels.filter(({ length }) => length > 0).map(({ lastTime }) => lastTime))
  }
}

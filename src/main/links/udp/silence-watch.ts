const MIN_SECONDS = 1.5
const MISSED_ROUNDS = 3
// Datagrams closer than this belong to one burst, and a burst this long is a stream.
const BURST_STEP_SECONDS = 0.3
const STREAM_SECONDS = 1

/** Tells a sender that has stopped from one that is slow. UDP has no other sign of a lost link. */
export class SilenceWatch {
  private heardAt = NaN
  private burstStart = NaN
  /** The wait between a slow sender's bursts. */
  private round = 0

  hear(time: number): void {
    const step = time - this.heardAt
    this.heardAt = time
    if (!(step < BURST_STEP_SECONDS)) [this.round, this.burstStart] = [step || 0, time]
    else if (time - this.burstStart > STREAM_SECONDS) this.round = 0
  }

  /** False until it has sent something. */
  hasStopped(time: number): boolean {
    return time - this.heardAt > Math.max(MIN_SECONDS, MISSED_ROUNDS * this.round)
  }
}

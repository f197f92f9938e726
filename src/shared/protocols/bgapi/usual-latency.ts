const LEAST_RUN = 8
const WEIGHT = 1 / 8
// Logs give times to the millisecond.
const LEAST_SPREAD_SECONDS = 0.001

/** How soon a command has been answered while its host waited for each response. */
export class UsualLatency {
  private run = 0
  private mean = 0
  private deviation = 0

  add(seconds: number): void {
    if (!(seconds >= 0)) return this.forget()
    if (this.run++ === 0) [this.mean, this.deviation] = [seconds, seconds / 4]
    this.deviation += WEIGHT * (Math.abs(seconds - this.mean) - this.deviation)
    this.mean += WEIGHT * (seconds - this.mean)
  }

  forget(): void {
    this.run = 0
  }

  /** Whether a response that comes so long after each of two commands is clearly that of the later one. */
  pointsToLater(afterEarlier: number, afterLater: number): boolean {
    const spread = Math.max(3 * this.deviation, this.mean / 4, LEAST_SPREAD_SECONDS)
    return this.run >= LEAST_RUN && Math.abs(afterLater - this.mean) <= spread && afterEarlier - this.mean > 2 * spread
  }
}

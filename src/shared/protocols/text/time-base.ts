// The spacing within the first burst, before anything is known about the rate.
const FIRST_PERIOD_SECONDS = 1e-4
const RATE_WINDOW_SECONDS = 10
const MAX_SETTLING_SECONDS = 2
export const MIN_PAUSE_SECONDS = 0.5

/** Tracks the mean rate of samples that arrive in bursts, and adjusts their times gradually towards the arrival times. */
export class Steering {
  period = 0
  private samples = 0
  private start = 0
  /** Two reference points, replaced in turn, that make a sliding window. */
  private older = { time: 0, samples: 0 }
  private newer = this.older

  restart(time: number): void {
    this.start = time
    this.older = this.newer = { time, samples: this.samples }
  }

  /** The time for the last of `count` samples. Their burst came at `time`, `wait` after the one that ended at `from`. */
  next(time: number, wait: number, count: number, from: number): number {
    this.samples += count
    this.period = Math.max(0, time - this.older.time) / (this.samples - this.older.samples)
    if (time - this.newer.time > RATE_WINDOW_SECONDS / 2)
      [this.older, this.newer] = [this.newer, { time, samples: this.samples }]
    const expected = count * this.period
    const settling = Math.min(MAX_SETTLING_SECONDS, (time - this.start) / 4)
    const pull = wait < settling ? Math.max(0, wait) / settling : 1
    return from + Math.max(expected + pull * (time - from - expected), expected / 4, count * 1e-7)
  }
}

/** Gives times to rounds that have only an arrival time. USB delivers them in bursts, which this spreads out. */
export class SmoothedArrival {
  private readonly steering = new Steering()
  private running = false
  private lastTime = -Infinity
  private lastArrival = NaN
  private burstSeconds = 0

  /** Fills `times` for rounds that arrived together, and gives whether they follow a pause. */
  assign(arrival: number, times: Float64Array): boolean {
    const { period } = this.steering
    const count = times.length
    const wait = arrival - this.lastArrival
    if (period > 0 && wait > MIN_PAUSE_SECONDS + 3 * Math.max(count * period, this.burstSeconds)) {
      // If such waits go on, the sketch has slowed down: they soon stop counting as pauses.
      this.burstSeconds = Math.max(2 * this.burstSeconds, wait / 8)
      this.interrupt()
    }
    const paused = !this.running
    const [from, to] = paused ? this.restart(arrival, count) : this.steer(arrival, wait, count)
    for (let at = 0; at < count; at++) times[at] = from + ((to - from) * (at + 1)) / count
    this.lastTime = to
    this.lastArrival = arrival
    return paused
  }

  interrupt(): void {
    this.running = false
  }

  private restart(arrival: number, count: number): [number, number] {
    this.running = true
    this.steering.restart(arrival)
    const seconds = count * (this.steering.period || FIRST_PERIOD_SECONDS)
    const from = Math.max(this.lastTime, arrival - seconds)
    return [from, from + seconds]
  }

  private steer(arrival: number, wait: number, count: number): [number, number] {
    this.burstSeconds = Math.max(wait, 0.9 * this.burstSeconds)
    return [this.lastTime, this.steering.next(arrival, wait, count, this.lastTime)]
  }
}

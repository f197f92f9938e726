// A strap reports a beat within about a second, and the first beat's time is unsure by as much.
const MAX_LAG_SECONDS = 2

export interface PlacedBeats {
  readonly times: number[]
  /** In milliseconds. NaN marks where beats are missing, so that no difference is taken across it. */
  readonly intervals: number[]
}

/** Gives beats their times by adding up RR intervals. Arrival times only start the sum, and show missing beats. */
export class BeatClock {
  private lastBeat: number | null = null
  private broken = false

  /** The next interval does not follow on the last. */
  interrupt(): void {
    this.broken = true
  }

  /** `intervals` came together, oldest first; a NaN is an unusable one. `arrival` is NaN in a log without times. */
  place(intervals: readonly number[], arrival: number): PlacedBeats {
    const placed: PlacedBeats = { times: [], intervals: [] }
    let ahead = intervals.reduce((total, ms) => total + (ms || 0) / 1000, 0)
    for (const ms of intervals) {
      if (Number.isNaN(ms)) {
        this.interrupt()
        continue
      }
      ahead -= ms / 1000
      const latest = arrival - ahead || 0
      let time = this.lastBeat === null ? Math.max(0, latest) : this.lastBeat + ms / 1000
      if (this.lastBeat !== null && (this.broken || latest - time > MAX_LAG_SECONDS)) {
        time = Math.max(time, latest)
        placed.times.push((this.lastBeat + time) / 2)
        placed.intervals.push(NaN)
      }
      placed.times.push(time)
      placed.intervals.push(ms)
      this.lastBeat = time
      this.broken = false
    }
    return placed
  }
}

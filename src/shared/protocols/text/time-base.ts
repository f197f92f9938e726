import { resumeTime } from '../decoder'
import type { TextSettings } from './settings'

/** Gives times to frames, for lines that come at no stated rate. */
export interface TimeBase {
  /** Fills `times` for frames that arrived together, and gives the frames that follow a pause. */
  assign(arrival: number, stamps: Float64Array, times: Float64Array): number[]
  interrupt(): void
}

// The spacing of the very first lump, before anything is known about the rate.
const FIRST_PERIOD_SECONDS = 1e-4
const RATE_WINDOW_SECONDS = 10
const MAX_SETTLING_SECONDS = 2
const MIN_PAUSE_SECONDS = 0.5

/** USB delivers lines in lumps. This spreads them at their mean rate, and steers gently towards their arrival. */
export class SmoothedArrival implements TimeBase {
  private lastTime = -Infinity
  private lastArrival = NaN
  private lumpSeconds = 0
  private period = 0
  private frames = 0
  /** The start of the stretch, then two marks that leapfrog to make a sliding window. */
  private marks: { arrival: number; frames: number }[] = []

  assign(arrival: number, _stamps: Float64Array, times: Float64Array): number[] {
    const count = times.length
    const wait = arrival - this.lastArrival
    if (this.period > 0 && wait > MIN_PAUSE_SECONDS + 3 * Math.max(count * this.period, this.lumpSeconds)) {
      // If such waits go on, the sketch has slowed down: they soon stop counting as pauses.
      this.lumpSeconds = Math.max(2 * this.lumpSeconds, wait / 8)
      this.interrupt()
    }
    const paused = this.marks.length === 0
    this.frames += count
    const [from, to] = paused ? this.restart(arrival, count) : this.steer(arrival, wait, count)
    for (let at = 0; at < count; at++) times[at] = from + ((to - from) * (at + 1)) / count
    this.lastTime = to
    this.lastArrival = arrival
    return paused ? [0] : []
  }

  interrupt(): void {
    this.marks = []
  }

  private restart(arrival: number, count: number): [number, number] {
    const mark = { arrival, frames: this.frames }
    this.marks = [mark, mark, mark]
    const seconds = count * (this.period || FIRST_PERIOD_SECONDS)
    const from = Math.max(this.lastTime, arrival - seconds)
    return [from, from + seconds]
  }

  private steer(arrival: number, wait: number, count: number): [number, number] {
    const [start, older, newer] = this.marks
    this.period = Math.max(0, arrival - older.arrival) / (this.frames - older.frames)
    this.lumpSeconds = Math.max(wait, 0.9 * this.lumpSeconds)
    if (arrival - newer.arrival > RATE_WINDOW_SECONDS / 2) this.marks = [start, newer, { arrival, frames: this.frames }]
    const expected = count * this.period
    const settling = Math.min(MAX_SETTLING_SECONDS, (arrival - start.arrival) / 4)
    const pull = wait < settling ? Math.max(0, wait) / settling : 1
    const seconds = expected + pull * (arrival - this.lastTime - expected)
    return [this.lastTime, this.lastTime + Math.max(seconds, expected / 4, count * 1e-7)]
  }
}

const UNITS_PER_SECOND = { s: 1, ms: 1e3, us: 1e6 }
const MIN_STAMP_PAUSE_SECONDS = 0.25
const PAUSE_STEPS = 20

/** Time from a column that the sketch prints, which starts again when the board resets. */
export class TimeColumn implements TimeBase {
  private readonly perSecond: number
  private readonly isStep: boolean
  private anchor: { stamp: number; time: number } | null = null
  private lastStamp = 0
  private lastTime = -Infinity
  private lastArrival = NaN
  private usualStep = 0

  constructor(unit: TextSettings['timeUnit']) {
    this.isStep = unit.startsWith('step-')
    this.perSecond = UNITS_PER_SECOND[unit.replace('step-', '') as keyof typeof UNITS_PER_SECOND]
  }

  assign(arrival: number, stamps: Float64Array, times: Float64Array): number[] {
    const pauses: number[] = []
    for (let at = 0; at < times.length; at++) {
      const given = this.isStep ? this.lastStamp + stamps[at] : stamps[at]
      const stamp = Number.isNaN(given) ? this.lastStamp + this.usualStep : given
      const step = stamp - this.lastStamp
      // A frame with no stamp was placed by the usual step, so a small step back is no reset.
      if (!this.anchor || step < -PAUSE_STEPS * this.usualStep) {
        this.anchor = { stamp, time: Math.max(resumeTime(this.lastTime, this.lastArrival, arrival), this.lastTime) }
        pauses.push(at)
      } else if (
        this.usualStep > 0 &&
        step > Math.max(MIN_STAMP_PAUSE_SECONDS * this.perSecond, PAUSE_STEPS * this.usualStep)
      ) {
        this.usualStep *= 1.5
        pauses.push(at)
      } else if (step > 0) {
        this.usualStep += (step - this.usualStep) * (this.usualStep === 0 ? 1 : 0.1)
      }
      this.lastStamp = stamp
      times[at] = this.lastTime = this.anchor.time + (stamp - this.anchor.stamp) / this.perSecond
    }
    this.lastArrival = arrival
    return pauses
  }

  interrupt(): void {
    this.anchor = null
  }
}

import { resumeTime, type Sink } from '../decoder'
import { clockUnitOf, epochUnit, UNITS_PER_SECOND } from './clock-columns'
import type { TimeUnit } from './settings'

// Tasks that share a log print a little out of order. A longer step back is a restart.
const JITTER_STEPS = 20
const MAX_JITTER_SECONDS = 0.25
const STANDSTILL_SECONDS = 2.5
const MIN_RESTARTS_TO_DISTRUST = 5
const MIN_STAMPS_PER_RESTART = 10

interface Anchor {
  readonly stamp: number
  readonly time: number
}

/** Puts the times that a board prints on the session's axis. They start again when the board resets. */
export class StampAxis {
  /** The stamp that was placed last does not continue those before it. */
  restarted = false
  /** The milliseconds since 1970 at time 0, if the stamps count from there. */
  epochMs: number | null = null
  /** Why the stamps cannot be a clock's. */
  fault: string | null = null
  private readonly perSecond: number
  private readonly isStep: boolean
  private anchor: Anchor | null = null
  /** What held before the latest stamp, if that one jumped back: it may only have lost a digit. */
  private beforeJump: { anchor: Anchor; stamp: number } | null = null
  private lastStamp = 0
  private missing = 0
  private lastTime = -Infinity
  private lastArrival = NaN
  private usualStep = 0
  private standsStill = false
  private stamps = 0
  private restarts = 0

  constructor(
    private readonly unit: TimeUnit,
    private readonly sink: Sink,
  ) {
    this.isStep = unit.startsWith('step-')
    this.perSecond = UNITS_PER_SECOND[clockUnitOf(unit)]
  }

  /** `given` is NaN for a round with no stamp. `slack` is how far back it may lie, as the points of a batch do. */
  place(given: number, arrival: number, slack = 0): number {
    this.restarted = false
    if (this.standsStill) return Math.max(arrival, this.lastTime)
    const isMissing = Number.isNaN(given)
    if (isMissing && !this.anchor) return Math.max(resumeTime(this.lastTime, this.lastArrival, arrival), this.lastTime)
    this.missing = isMissing ? this.missing + 1 : 0
    if (isMissing && this.isStep) this.lastStamp += this.usualStep
    else if (!isMissing) this.follow(this.isStep ? this.lastStamp + given : given, arrival, slack)
    const stamp = this.lastStamp + (this.isStep ? 0 : this.missing * this.usualStep)
    const anchor = this.anchor ?? { stamp, time: 0 }
    if (this.usualStep === 0 && arrival - anchor.time > STANDSTILL_SECONDS && this.stamps > 2) {
      this.standsStill = true
      this.sink.warn('The time that the lines give stands still, so their arrival is used instead.')
    }
    const time = anchor.time + (stamp - anchor.stamp) / this.perSecond
    this.lastTime = Math.max(time, this.lastTime)
    this.lastArrival = arrival
    return time
  }

  /** The time of a line with no stamp to go by; null before the first stamp. */
  timeAt(arrival: number): number | null {
    return this.anchor ? this.lastTime + (Math.max(0, arrival - this.lastArrival) || 0) : null
  }

  interrupt(): void {
    this.anchor = this.beforeJump = null
  }

  private follow(stamp: number, arrival: number, slack: number): void {
    const { anchor, beforeJump } = this
    const step = stamp - this.lastStamp
    const jitter = Math.min(JITTER_STEPS * this.usualStep, MAX_JITTER_SECONDS * this.perSecond)
    this.beforeJump = null
    this.stamps++
    if (beforeJump && stamp >= beforeJump.stamp && stamp - beforeJump.stamp <= JITTER_STEPS * this.usualStep) {
      this.anchor = beforeJump.anchor
    } else if (!anchor || step < -(jitter + slack)) {
      if (anchor) this.noteJump(anchor)
      this.anchor = { stamp, time: Math.max(resumeTime(this.lastTime, this.lastArrival, arrival), this.lastTime) }
      this.restarted = true
      if (this.stamps === 1 && epochUnit(stamp) === this.unit)
        this.epochMs = (stamp / this.perSecond - this.anchor.time) * 1000
    } else if (step > 0) {
      const usual = this.usualStep
      this.usualStep = usual === 0 ? step : usual + 0.1 * (Math.min(step, JITTER_STEPS * usual) - usual)
    }
    this.lastStamp = stamp
  }

  private noteJump(anchor: Anchor): void {
    this.beforeJump = { anchor, stamp: this.lastStamp }
    this.sink.warn('The time that the lines give jumps back, as when a board restarts. The samples go on after a gap.')
    if (++this.restarts >= MIN_RESTARTS_TO_DISTRUST && this.stamps < MIN_STAMPS_PER_RESTART * this.restarts)
      this.fault = 'The time that the lines give keeps jumping back. State the sample rate (--rate).'
  }
}

import type { Clock } from '@main/system/clock'

interface Timer {
  due: number
  period: number | null
  action: () => void
}

/** A clock that moves only when told to, so that minutes of acquisition take milliseconds. */
export class ManualClock implements Clock {
  private time = 0
  private readonly timers = new Set<Timer>()

  now = () => this.time
  after = (seconds: number, action: () => void) => this.add({ due: this.time + seconds, period: null, action })
  every = (seconds: number, action: () => void) => this.add({ due: this.time + seconds, period: seconds, action })

  /** Runs the timers that fall due, and lets promises settle after each. */
  async advance(seconds: number) {
    const end = this.time + seconds
    for (;;) {
      let next: Timer | undefined
      for (const timer of this.timers) if (timer.due <= end + 1e-9 && timer.due < (next?.due ?? Infinity)) next = timer
      if (!next) break
      this.time = Math.max(this.time, next.due)
      if (next.period === null) this.timers.delete(next)
      else next.due += next.period
      next.action()
      await new Promise(setImmediate)
    }
    this.time = Math.max(this.time, end)
  }

  private add(timer: Timer) {
    this.timers.add(timer)
    return () => void this.timers.delete(timer)
  }
}

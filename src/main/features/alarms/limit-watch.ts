import type { AlarmCondition, AlarmLimits } from '@shared/api/alarms'

export interface Measured {
  readonly value: number
  readonly error?: number
}

// Rates need some beats or breaths before they have a first value, and that is no loss of signal.
const START_UP_SECONDS = 30
const ERROR_WEIGHT = { sure: 1, possible: -1, none: 0 } as const

/** Decides from a value over time whether an alarm is raised. It has no clock of its own. */
export class LimitWatch {
  raised: AlarmCondition | null = null
  private startedAt: number | null = null
  private hasHadValue = false
  /** Since when the value has disagreed with `raised`. */
  private differsSince: number | null = null

  get phase(): 'starting' | 'normal' | 'pending' | 'raised' {
    if (this.raised) return 'raised'
    if (!this.hasHadValue) return 'starting'
    return this.differsSince === null ? 'normal' : 'pending'
  }

  update(now: number, measured: Measured | null, limits: AlarmLimits): void {
    this.startedAt ??= now
    this.hasHadValue ||= measured !== null
    if (!this.hasHadValue && now - this.startedAt < START_UP_SECONDS) return
    const condition = measured ? this.breach(measured, limits) : 'lost'
    // One timer for all conditions, so that a value that flickers between too high and lost still raises one.
    if (condition !== null && condition !== this.raised) {
      this.differsSince ??= now
      if (now - this.differsSince < limits.delaySeconds) return
    }
    this.raised = condition
    this.differsSince = null
  }

  private breach({ value, error = 0 }: Measured, limits: AlarmLimits): 'low' | 'high' | null {
    const { low, high, allowance, hysteresis } = limits
    const allowed = error * ERROR_WEIGHT[allowance]
    // A value that has only become less certain is no reason to end an alarm.
    const margin = (side: AlarmCondition): number =>
      this.raised === side ? Math.min(0, allowed) - hysteresis : allowed
    if (high !== null && value > high + margin('high')) return 'high'
    return low !== null && value < low - margin('low') ? 'low' : null
  }
}

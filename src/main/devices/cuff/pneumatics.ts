import { clamp } from '@shared/util/clamp'
import type { Controls } from './controls'

const SETTLING_SECONDS = 0.1
const LEAK_STATED_AT = 250
const PUMP_RATE = 40
const DUMP_SECONDS = 0.6
const DUMP_BELOW = 40
const REST_SECONDS = 15
const FILLED = 25
/** A monitor measures down to this far below diastolic, and from there up. */
const BELOW_DIASTOLIC = 15
const STEP_SECONDS = 0.025
/** Air that has expanded warms up again, and so gives back this share of a step. */
const CREEP = 0.04
const CREEP_SECONDS = 0.5

/** The true pressure in the rig, in mmHg: the pump, the valve and the leak. */
export class Pneumatics {
  pressure = 0
  private setting = ''
  private phase: 'fill' | 'sealed' | 'bleed' | 'dump' = 'dump'
  private restLeft = 0
  private step = { from: 0, size: 0, age: 0 }

  advance(seconds: number, controls: Controls): void {
    const { mode, pressure: target } = controls
    const onArm = mode !== 'hold' && mode !== 'sealed'
    const setting = onArm ? mode : `${mode} ${target}`
    if (setting !== this.setting) [this.setting, this.phase, this.restLeft] = [setting, onArm ? 'dump' : 'fill', 1]
    if (onArm) return this.measure(seconds, controls)
    if (this.phase === 'sealed') return this.approach(0, seconds, (60 * LEAK_STATED_AT) / controls.leak)
    this.approach(target, seconds, SETTLING_SECONDS)
    if (mode === 'sealed' && Math.abs(this.pressure - target) < 0.01) this.phase = 'sealed'
  }

  /** One measurement after another, as a monitor makes them. */
  private measure(seconds: number, controls: Controls): void {
    const { mode, inflateTo, rampRate, diastolic } = controls
    const lowest = Math.min(DUMP_BELOW, diastolic - BELOW_DIASTOLIC)
    if (this.phase === 'fill') {
      this.pressure +=
        seconds * (mode === 'inflation' && this.pressure > Math.min(FILLED, lowest) ? rampRate : PUMP_RATE)
      if (this.pressure >= inflateTo) this.phase = mode === 'inflation' ? 'dump' : 'bleed'
      this.restLeft = REST_SECONDS
      this.step = { from: this.pressure, size: 0, age: 0 }
    } else if (this.phase === 'bleed' && mode === 'steps') {
      this.stepDown(seconds, controls, lowest)
    } else if (this.phase === 'bleed') {
      this.pressure -= seconds * rampRate
      if (this.pressure <= lowest) this.phase = 'dump'
    } else {
      this.approach(0, seconds, DUMP_SECONDS)
      if (this.pressure < 2 && (this.restLeft -= seconds) <= 0) this.phase = 'fill'
    }
  }

  /** The valve opens by the clock, wherever the beat is. */
  private stepDown(seconds: number, { stepSize, stepBeats, heartRate }: Controls, lowest: number): void {
    const { from, size } = this.step
    const age = (this.step.age += seconds)
    this.pressure = from - size * (1 - Math.exp(-age / STEP_SECONDS)) * (1 + CREEP * Math.exp(-age / CREEP_SECONDS))
    if (age < 4 * STEP_SECONDS + (stepBeats * 60) / heartRate) return
    if (this.pressure <= Math.max(lowest, stepSize)) this.phase = 'dump'
    else this.step = { from: this.pressure, size: stepSize, age: 0 }
  }

  private approach(target: number, seconds: number, timeConstant: number): void {
    this.pressure += (target - this.pressure) * clamp(1 - Math.exp(-seconds / timeConstant), 0, 1)
  }
}

import { clamp } from '@shared/util/clamp'
import type { Controls } from './controls'

const SETTLING_SECONDS = 0.1
const LEAK_STATED_AT = 250
const PUMP_RATE = 40
const DUMP_SECONDS = 0.6
const DUMP_BELOW = 40
const REST_SECONDS = 15

/** The true pressure in the rig, in mmHg: the pump, the valve and the leak. */
export class Pneumatics {
  pressure = 0
  private setting = ''
  private phase: 'fill' | 'sealed' | 'bleed' | 'dump' = 'dump'
  private restLeft = 0

  advance(seconds: number, controls: Controls): void {
    const { mode, pressure: target } = controls
    const onArm = mode === 'deflation' || mode === 'inflation'
    const setting = onArm ? mode : `${mode} ${target}`
    if (setting !== this.setting) [this.setting, this.phase, this.restLeft] = [setting, onArm ? 'dump' : 'fill', 1]
    if (onArm) return this.measure(seconds, controls)
    if (this.phase === 'sealed') return this.approach(0, seconds, (60 * LEAK_STATED_AT) / controls.leak)
    this.approach(target, seconds, SETTLING_SECONDS)
    if (mode === 'sealed' && Math.abs(this.pressure - target) < 0.01) this.phase = 'sealed'
  }

  /** One measurement after another, as a monitor makes them. */
  private measure(seconds: number, { mode, inflateTo, rampRate }: Controls): void {
    if (this.phase === 'fill') {
      this.pressure += seconds * (mode === 'inflation' && this.pressure > 25 ? rampRate : PUMP_RATE)
      if (this.pressure >= inflateTo) this.phase = mode === 'inflation' ? 'dump' : 'bleed'
      this.restLeft = REST_SECONDS
    } else if (this.phase === 'bleed') {
      this.pressure -= seconds * rampRate
      if (this.pressure <= DUMP_BELOW) this.phase = 'dump'
    } else {
      this.approach(0, seconds, DUMP_SECONDS)
      if (this.pressure < 2 && (this.restLeft -= seconds) <= 0) this.phase = 'fill'
    }
  }

  private approach(target: number, seconds: number, timeConstant: number): void {
    this.pressure += (target - this.pressure) * clamp(1 - Math.exp(-seconds / timeConstant), 0, 1)
  }
}

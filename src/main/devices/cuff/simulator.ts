import type { CuffSettings } from '@shared/protocols/cuff/decoder'
import { encodeUtf8 } from '@shared/util/bytes'
import { clamp } from '@shared/util/clamp'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { Body } from '../physiology'
import { SamplePacer } from '../sample-pacer'
import type { Controls } from './controls'
import { Manifold } from './manifold'
import { Pneumatics } from './pneumatics'

export const DEFAULT_RATE = 100
const MAX_RATE = 10_240
const ADC_END = 2 ** 20
const COUNTS_PER_MMHG = 2000
const FULL_SCALE = 300

/** The pulse's size at a cuff pressure, from 0 to 1: half at systolic, and 0.7 at diastolic. */
function envelopeAt(pressure: number, { systolic, diastolic }: Controls): number {
  const width = Math.max(10, systolic - diastolic)
  const above = pressure - (diastolic + width / 3)
  return above > 0 ? 0.5 ** ((above / ((2 * width) / 3)) ** 2) : 0.7 ** ((above / (width / 3)) ** 2)
}

/** A simulated pressure rig: a bridge sensor with its errors, on a 21-bit converter. */
export class RigSimulator implements Simulator {
  private readonly body: Body
  private readonly manifold: Manifold
  private readonly pacer = new SamplePacer()
  private readonly air = new Pneumatics()
  /** From -1 after a rise to 1 after a fall. */
  private lag = 0
  private jolt = { height: 0, target: 0 }
  private unsent = '\r\n'

  constructor(private readonly context: SimulatorContext<CuffSettings, Controls>) {
    this.body = new Body(context.random)
    this.manifold = new Manifold(context.random)
  }

  receive(bytes: Uint8Array): void {
    this.manifold.receive(bytes)
  }

  advance(seconds: number): void {
    const { settings, wire } = this.context
    const controls = this.context.controls()
    const rate = Math.min(settings.rate ?? DEFAULT_RATE, MAX_RATE)
    this.pacer.advance(seconds, rate, (time) => {
      const counts = this.convert(this.sense(this.pressureAt(time, 1 / rate, controls), controls), controls)
      if (controls.fault !== 'stalled') this.unsent += this.manifold.print(time, counts, this.air.pressure, controls)
    })
    wire.send(encodeUtf8(this.unsent))
    this.unsent = ''
  }

  private pressureAt(time: number, step: number, controls: Controls): number {
    const { air, body, jolt } = this
    const before = air.pressure
    air.advance(step, controls)
    this.lag = clamp(this.lag - (air.pressure - before) / 10, -1, 1)
    body.heartRate = controls.heartRate
    const pulse = body.pulse(time) * controls.pulseSize * envelopeAt(air.pressure, controls)
    if (controls.mode === 'hold' || controls.mode === 'sealed') return air.pressure
    const { random } = this.context
    if (random.chance(3 * step)) jolt.target = controls.fault === 'movement' ? 5 * random.gaussian() : 0
    jolt.height += (jolt.target - jolt.height) * Math.min(1, 8 * step)
    return air.pressure + pulse + jolt.height
  }

  private sense(applied: number, { fault, offset, gainError, bow, hysteresis, noise }: Controls): number {
    const pressure = fault === 'blocked' ? 0 : applied
    const share = pressure / FULL_SCALE
    // Bow and hysteresis are largest at half scale, and vanish at both ends.
    const bulge = 4 * share * (1 - share) * (bow + (this.lag * hysteresis) / 2)
    return (pressure + bulge) * (1 + gainError / 100) + offset + noise * this.context.random.gaussian()
  }

  private convert(sensed: number, { fault }: Controls): number {
    const amplifier = fault === 'reversed' ? -1 : fault === 'clipped' ? 2 : 1
    return clamp(Math.round(sensed * amplifier * COUNTS_PER_MMHG), -ADC_END, ADC_END - 1)
  }
}

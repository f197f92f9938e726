import { z } from 'zod'
import { wordOf } from '@shared/protocols/ppg-monitor/ds1822'
import type { MonitorSettings } from '@shared/protocols/ppg-monitor/settings'
import { encodeUtf8 } from '@shared/util/bytes'
import { clamp } from '@shared/util/clamp'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { Body } from '../physiology'
import { SamplePacer } from '../sample-pacer'

export const controls = z.object({
  front: z
    .enum(['red-ir', 'ppg'])
    .default('red-ir')
    .meta({ title: 'Sensor', labels: { 'red-ir': 'red and infrared, 18 bits', ppg: 'one LED, 10 bits' } }),
  heartRate: z.number().min(30).max(220).default(72).meta({ title: 'Pulse rate', unit: '/min' }),
  spo2: z.number().min(60).max(100).default(97).meta({ title: 'SpO2', unit: '%' }),
  temperature: z.number().min(-55).max(125).default(23.4).meta({ title: 'Temperature', unit: '°C' }),
  depth: z.number().min(0.1).max(5).default(2).meta({ title: 'Pulse depth', unit: '%' }),
  noise: z.number().min(0).max(500).default(1).meta({ title: 'Noise', unit: 'counts' }),
  finger: z.boolean().default(true).meta({ title: 'Finger on the sensor' }),
})

export const SIMULATED_RATE = 100
const MAX_RATE = 10_000
// Counts with a finger on the sensor, and of stray light without one.
const [RED_LEVEL, INFRARED_LEVEL, STRAY_LEVEL] = [118_000, 131_000, 900]
// Breathing moves the level by this share.
const BREATH_SWING = 0.003
// The one-LED board amplifies the pulse about mid-scale: counts for each percent of depth.
const AMPLIFIED_COUNTS = 60

/** Simulates a finger clip and a thermometer. More blood passes less light, so red and infrared pulses point downwards. */
export class MonitorSimulator implements Simulator {
  private readonly body: Body
  private readonly pacer = new SamplePacer()
  private unsent = '\r\n'

  constructor(private readonly context: SimulatorContext<MonitorSettings, z.infer<typeof controls>>) {
    this.body = new Body(context.random)
  }

  advance(seconds: number): void {
    const rate = Math.min(this.context.settings.rate ?? SIMULATED_RATE, MAX_RATE)
    this.pacer.advance(seconds, rate, (time) => (this.unsent += `${this.light(time)},temp:${this.temperature()}\r\n`))
    this.context.wire.send(encodeUtf8(this.unsent))
    this.unsent = ''
  }

  private light(time: number): string {
    const { front, heartRate, spo2, depth, noise, finger } = this.context.controls()
    this.body.heartRate = heartRate
    const swing = 1 + BREATH_SWING * this.body.breath(time)
    const pulse = depth * this.body.pulse(time)
    const counts = (level: number, most: number): number =>
      clamp(Math.round(level + noise * this.context.random.gaussian()), 0, most)
    if (front === 'ppg') return `ppg:${counts(finger ? 480 * swing + AMPLIFIED_COUNTS * pulse : 512, 1023)}`
    const through = (level: number, share: number): number =>
      counts(finger ? level * swing * Math.exp((-share * pulse) / 100) : STRAY_LEVEL, 2 ** 18 - 1)
    // The ratio that the textbook line, 110 - 25 R, reads as this saturation.
    return `red:${through(RED_LEVEL, (110 - spo2) / 25)},ir:${through(INFRARED_LEVEL, 1)}`
  }

  private temperature(): string {
    const { temperature } = this.context.controls()
    return this.context.settings.temperatureForm === 'ds1822' ? String(wordOf(temperature)) : temperature.toFixed(1)
  }
}

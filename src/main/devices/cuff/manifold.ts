import { z } from 'zod'
import { type Line, valueOn } from '@shared/analysis/linear-fit'
import { decodeUtf8 } from '@shared/util/bytes'
import type { Random } from '@shared/util/random'

const GAUGE_SECONDS = 0.5
const GAUGE_LAG = 1
const FULL_SCALE = 300
const BAD_BOW = 5
const LONGEST_COMMAND = 200

export const manifoldControls = {
  sensors: z.int().min(1).max(8).default(1).meta({ title: 'Sensors' }),
  lastSensor: z
    .enum(['good', 'bowed', 'dead', 'noisy'])
    .default('good')
    .meta({ title: 'Last of several', labels: { bowed: `${BAD_BOW} mmHg of bow` } }),
  gauge: z
    .enum(['none', 'streams', 'asked', 'frozen'])
    .default('none')
    .meta({ title: 'Gauge', labels: { streams: 'sends by itself', asked: 'answers P?' } }),
}
type Controls = z.infer<z.ZodObject<typeof manifoldControls>>

/**
 * What else is on the rig's hose: more sensors, and a slow digital gauge. The board takes `CAL <channel> <gain>
 * <offset>`, and then prints that channel in mmHg.
 */
export class Manifold {
  private readonly lines = new Map<string, Line>()
  /** The pressures of the last moments, which the gauge has yet to show. */
  private readonly recent: { time: number; pressure: number }[] = []
  private shown = 0
  private nextReading = 0
  private asked = false
  private heard = ''

  constructor(private readonly random: Random) {}

  /** The text for one instant, given the first sensor's counts and the true pressure. */
  print(time: number, counts: number, pressure: number, controls: Controls): string {
    const others = Array.from({ length: controls.sensors - 1 }, (_, at) =>
      this.field(`sensor${at + 2}`, this.countsOf(at + 2, pressure, controls)),
    )
    return `${[this.field('pressure', counts), ...others, ...this.gaugeField(time, pressure, controls)].join(',')}\r\n`
  }

  receive(bytes: Uint8Array): void {
    const commands = (this.heard + decodeUtf8(bytes)).split(/[\r\n]/)
    this.heard = commands.pop()?.slice(-LONGEST_COMMAND) ?? ''
    for (const [word, channel, ...numbers] of commands.map((command) => command.trim().split(/\s+/))) {
      const [gain, offset] = numbers.map(Number)
      if (word === 'P?') this.asked = true
      if (word === 'CAL' && Number.isFinite(gain + offset)) this.lines.set(channel, { gain, offset })
    }
  }

  private field(name: string, counts: number): string {
    const line = this.lines.get(name)
    return `${name}:${line ? valueOn(line, counts).toFixed(2) : counts}`
  }

  /** Each has a gain, an offset and a small bow of its own. */
  private countsOf(number: number, applied: number, { sensors, lastSensor }: Controls): number {
    const state = number === sensors ? lastSensor : 'good'
    const pressure = state === 'dead' ? 0 : applied
    const share = pressure / FULL_SCALE
    const bulge = 4 * share * (1 - share) * (state === 'bowed' ? BAD_BOW : Math.sin(2 * number))
    const noise = (state === 'noisy' ? 6 : 0.03) * this.random.gaussian()
    return Math.round((pressure + bulge + noise + 15 * Math.cos(number)) * (2000 + 90 * Math.sin(number)))
  }

  private gaugeField(time: number, pressure: number, { gauge }: Controls): string[] {
    if (gauge === 'none') return []
    if (time - (this.recent.at(-1)?.time ?? -Infinity) > GAUGE_LAG / 50) this.recent.push({ time, pressure })
    while (this.recent[0].time < time - GAUGE_LAG) this.recent.shift()
    if (gauge !== 'frozen') this.shown = this.recent[0].pressure
    if (gauge === 'asked' ? !this.asked : time < this.nextReading) return []
    this.asked = false
    this.nextReading = time + GAUGE_SECONDS
    return [`gauge (mmHg):${this.shown.toFixed(1)}`]
  }
}

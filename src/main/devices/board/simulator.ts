import { z } from 'zod'
import { SECONDS_PER } from '@shared/protocols/board/description'
import { encodeFrame } from '@shared/protocols/board/encoder'
import { countRangeOf, type Slot } from '@shared/protocols/board/frame-layout'
import { wireBytes } from '@shared/protocols/board/framing'
import type { BoardLayout, FrameKind } from '@shared/protocols/board/layout'
import { limitsOf } from '@shared/protocols/board/numbers'
import { powerBetween } from '@shared/protocols/text/units'
import { concatBytes, parseHex, toHex } from '@shared/util/bytes'
import { clamp } from '@shared/util/clamp'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { Body } from '../physiology'
import type { BoardSettings } from './settings'

export const controls = z.object({
  heartRate: z.number().min(30).max(220).default(72).meta({ title: 'Heart rate', unit: '/min' }),
  breathRate: z.number().min(4).max(60).default(15).meta({ title: 'Breathing rate', unit: '/min' }),
  lossPercent: z.number().min(0).max(100).default(0).meta({ title: 'Frames lost', unit: '%' }),
})
type Controls = z.infer<typeof controls>

const USUAL_RATE = 100
// A faster description is played with the rest of its frames lost, so that the window stays alive.
const MAX_BYTES_PER_SECOND = 2e6
const REPEATS = 4
// Frames with channels of their own, such as an accelerometer's, come this seldom.
const FRAMES_PER_VARIANT = 10

const usualValues = ({ heartRate, breathRate }: Controls): [RegExp, number][] => [
  [/spo2/i, 97],
  [/(breath|resp).*rate/i, breathRate],
  [/^(heart|hr$|bpm|pulse$)/i, heartRate],
  [/temp/i, 36.6],
  [/quality/i, 200],
  [/batt/i, 90],
  [/lead|status|flag/i, 0],
]

/** Plays any description: a heartbeat or breathing by each channel's role, usual values by its name, else a sine. */
export class BoardSimulator implements Simulator {
  private readonly body: Body
  private readonly regular: FrameKind[]
  private readonly occasional: FrameKind | undefined
  private readonly channelNumbers: ReadonlyMap<string, number>
  private running: boolean
  private heard = ''
  private now = 0
  private next = 0
  private nextOccasional = 1
  private frames = 0
  private count = 0

  constructor(
    private readonly layout: BoardLayout,
    private readonly context: SimulatorContext<BoardSettings, Controls>,
  ) {
    this.body = new Body(context.random)
    const [first, ...others] = layout.kinds.filter(({ occasional }) => !occasional)
    const isNew = ({ meaning }: Slot): boolean => !first.values.some((slot) => slot.meaning.name === meaning.name)
    this.regular = first ? [first, ...others.filter(({ values }) => values.some(isNew))] : []
    this.occasional = layout.kinds.find(({ occasional, values }) => occasional && (values.length > 0 || !first))
    this.channelNumbers = new Map(layout.channels.map(({ spec }, number) => [spec.name, number]))
    this.running = layout.description.start === undefined
  }

  receive(bytes: Uint8Array): void {
    const { start, stop } = this.layout.description
    for (const byte of bytes) {
      this.heard = (this.heard + toHex([byte])).slice(-512)
      const wanted = this.running ? stop : start
      if (wanted === undefined || !this.heard.endsWith(toHex(parseHex(wanted)))) continue
      this.running = !this.running
      this.heard = ''
    }
  }

  advance(seconds: number): void {
    const { layout, context, regular, occasional } = this
    Object.assign(this.body, { heartRate: context.controls().heartRate, breathRate: context.controls().breathRate })
    this.now += seconds
    const sent: Uint8Array[] = []
    let budget = this.running ? MAX_BYTES_PER_SECOND * seconds : 0
    while (regular.length > 0 && this.next < this.now && budget > 0) {
      const turn = ++this.frames % FRAMES_PER_VARIANT
      const kind = regular[turn < regular.length ? turn : 0]
      const duration = (kind.ticks + this.repeatsOf(kind) * kind.ticksPerRepeat) / (layout.tickRate ?? USUAL_RATE)
      const frame = this.frameAt(kind, this.next, duration)
      if (!context.random.chance(context.controls().lossPercent / 100)) sent.push(frame)
      this.next += duration
      budget -= frame.length
    }
    this.next = Math.max(this.next, this.now)
    if (occasional && this.running && this.now >= this.nextOccasional) {
      sent.push(this.frameAt(occasional, this.next, 0))
      this.nextOccasional = this.now + 1
    }
    for (const bytes of layout.framing === 'packet' ? sent : [concatBytes(sent)]) context.wire.send(bytes)
  }

  private repeatsOf({ stride, fixedBytes, length }: FrameKind): number {
    if (stride === 0) return 0
    const most = length ? Math.min(length.max, limitsOf(length.stored)[1]) + length.overhead : Infinity
    return clamp(Math.floor((most - fixedBytes) / stride), 1, REPEATS)
  }

  private frameAt(kind: FrameKind, time: number, duration: number): Uint8Array {
    const repeats = this.repeatsOf(kind)
    const taken = new Map<string, number>()
    const frame = encodeFrame(kind, repeats, (slot) => {
      const { name, counter, time: unit, scale = 1 } = slot.meaning
      if (counter) return (this.count++ % countRangeOf(slot)) * slot.scaling.step
      if (unit) return (slot.form === 'float' ? Number : Math.round)(time / SECONDS_PER[unit] / scale)
      const index = taken.get(name) ?? 0
      taken.set(name, index + 1)
      const number = this.channelNumbers.get(name) ?? 0
      const samples = this.layout.channels[number].slots[kind.index].length * (slot.inRest ? repeats : 1)
      return this.storedValue(slot, number, time + (duration * index) / samples)
    })
    return wireBytes(this.layout, frame)
  }

  private storedValue(slot: Slot, number: number, time: number): number {
    const { body, context } = this
    const { name, scale = 1, offset = 0, unit = '', range } = slot.meaning
    const { role } = this.layout.channels[number].spec
    const isFloat = slot.form === 'float'
    const [low, high] = range ?? (isFloat ? [-5, 5] : limitsOf(slot))
    const fitted = (stored: number): number => (isFloat ? stored : clamp(Math.round(stored), low, high))
    const usual = role === 'none' ? usualValues(context.controls()).find(([pattern]) => pattern.test(name)) : undefined
    if (usual) return fitted((usual[1] - offset) / scale)
    const sine = Math.sin(2 * Math.PI * (1 + number / 2) * time)
    const shape = {
      ecg: () => body.ecgMillivolts(time),
      resp: () => body.breath(time),
      ppg: () => body.pulse(time) - 0.5,
      pressure: () => body.breath(time),
      none: () => sine,
    }
    const value = shape[role ?? 'none']() + 0.005 * context.random.gaussian()
    const isVoltage = unit === 'mV' || powerBetween('mV', unit) !== 0
    if (isVoltage && role === 'ecg') return fitted((value * 10 ** powerBetween('mV', unit) - offset) / scale)
    return fitted((low + high) / 2 + Math.min((high - low) / 5, 5000) * value)
  }
}

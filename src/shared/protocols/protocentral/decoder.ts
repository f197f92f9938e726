import type { EventOf } from '../../model/event'
import { leadsOffState } from '../lead-state'
import type { ChannelSpec } from '../../model/channel'
import { isPrintedText, printable } from '../../util/bytes'
import { type ChannelWriter, type Chunk, type Decoder, resumeTime, type Sink, stateKey } from '../decoder'
import { PacketScanner } from '../packet-scanner'
import {
  type Counted,
  hasShortTrailer,
  measurePacket,
  packetBytes,
  readPacket,
  type Variant,
  variantOf,
  type Vitals,
} from './packets'

type ProtocentralEvent = EventOf<'text', { text: string }> | EventOf<'rates', Readonly<BoardReport>>

declare module '../../model/event' {
  interface DeclaredEvents {
    protocentral: ProtocentralEvent
  }
}

/** The rates that the board works out itself. It sends 0, which is null here, when it has none. */
export interface BoardReport {
  readonly variant: Variant
  readonly heartRate: number | null
  readonly breathRate: number | null
}
export const boardState = stateKey<BoardReport>('protocentral.board')

const WRAP = 2 ** 16
const HANDOVER_PORT = 'unwrapped'
// The sketch sends 0 while a lead is off. A real trace never rests on exactly 0 for this long.
const LEADS_OFF_SECONDS = 0.5
const REPORT_SECONDS = 0.25
// A longer step of the 2016 counter is taken for a restart.
const MAX_LOSS_SECONDS = 60

const counts = (name: string, role: ChannelSpec['role']): ChannelSpec => ({
  name,
  unit: 'counts',
  role,
  quantisation: { gain: 1, offset: 0 },
})

/** Reads the packets of ProtoCentral's example sketches, whichever variant they are. */
export class ProtoCentralDecoder implements Decoder {
  private readonly scanner = new PacketScanner((bytes, at) => measurePacket(bytes, at, this.shortTrailer), {
    packet: (bytes) => this.take(bytes),
    junk: (...junk) => this.discard(...junk),
  })
  private time = NaN
  /** Until the stream has shown the long one. */
  private shortTrailer = true
  private run: { variant: Variant; writers: ChannelWriter[]; start: number; samples: number } | null = null
  private last = { end: -Infinity, arrival: NaN }
  private discarded = 0
  private unwrapped = NaN
  private zeros = 0
  private leadsOff: boolean | null = null
  private report = { gist: '', time: -Infinity }
  private expected = NaN
  /** A 2016 packet with an unexpected counter, until the next one tells a loss from a damaged counter. */
  private held: Counted | null = null

  constructor(
    private readonly rate: number,
    private readonly chosen: Variant | null,
    private readonly sink: Sink<ProtocentralEvent>,
  ) {}

  push({ bytes, time, direction, port }: Chunk): void {
    this.time = time
    if (direction === 'rx') this.scanner.push(bytes)
    else if (port === HANDOVER_PORT && bytes.length === 8)
      this.unwrapped = Math.round(new DataView(Uint8Array.from(bytes).buffer).getFloat64(0))
  }

  interrupt(): void {
    this.scanner.flush()
    this.shortTrailer = true
    this.endRun()
  }

  finish(): void {
    this.interrupt()
  }

  handover(): Omit<Chunk, 'time'>[] {
    const level = new DataView(new ArrayBuffer(8))
    level.setFloat64(0, this.unwrapped)
    return [
      { direction: 'tx', port: HANDOVER_PORT, bytes: new Uint8Array(level.buffer) },
      { direction: 'rx', port: '', bytes: this.scanner.pending },
    ]
  }

  /** The time of the next sample. */
  private get end(): number {
    return this.run ? this.run.start + this.run.samples / this.rate : this.last.end
  }

  private discard(bytes: Uint8Array, offset: number, message: string): void {
    const { time } = this
    if (!isPrintedText(bytes)) {
      this.discarded += bytes.length
      return this.sink.problem({ time, bytes, offset, message })
    }
    // The sketch prints a line when it starts.
    this.endRun()
    const text = printable(bytes).replace(/(\\[rn])+$/, '')
    this.sink.event({ type: 'text', time, direction: 'rx', name: 'text', summary: text, bytes, fields: { text } })
  }

  private take(packet: Uint8Array): void {
    this.shortTrailer &&= hasShortTrailer(packet)
    const variant = variantOf(packet, this.chosen)
    if (variant !== this.run?.variant) this.startRun(variant)
    const content = readPacket(packet, variant)
    if ('counter' in content) {
      this.takeCounted(content)
    } else {
      // With no counter, the bytes thrown away are the only measure of what was lost.
      this.lose(Math.round(this.discarded / packetBytes(variant)))
      this.takeVitals(content, variant)
    }
    this.discarded = 0
    this.last.arrival = this.time
  }

  private startRun(variant: Variant): void {
    this.endRun()
    const start = Math.max(this.last.end, resumeTime(this.last.end, this.last.arrival, this.time))
    const specs: ChannelSpec[] =
      variant === '2016'
        ? [counts('ecg', 'ecg')]
        : [
            { ...counts('ecg', 'ecg'), range: [-WRAP / 2, WRAP / 2 - 1] },
            counts('resp', 'none'),
            counts('resp_unwrapped', 'resp'),
          ]
    const writers = specs.map((spec) => this.sink.channel(spec))
    for (const writer of writers) writer.begin(start, this.rate)
    this.run = { variant, writers, start, samples: 0 }
    this.discarded = 0
    if (variant === '2016') this.publish({ variant, heartRate: null, breathRate: null })
  }

  private endRun(): void {
    if (this.held) this.emit(this.held.ecg)
    this.last.end = this.end
    this.run = this.held = null
    this.expected = NaN
  }

  private takeVitals({ ecg, resp, heartRate, breathRate }: Vitals, variant: Variant): void {
    // Only the low 16 bits of respiration are sent: take the nearest value that ends in them.
    this.unwrapped = Number.isFinite(this.unwrapped) ? resp + WRAP * Math.round((this.unwrapped - resp) / WRAP) : resp
    this.zeros = ecg === 0 ? this.zeros + 1 : 0
    const leadsOff = this.zeros >= LEADS_OFF_SECONDS * this.rate
    if (leadsOff !== this.leadsOff) this.sink.state(leadsOffState, this.end, (this.leadsOff = leadsOff))
    if (this.end >= this.report.time + REPORT_SECONDS)
      this.publish({ variant, heartRate: heartRate || null, breathRate: breathRate || null })
    this.emit(ecg, resp, this.unwrapped)
  }

  private takeCounted(packet: Counted): void {
    const { held } = this
    this.held = null
    if (held) {
      const lost = held.counter - this.expected
      const confirmed = packet.counter !== (this.expected + 1) >>> 0
      if (confirmed && lost > 0 && lost <= MAX_LOSS_SECONDS * this.rate && packet.counter > held.counter)
        this.lose(lost)
      else
        this.sink.problem({
          time: this.time,
          message: `The counter reads ${held.counter} where ${this.expected} was due.`,
        })
      this.emit(held.ecg)
      this.expected = ((confirmed ? held.counter : this.expected) + 1) >>> 0
    }
    if (packet.counter !== this.expected && !Number.isNaN(this.expected)) return void (this.held = packet)
    this.emit(packet.ecg)
    this.expected = (packet.counter + 1) >>> 0
  }

  private publish(report: BoardReport): void {
    const gist = JSON.stringify(report)
    const { end: time } = this
    if (gist === this.report.gist) return
    this.report = { gist, time }
    this.sink.state(boardState, time, report)
    const summary = `Heart rate ${report.heartRate ?? 'none'}, breath rate ${report.breathRate ?? 'none'}`
    this.sink.event({ type: 'rates', time, direction: 'rx', name: 'rates', summary, fields: { ...report } })
  }

  private emit(...values: number[]): void {
    if (!this.run) return
    this.run.writers.forEach((writer, at) => writer.push(values[at]))
    this.run.samples++
  }

  private lose(samples: number): void {
    if (!this.run || samples === 0) return
    for (const writer of this.run.writers) writer.skip(samples)
    this.run.samples += samples
  }
}

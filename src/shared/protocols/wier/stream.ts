import { z } from 'zod'
import type { EventOf } from '../../model/event'
import { leadsOffState, testSignalState } from '../lead-state'
import { plural } from '../../util/format'
import { type ChannelWriter, resumeTime, type Sink, stateKey } from '../decoder'
import { ecgChannel, respChannel } from './channels'
import { decodeConfig, describeConfig, encodeConfig, GAIN_ASSUMED, lacksGain, type WierConfig } from './config'
import { explainCounter } from './counter'
import {
  codeAt,
  CONTACT_LOST_BIT,
  COUNTER_MASK,
  millivoltsPerCode,
  OHMS_PER_CODE,
  PACKET_BYTES,
  RESP_OFFSET,
  SAMPLES_PER_PACKET,
  statusOf,
  ZERO_CODE,
} from './packet'

export type WierEvent =
  | EventOf<'config', { config: number } & Readonly<WierConfig>>
  | EventOf<'restart'>
  | EventOf<'loss', { packets: number; samples: number; counter: number }>
  | EventOf<'contact', { contact: boolean }>

declare module '../../model/event' {
  interface DeclaredEvents {
    wier: WierEvent
  }
}

/** The configuration that the samples were taken with. */
export const configState = stateKey<WierConfig>('wier.config')

// Contact counts as back after this long, so that a flickering electrode is one event.
const CONTACT_HOLD_SECONDS = 0.25
// No radio holds this many packets in flight: the sensor has not acted on the write.
const MAX_PACKETS_AFTER_WRITE = 1000

/** A stream's state, from which another can continue. It is stored in recordings. */
export const streamHandover = z.object({
  config: z.int(),
  written: z.int().nullable(),
  expected: z.int().min(-1).max(COUNTER_MASK),
  contact: z.boolean().nullable(),
  gains: z.array(z.number().positive()).max(8),
  last: z.object({ end: z.number(), arrival: z.number() }).nullable(),
})
export type StreamHandover = z.infer<typeof streamHandover>

/** Turns configuration writes and sample packets into channels, whatever carried them. */
export class WierStream {
  private writers: { ecg: ChannelWriter; resp: ChannelWriter } | null = null
  /** Packets in flight still have the old configuration: a written one holds from the counter's restart. */
  private written: WierConfig | null = null
  private packetsAfterWrite = 0
  private expected = -1
  /** False while the next packet needs more than the usual path. */
  private steady = false
  private stretchOpen = false
  private start = -Infinity
  private packets = 0
  private arrival = NaN
  private millivoltsPerCode = 0
  private gains: number[] = []
  private contact: boolean | null = null
  private contactBackAt = 0

  /** `config` holds until a write is seen. `suffix` tells apart the channels of several streams in one source. */
  constructor(
    private readonly sink: Sink<WierEvent>,
    private config: WierConfig,
    private readonly suffix = '',
  ) {}

  /** A write to the configuration characteristic. */
  configure(bytes: Uint8Array, time: number): void {
    if (bytes.length !== 1)
      return this.sink.problem({
        time,
        direction: 'tx',
        bytes,
        message: `The configuration is 1 byte, not ${bytes.length}.`,
      })
    const config = decodeConfig(bytes[0])
    if (lacksGain(bytes[0])) {
      this.sink.problem({ time, direction: 'tx', bytes, message: GAIN_ASSUMED })
      if (config.streaming) this.sink.warn(GAIN_ASSUMED)
    }
    this.sink.event({
      type: 'config',
      time,
      direction: 'tx',
      name: 'configuration',
      summary: describeConfig(config),
      bytes,
      fields: { config: bytes[0], ...config },
    })
    if (!config.streaming) return
    this.written = config
    this.packetsAfterWrite = 0
    this.steady = false
  }

  /** One value of the samples characteristic. A day holds 29 million, so the usual path allocates nothing. */
  packet(bytes: Uint8Array, time: number): void {
    if (bytes.length !== PACKET_BYTES) {
      return this.sink.problem({ time, bytes, message: `A packet has ${PACKET_BYTES} bytes, not ${bytes.length}.` })
    }
    const status = statusOf(bytes)
    const counter = status & COUNTER_MASK
    if ((counter !== this.expected || !this.steady) && !this.resynchronise(counter, bytes, time)) return
    if (status >= CONTACT_LOST_BIT || this.contact !== true) this.followContact(status < CONTACT_LOST_BIT)
    const { writers, millivoltsPerCode } = this
    if (!writers) return
    for (let at = 0; at < RESP_OFFSET; at += 3) {
      writers.ecg.push((codeAt(bytes, at) - ZERO_CODE) * millivoltsPerCode)
      writers.resp.push(codeAt(bytes, RESP_OFFSET + at) * OHMS_PER_CODE)
    }
    this.expected = (counter + 1) & COUNTER_MASK
    this.packets++
    this.arrival = time
  }

  interrupt(): void {
    this.expected = -1
    this.steady = false
  }

  handover(): StreamHandover {
    const { expected, contact, gains, end, arrival } = this
    const last = Number.isFinite(end + arrival) ? { end, arrival } : null
    const written = this.written && encodeConfig(this.written)
    return { config: encodeConfig(this.config), written, expected, contact, gains, last }
  }

  resume({ config, written, expected, contact, gains, last }: StreamHandover, time: number): void {
    this.config = decodeConfig(config)
    this.written = written === null ? null : decodeConfig(written)
    this.expected = expected
    this.steady = this.stretchOpen = false
    // A handover from later than now was taken on another time axis: it opens a recording.
    if (!last || last.arrival > time) return
    this.contact = contact
    this.gains = gains
    this.start = last.end
    this.packets = 0
    this.arrival = last.arrival
  }

  /** The time of the next sample. */
  private get end(): number {
    return this.start + (this.packets * SAMPLES_PER_PACKET) / this.config.rate
  }

  /** False if the packet is to be dropped. */
  private resynchronise(counter: number, bytes: Uint8Array, time: number): boolean {
    const { expected, written } = this
    const elapsedPackets = ((time - this.arrival) * this.config.rate) / SAMPLES_PER_PACKET
    const step = explainCounter(counter, { expected, elapsedPackets, restartDue: written !== null })
    if (step.kind === 'repeat') {
      this.sink.problem({ time, bytes, message: `Packet ${counter} came twice. The repeat was dropped.` })
      return false
    }
    const lost = 'lost' in step ? step.lost : 0
    if (step.kind === 'restart') this.restart(lost, time)
    else if (!this.stretchOpen) this.openStretch(Number.isFinite(this.end) ? this.end : time || 0, this.config, true)
    if (step.kind === 'jump') {
      const message = `The counter jumped from ${(expected - 1) & COUNTER_MASK} to ${counter}, which no loss explains. Later times may be off.`
      this.sink.problem({ time, bytes, message })
    }
    if (lost > 0) this.lose(lost, counter)
    if (this.written && ++this.packetsAfterWrite > MAX_PACKETS_AFTER_WRITE) {
      const message = 'The counter did not restart after the configuration write, so the old one is taken to hold.'
      this.sink.problem({ time, message })
      this.written = null
    }
    this.steady = this.written === null
    return true
  }

  private restart(lost: number, time: number): void {
    const config = this.written ?? this.config
    if (!this.written && this.expected >= 0) {
      const summary =
        'The counter restarted with no configuration write in sight. Rate and gain are taken as unchanged.'
      this.sink.event({ type: 'restart', time: this.end, name: 'restart', summary, severity: 'warning' })
    }
    const arrival = resumeTime(this.end, this.arrival, time)
    // This packet's samples, and those that were lost, were taken before it arrived.
    this.openStretch(Math.max(0, this.end, arrival - ((lost + 1) * SAMPLES_PER_PACKET) / config.rate), config)
    this.written = null
  }

  private openStretch(start: number, config: WierConfig, goesOn = false): void {
    const { sink, suffix } = this
    if (!this.gains.includes(config.gain)) this.gains = [...this.gains, config.gain]
    this.writers = {
      ecg: sink.channel(ecgChannel(`ecg${suffix}`, this.gains)),
      resp: sink.channel(respChannel(`resp${suffix}`)),
    }
    this.writers.ecg.begin(start, config.rate, goesOn)
    this.writers.resp.begin(start, config.rate, goesOn)
    sink.state(configState, start, config)
    for (const name of ['ecg', 'resp']) sink.state(testSignalState(name + suffix), start, config.test)
    this.config = config
    this.millivoltsPerCode = millivoltsPerCode(config.gain)
    this.start = start
    this.packets = 0
    this.stretchOpen = true
  }

  private lose(packets: number, counter: number): void {
    const samples = packets * SAMPLES_PER_PACKET
    this.sink.event({
      type: 'loss',
      time: this.end,
      name: `loss${this.suffix}`,
      summary: `${plural(packets, 'packet')} lost before packet ${counter}`,
      severity: 'warning',
      fields: { packets, samples, counter },
    })
    this.writers?.ecg.skip(samples)
    this.writers?.resp.skip(samples)
    this.packets += packets
  }

  private followContact(contact: boolean): void {
    const time = this.end
    if (!contact) this.contactBackAt = time + CONTACT_HOLD_SECONDS
    if (contact === this.contact || (contact && time < this.contactBackAt)) return
    if (!contact || this.contact !== null) {
      const summary = contact ? 'Electrode contact is back' : 'Electrode contact was lost'
      const severity = contact ? undefined : 'warning'
      this.sink.event({ type: 'contact', time, name: 'contact', summary, severity, fields: { contact } })
    }
    this.contact = contact
    this.sink.state(leadsOffState, time, !contact)
  }
}

import type { Direction, EventOf } from '../../model/event'
import { toHex } from '../../util/bytes'
import { hasScale, rateOf } from './registers/meaning'
import { hex, partOf } from './registers/values'
import { type Chunk, type Decoder, resumeTime, type Sink, stateKey } from '../decoder'
import { type Measure, PacketScanner } from '../packet-scanner'
import { rateWarning } from './capacity'
import {
  type BridgeState,
  encodeState,
  FAILURES,
  FRAME,
  measureCommand,
  measureReport,
  PROTOCOL_VERSION,
  readCommand,
  readFrame,
  readState,
} from './packets'
import { Run, type RunEvent } from './run'

type BridgeEvent =
  | EventOf<'command', { command: string; tag: number; address?: number; values?: string }>
  | EventOf<'state', { tag: number; result: string; streaming: boolean; run: number; registers: string }>

declare module '../../model/event' {
  interface DeclaredEvents {
    ads1292r: BridgeEvent
  }
}

/** The bridge's last state packet, with the registers as it read them from the chip. */
export const bridgeState = stateKey<BridgeState>('ads1292r.bridge')

const HANDOVER_PORT = 'state'
const gist = ({ run, streaming, registers }: BridgeState): string => [run, streaming, ...registers].join()

/** Reads the bridge's packets. Each frame is scaled by the registers of its own run. */
export class BridgeDecoder implements Decoder {
  private readonly scanners: Record<Direction, PacketScanner>
  private time = NaN
  private state: BridgeState | null = null
  private run: Run | null = null
  /** The run was seen to begin, so frames before the first that comes are lost ones. */
  private fromStart = false
  private skipping = false
  private last = { end: -Infinity, arrival: NaN }

  constructor(
    private readonly externalVolts: number,
    private readonly baudRate: number | null,
    private readonly sink: Sink<BridgeEvent | RunEvent>,
  ) {
    const scanner = (direction: Direction, measure: Measure, packet: (bytes: Uint8Array) => void): PacketScanner =>
      new PacketScanner(measure, {
        packet,
        junk: (bytes, offset, message) => sink.problem({ time: this.time, direction, bytes, offset, message }),
      })
    this.scanners = {
      tx: scanner('tx', measureCommand, (packet) => this.takeCommand(packet)),
      rx: scanner('rx', measureReport, (packet) =>
        packet[1] === FRAME ? this.takeFrame(packet) : this.takeState(packet),
      ),
    }
  }

  push({ bytes, time, direction, port }: Chunk): void {
    this.time = time
    if (port !== HANDOVER_PORT) this.scanners[direction].push(bytes)
    else if (measureReport(bytes, 0) === bytes.length && bytes[1] !== FRAME) this.adopt(readState(bytes))
  }

  interrupt(): void {
    this.scanners.tx.flush()
    this.scanners.rx.flush()
    this.endRun()
    this.fromStart = false
  }

  finish(): void {
    this.interrupt()
  }

  handover(): Omit<Chunk, 'time'>[] {
    const pending = { direction: 'rx', port: '', bytes: this.scanners.rx.pending } as const
    return this.state ? [{ direction: 'tx', port: HANDOVER_PORT, bytes: encodeState(this.state) }, pending] : [pending]
  }

  private takeCommand(packet: Uint8Array): void {
    const { name, tag, data } = readCommand(packet)
    const [address, ...values] = data
    const writes = name === 'write'
    const summary = writes ? `From ${hex(address)}: ${toHex(values, ' ')}` : `Tag ${tag}`
    const fields = { command: name, tag, ...(writes ? { address, values: toHex(values) } : {}) }
    this.sink.event({
      type: 'command',
      time: this.time,
      direction: 'tx',
      name,
      summary,
      bytes: Uint8Array.from(packet),
      fields,
    })
  }

  private takeState(packet: Uint8Array): void {
    const state = readState(packet)
    const { tag, result, version, streaming, run, registers } = state
    const known = this.state
    const failure = FAILURES[result]
    // The bridge repeats its state each second.
    if (tag === 0 && !failure && known && gist(known) === gist(state)) return
    if (known && known.run !== run) this.fromStart = streaming
    if (version !== PROTOCOL_VERSION)
      this.sink.warn(
        `The bridge speaks version ${version} of the protocol, not ${PROTOCOL_VERSION}. Flash the sketch of this release.`,
      )
    this.adopt(state)
    this.sink.event({
      type: 'state',
      time: this.time,
      direction: 'rx',
      name: 'state',
      summary:
        failure ??
        `${partOf(registers) ?? 'No chip'}, ${streaming ? 'streaming' : 'stopped'}: ${toHex(registers, ' ')}`,
      severity: failure ? 'error' : undefined,
      bytes: Uint8Array.from(packet),
      fields: { tag, result, streaming, run, registers: toHex(registers) },
    })
  }

  private adopt(state: BridgeState): void {
    if (state.run !== this.state?.run || !state.streaming) this.endRun()
    this.state = state
    this.sink.state(bridgeState, this.time, state)
  }

  private takeFrame(packet: Uint8Array): void {
    const frame = readFrame(packet)
    const { state, time } = this
    if (state?.run !== frame.run || !hasScale(state.registers)) {
      const message =
        'The rate and gain of these frames are not known, so they are skipped until the bridge reports its registers.'
      if (!this.skipping) this.sink.problem({ time, bytes: packet, message })
      this.skipping = true
      return
    }
    this.skipping = false
    if (!this.run) {
      const rate = rateOf(state.registers)
      const lost = this.fromStart ? frame.counter : 0
      const { end, arrival } = this.last
      const start = Math.max(0, end, resumeTime(end, arrival, time) - lost / (rate ?? NaN))
      this.run = new Run(this.sink, state.registers, this.externalVolts, start, frame.counter - lost)
      const warning = rateWarning(rate, this.baudRate)
      if (warning) this.sink.warn(warning)
    }
    this.run.add(frame)
    this.last.arrival = time
  }

  private endRun(): void {
    if (this.run) this.last.end = this.run.end
    this.run = null
  }
}

import type { Direction } from '../../model/event'
import { concatBytes } from '../../util/bytes'
import type { Sink } from '../decoder'
import { decodeMessage, kindOf } from './codec'
import { type Counts, MessageCounter } from './counts'
import { packFrame } from './describe'
import { errorName } from './errors'
import type { BgapiEvent } from './events'
import { type Exchange, Exchanges } from './exchanges'
import {
  failureFinding,
  failureOf,
  type Finding,
  findingEvent,
  parameterFinding,
  prefixFinding,
  sizeFinding,
} from './findings'
import type { BgapiFrame } from './framer'
import { handleIn, Handles, ownerOf } from './handles'
import { CLASSES, type Message, specNamed } from './messages'
import { afterAnswer, afterCommand, type ModuleState, UNKNOWN_MODULE } from './module-state'
import type { BgapiSettings } from './settings'
import { WierStack } from './wier-stack'

/** What is known about how the bytes were captured. */
export interface Capture {
  /** Null where both directions were. */
  readonly only: Direction | null
  readonly skewSeconds: number
  /** A log that someone saved, where the end of the file is the end of the story. */
  readonly isLog: boolean
}

const UNKNOWN = 'unknown'
const RESETS: readonly string[] = ['system_reset', 'system_delay_reset', 'dfu_reset']

/** Makes sense of frames: rows for the table, pairs, findings, counts and the module's state. */
export class Conversation {
  state: ModuleState = UNKNOWN_MODULE
  readonly handles = new Handles()
  readonly exchanges: Exchanges
  readonly wier: WierStack | null
  /** Goes up whenever the counts change. */
  revision = 0
  private readonly counter = new MessageCounter()
  private readonly findingCounts: Counts['findings'] = {}
  private readonly findings: Finding[] = []
  /** False until the module has spoken: a boot is then its power-up. */
  private running = false
  /** The reset command whose boot is still to come. */
  private reset: Exchange | null = null

  constructor(
    private readonly sink: Sink<BgapiEvent | ReturnType<typeof packFrame>>,
    settings: BgapiSettings,
    private readonly capture: Capture,
  ) {
    const report = (finding: Finding): void => void this.findings.push(finding)
    const missed = (name: string): void => void this.counter.of(name).unanswered++
    this.exchanges = new Exchanges({
      timeoutSeconds: settings.timeout,
      skewSeconds: capture.skewSeconds,
      report,
      missed,
    })
    this.wier = settings.wier ? new WierStack(sink, settings, this.handles, report) : null
  }

  get counts(): Counts {
    return { messages: this.counter.all, findings: this.findingCounts, wier: this.wier?.counts ?? [] }
  }

  frame(frame: BgapiFrame, direction: Direction, time: number): Message | null {
    const { spec, bytes } = frame
    const message = spec && decodeMessage(spec, bytes)
    const kind = kindOf(bytes[0], direction)
    const name = spec?.name ?? UNKNOWN
    const ownHandle = spec && message ? handleIn(spec, message.params) : undefined
    const exchange = this.pair(frame, message, { kind, name, handle: ownHandle, time })
    const handle = ownHandle ?? exchange?.handle
    const failure = spec && message ? failureOf(message, spec) : 0
    const latency = kind === 'response' && exchange ? time - exchange.time : NaN
    const latencyMs = Number.isNaN(latency) ? null : Math.round(latency * 1e6) / 1e3

    if (message) this.follow(message, exchange, failure)
    const attribute = message && handle !== undefined ? this.handles.uuidAt(ownerOf(message), handle) : undefined
    const prefix = typeof frame.prefix === 'number' ? frame.prefix : undefined
    const finding = failure && message ? failureFinding(message, failure) : null
    const error = failure ? errorName(failure) : undefined
    this.sink.event(
      packFrame({
        time,
        direction,
        name,
        severity: finding ? (finding.mild ? 'warning' : 'error') : undefined,
        bytes: prefix === undefined ? bytes : concatBytes([Uint8Array.of(prefix), bytes]),
        kept: { kind, name, class: CLASSES.at(bytes[2]), prefix, handle, attribute, error },
        exchange: exchange?.number,
        latencyMs: latencyMs ?? undefined,
      }),
    )
    this.counter.add(name, kind, failure !== 0, latencyMs)
    this.revision++

    const faults = [finding, prefixFinding(frame, name), spec && message && parameterFinding(message, spec)]
    if (kind === 'command') faults.push(sizeFinding(frame, name))
    for (const fault of faults) if (fault) this.findings.push({ ...fault, exchange: exchange?.number })
    if (message) this.wier?.see(message, bytes, time)
    this.tell(time)
    return message
  }

  /** Lists the findings made since the last call. */
  tell(time: number): void {
    for (const finding of this.findings.splice(0)) {
      this.sink.event(findingEvent(finding, time))
      this.findingCounts[finding.code] = (this.findingCounts[finding.code] ?? 0) + 1
      this.revision++
    }
  }

  interrupt(): void {
    this.exchanges.abandon(null)
    this.wier?.interrupt()
    this.running = false
    this.state = { ...this.state, activity: null, connections: [] }
  }

  private pair(
    { bytes }: BgapiFrame,
    message: Message | null,
    { kind, name, handle, time }: { kind: string; name: string; handle: number | undefined; time: number },
  ): Exchange | null {
    const key = bytes[2] * 256 + bytes[3]
    if (kind === 'response') return this.exchanges.response(key, name, time)
    if (kind === 'event')
      return name === 'system_protocol_error' ? (this.exchanges.waiveOldestResponse() ?? null) : null
    const answerable = this.capture.only === null && (!message || specNamed('response', name) !== undefined)
    return this.exchanges.command({ key, name, message, handle, time }, answerable)
  }

  private follow(message: Message, exchange: Exchange | null, failure: number): void {
    this.handles.see(message)
    if (message.kind === 'command') {
      const isReset = RESETS.includes(message.name)
      if (isReset) this.reset = exchange
      if (isReset || this.capture.only === 'tx' || exchange?.doubt === 'overtaken')
        this.state = afterCommand(this.state, message)
      return
    }
    if (message.name === 'system_boot') this.boot()
    this.running = true
    // Over USB no boot event comes, so an answer to a later command is what shows that a reset is over.
    if (exchange && this.reset?.name === 'system_reset' && exchange.number > this.reset.number) this.reset = null
    if (message.kind === 'response' && failure) {
      if (message.name === 'attributes_send' && exchange?.handle !== undefined) this.wier?.refused(exchange.handle)
      return
    }
    if (message.kind === 'response' && exchange?.message?.kind === 'command')
      this.state = afterCommand(this.state, exchange.message)
    this.state = afterAnswer(this.state, message)
  }

  private boot(): void {
    if (this.running && !this.reset) {
      const blind = this.capture.only === 'rx'
      const cause = blind ? 'A reset command would not show in this one direction.' : 'No reset command came before.'
      const message = `The module rebooted unexpectedly. ${cause} Check its supply and its reset pin.`
      this.findings.push({ code: 'unexpected-reboot', mild: blind, message })
    }
    this.reset = null
    this.exchanges.abandon('before the module booted')
  }
}

import type { Direction } from '../../model/event'
import type { Sink } from '../decoder'
import { decodeParams, deviceOf, EVENT_BIT, keyAt, kindOf, neededBytes, unsignedAt } from './codec'
import { type CarriedCounts, type Counts, MessageCounter } from './counts'
import { packFrame } from './describe'
import { errorName } from './errors'
import type { FrameFacts } from './events'
import { type Exchange, Exchanges } from './exchanges'
import {
  failureFinding,
  type Finding,
  findingEvent,
  isDeliberateEnd,
  misfitFinding,
  parameterFinding,
  prefixFinding,
  sizeFinding,
} from './findings'
import type { BgapiFrame } from './framer'
import type { Owner } from './handles'
import { HeldValue } from './held-value'
import {
  bluegigaTable,
  type Generation,
  HEADER_BYTES,
  type Kind,
  type Said,
  type MessageTable,
  type ParamSpec,
  slotOf,
} from './messages'
import { ModuleWatch } from './module-watch'
import { Payloads } from './payloads'
import { Plan } from './plan'
import { roleOf } from './roles'
import { mayBreakLimit } from './rules'
import type { BgapiSettings } from './settings'
import { missingFileAdvice } from './silabs/advice'
import { bluetoothFile } from './silabs/api'
import { ENCRYPTED_BIT, isCommonStart } from './silabs/search'
import { isNotified } from './types'

/** What is known about how the bytes were captured. */
export interface Capture {
  /** Null where both directions were. */
  readonly only: Direction | null
  readonly skewSeconds: number
  /** A log that someone saved, where the end of the file is the end of the story. */
  readonly isLog: boolean
  /** Someone has said which wire is which, and may have been wrong. */
  readonly mayBeSwapped?: boolean
}

// Encryption may cover the class and the id too, so these frames are paired by their order alone.
const ENCRYPTED_KEY = 7 << 16
const MAX_PLANS = 4096
const MAX_MISFITS = 8

/** Undefined where the message has no such field, or the frame is too short for it. */
const numberIn = ({ wire, start, length }: BgapiFrame, param: ParamSpec | null): number | undefined =>
  param && param.offset + param.size <= length ? unsignedAt(wire, start + param.offset, param.size) : undefined

/** Makes sense of frames: rows for the table, pairs, findings and counts. */
export class Conversation {
  readonly module: ModuleWatch
  readonly exchanges: Exchanges
  readonly payloads: Payloads
  /** Goes up whenever the counts change. */
  revision = 0
  private readonly heldRx = new HeldValue()
  private readonly heldTx = new HeldValue()
  private readonly plans = new Map<number, Plan>()
  private readonly counter = new MessageCounter()
  private readonly findingCounts: Counts['findings'] = {}
  private readonly findings: Finding[] = []

  constructor(
    private readonly sink: Sink,
    private readonly settings: BgapiSettings,
    { only, skewSeconds }: Capture,
    private readonly silabs: MessageTable,
  ) {
    const missed = (name: string): void => void this.counter.of(name).unanswered++
    this.module = new ModuleWatch(sink, settings.api, this.report, only)
    this.exchanges = new Exchanges({ timeoutSeconds: settings.timeout, skewSeconds, report: this.report, missed })
    this.payloads = new Payloads(sink, settings, this.module.handles, this.report)
  }

  get counts(): Counts {
    const { wier, notified } = this.payloads
    return { messages: this.counter.all, findings: this.findingCounts, wier: wier?.counts ?? [], notified }
  }

  /** Goes on from the counts of a decoder with other settings. */
  countOn({ messages, findings, notified }: CarriedCounts): void {
    for (const count of messages) Object.assign(this.counter.of(count.name), count)
    Object.assign(this.findingCounts, findings)
    this.payloads.countOn(notified)
  }

  readonly report = (finding: Finding): void => void this.findings.push(finding)

  /** The usual frame is read where it lies: only one that changes the state or breaks a rule is decoded. */
  frame(frame: BgapiFrame, direction: Direction): FrameFacts {
    const { wire, start, time, generation } = frame
    const kind = kindOf(wire[start], direction)
    const key = wire[start] & ENCRYPTED_BIT ? ENCRYPTED_KEY : keyAt(wire, start)
    const known = this.plans.get(slotOf(kind, key))
    // An older SDK's layout makes a known message unknown.
    const plan = known?.spec === frame.spec ? known : this.planFor(frame, kind, key)
    const code = numberIn(frame, plan.error) ?? 0
    const failure = plan.role === 'closed' && isDeliberateEnd(code, plan.error?.names) ? 0 : code
    const misfit = generation === 'silabs' ? this.misfitOf(frame, plan, failure) : undefined
    const held = direction === 'rx' ? this.heldRx : this.heldTx
    if (held.waits) {
      // Some lengths pass for a first byte, so the rest of a frame that was robbed of its own can pass for a frame.
      const isRemnant = !frame.spec && generation === 'silabs' && isCommonStart(held.bytes[held.bytes.length - 1])
      if (isRemnant) this.spoil(direction)
      else this.release(direction)
    }
    if (failure || plan.changesState) this.releaseAll()
    const said =
      plan.changesState && plan.spec ? { kind, name: plan.name, params: decodeParams(plan.spec, frame.bytes) } : null
    const ownHandle = numberIn(frame, plan.handle)
    const ownOwner = plan.ofPeer ? (numberIn(frame, plan.connection) ?? null) : null
    const exchange = this.pair(plan, key, said, ownHandle, ownOwner, time)
    const number = kind === 'response' ? this.exchanges.answered : exchange?.number
    const handle = ownHandle ?? exchange?.handle
    const owner = ownHandle === undefined ? (exchange?.owner ?? null) : ownOwner
    const latency = kind === 'response' && exchange && this.exchanges.isSure ? time - exchange.time : NaN
    // A response that damage held back may meet a later command.
    const latencyMs = latency >= 0 ? Math.round(latency * 1e6) / 1e3 : undefined

    this.module.see(generation, plan, said, exchange, failure !== 0)
    if (plan.role === 'boot') this.exchanges.abandon('before the module booted')
    if (failure && handle !== undefined && roleOf('command', plan.name) === 'notify') this.payloads.refused(handle)
    const attribute = handle === undefined ? undefined : this.module.handles.uuidAt(owner, handle)
    const finding = failure ? failureFinding(plan, failure) : null
    const error = failure ? errorName(failure, plan.error?.names) : undefined
    const prefix = typeof frame.prefix === 'number' ? frame.prefix : undefined
    const kept = plan.factsFor(handle, attribute, error, prefix, frame.wrapper, misfit)
    const severity = finding && !finding.mild ? 'error' : finding || misfit ? 'warning' : undefined
    const { name } = plan
    this.sink.event(packFrame({ time, direction, name, severity, bytes: wire, kept, exchange: number, latencyMs }))
    this.counter.add(plan.count, kind, failure !== 0, latencyMs)
    this.revision++

    this.note(finding, number)
    this.check(frame, plan, misfit, number)
    if (plan.role !== null) this.carry(frame, plan, owner, handle, misfit, held)
    this.tell(time)
    return kept
  }

  /** Passes on the notification that waits, now that its frame is known to have ended rightly. */
  release(direction: Direction): void {
    const held = direction === 'rx' ? this.heldRx : this.heldTx
    if (!held.waits) return
    held.waits = false
    this.payloads.notify(held.owner, held.handle, held.bytes, held.time, held.recipient)
    this.revision++
    this.tell(held.time)
  }

  releaseAll(): void {
    this.release('tx')
    this.release('rx')
  }

  /** A chunk of this length has ended with a frame. If all of that came in it and it ends as no frame begins, it need not wait. */
  releaseIfWhole(direction: Direction, chunkLength: number): void {
    const { waits, frameLength, bytes } = direction === 'rx' ? this.heldRx : this.heldTx
    if (!waits || chunkLength < frameLength) return
    const last = bytes[bytes.length - 1]
    if (this.payloads.generation === 'silabs' ? !isCommonStart(last) : (last & ~EVENT_BIT) !== 0)
      this.release(direction)
  }

  /** The frame before lost or gained bytes, so its notification is a gap. */
  spoil(direction: Direction): void {
    const held = direction === 'rx' ? this.heldRx : this.heldTx
    if (!held.waits) return
    held.waits = false
    const { owner, handle, bytes, time, recipient } = held
    this.payloads.lose({ owner, handle, length: bytes.length, time }, recipient, 'damaged')
  }

  /** For a capture that is whole. */
  warnOfUnusedRoutes(generation: Generation | null): void {
    const has = (name: string): boolean => this.counter.all.some((count) => count.name === name)
    const lacksFile = generation === 'silabs' && !bluetoothFile(this.settings.api)
    const unknown =
      generation === 'silabs' && has('unknown')
        ? 'some frames are not in the API file, which may be of another version'
        : null
    const unnamed = lacksFile ? 'Silicon Labs frames need their API file (--api)' : unknown
    this.payloads.warnOfUnusedRoutes(has('encrypted') ? 'the frames are encrypted' : unnamed)
  }

  /** Lists the findings made since the last call. */
  tell(time: number): void {
    if (this.findings.length === 0) return
    for (const finding of this.findings.splice(0)) {
      this.sink.event(findingEvent(finding, time))
      this.findingCounts[finding.code] = (this.findingCounts[finding.code] ?? 0) + 1
      this.revision++
    }
  }

  interrupt(): void {
    this.releaseAll()
    this.exchanges.abandon(null)
    this.payloads.interrupt()
    this.module.interrupt()
  }

  private planFor({ spec, generation, wire, start }: BgapiFrame, kind: Kind, key: number): Plan {
    const table = generation === 'silabs' ? this.silabs : bluegigaTable()
    const advice =
      generation === 'silabs' && key !== ENCRYPTED_KEY && missingFileAdvice(deviceOf(wire[start]), this.settings.api)
    if (advice) this.sink.warn(advice)
    const name = spec?.name ?? (key === ENCRYPTED_KEY ? 'encrypted' : 'unknown')
    const label = name === 'unknown' ? `The command of class ${wire[start + 2]}, id ${wire[start + 3]}` : name
    const answered = !spec || table.numbered('response', key) !== undefined
    const plan = new Plan(spec, kind, name, label, table.classOf(key), answered, this.counter.of(name))
    if (this.plans.size >= MAX_PLANS) this.plans.clear()
    this.plans.set(slotOf(kind, key), plan)
    return plan
  }

  private misfitOf(
    { wire, start, length }: BgapiFrame,
    { spec, kind, error }: Plan,
    failure: number,
  ): FrameFacts['misfit'] {
    const excess = spec ? length - HEADER_BYTES - neededBytes(spec, wire, start, start + length) : 0
    // A command that failed may return its result alone.
    if (excess === 0 || (failure && kind === 'response' && error && length === error.offset + error.size))
      return undefined
    return excess < 0 ? 'short' : 'long'
  }

  private pair(
    plan: Plan,
    key: number,
    said: Said | null,
    handle: number | undefined,
    owner: Owner,
    time: number,
  ): Exchange | null {
    const { exchanges } = this
    if (plan.kind === 'response') return exchanges.response(key, plan.label, time, handle)
    if (plan.kind === 'event') return plan.role === 'dropped' ? (exchanges.waiveOldestResponse() ?? null) : null
    const { name, label } = plan
    const exchange = exchanges.command(
      { key, name, label, said, handle, owner, time },
      this.module.only === null && plan.answered,
    )
    // It may be a reset, which nothing answers.
    if (key === ENCRYPTED_KEY) exchange.needsNoResponse = true
    return exchange
  }

  private note(finding: Finding | null, exchange: number | undefined): void {
    if (finding) this.findings.push({ ...finding, exchange })
  }

  private check(frame: BgapiFrame, plan: Plan, misfit: FrameFacts['misfit'], exchange: number | undefined): void {
    const { spec, name, misfits } = plan
    this.note(prefixFinding(frame, name), exchange)
    if (spec && misfit && misfits.size < MAX_MISFITS && !misfits.has(frame.length)) {
      misfits.add(frame.length)
      this.note(misfitFinding(spec, frame.bytes), exchange)
    }
    if (spec && !misfit && (plan.hasJointRules || mayBreakLimit(plan.limited, frame.wire, frame.start)))
      this.note(parameterFinding(spec, decodeParams(spec, frame.bytes)), exchange)
    if (plan.kind === 'command' && frame.generation === 'bluegiga') this.note(sizeFinding(frame, name), exchange)
  }

  /** Passes on the attribute's value that a frame carries, and the ends of a stream of them. */
  private carry(
    frame: BgapiFrame,
    plan: Plan,
    owner: Owner,
    handle: number | undefined,
    misfit: FrameFacts['misfit'],
    held: HeldValue,
  ): void {
    const { role, value, valueKind } = plan
    const { payloads } = this
    payloads.generation = frame.generation
    if (role === 'boot') return payloads.interrupt()
    if (role === 'closed') return payloads.closed(numberIn(frame, plan.connection))
    if (!value || handle === undefined) return
    const offset = value.offset + value.size
    const { wire, start, length, time } = frame
    if (role === 'write' || role === 'written') {
      if (!misfit) payloads.wier?.write(owner, handle, wire.subarray(start + offset, start + length), time)
      return
    }
    if (
      role !== 'notify' &&
      !(role === 'value' && isNotified(numberIn(frame, valueKind), valueKind?.type === 'opcode'))
    )
      return
    const recipient = role === 'notify' ? numberIn(frame, plan.connection) : undefined
    if (misfit) return payloads.lose({ owner, handle, length: Math.max(1, length - offset), time }, recipient, misfit)
    held.hold(frame, offset, owner, handle, recipient)
    if (frame.wrapper === 'crc') this.release(role === 'notify' ? 'tx' : 'rx')
  }
}

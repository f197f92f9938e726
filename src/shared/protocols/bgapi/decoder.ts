import { z } from 'zod'
import type { Direction } from '../../model/event'
import { decodeJson, encodeJson } from '../../util/json'
import type { Chunk, Decoder, Sink } from '../decoder'
import { type Capture, Conversation } from './conversation'
import { carriedCounts, countsState } from './counts'
import { type BgapiFrame, Framer } from './framer'
import { handlesState, MAX_HANDLES, namedHandle } from './handles'
import { Line } from './line'
import { moduleState, moduleStateSchema } from './module-state'
import { peersHandover } from './peers'
import type { BgapiSettings } from './settings'
import { silabsTable } from './silabs/api'
import { beginsFrame } from './skipped'
import { tracesHandover } from './traces'
import { stackHandover } from './wier-stack'
import { crossedState, opposite, SWAPPED_WIRES, WireWatch } from './wires'

/** The module's parser gives up on an unfinished command after this long. */
export const PARSER_TIMEOUT_SECONDS = 1
const PUBLISH_SECONDS = 0.25
// A log of weeks would otherwise store its counts with nearly every frame.
const LOG_COUNTS_GROWTH = 1.002
// How long rows may wait for the bytes to tell which wire is which.
const HOLD_SECONDS = 0.5
// On a line that has been read rightly, one short frame that fits the other way is more likely damage.
const LEAD_AFTER_DAMAGE = 8

/** The stream in which a recording that starts in mid-conversation gets what was learned before. */
const CONTEXT_PORT = 'context'
const context = z.object({
  version: z.literal(1),
  state: moduleStateSchema,
  handles: z.array(namedHandle).max(MAX_HANDLES),
  wier: stackHandover,
  peers: peersHandover.default([]),
  traces: tracesHandover.default([]),
  /** The setting `swapped`, if the bytes had shown it to be wrong. */
  wrongSwap: z.boolean().optional(),
  /** Up to the time `at`. */
  counted: carriedCounts.extend({ at: z.number(), exchanges: z.int().min(0) }).optional(),
})

/** Reads both directions of a BGAPI line. A chunk with no bytes says that the line has been silent until its time. */
export class BgapiDecoder implements Decoder {
  readonly marksOwnGaps = true
  private readonly conversation: Conversation
  private readonly line: Line
  private readonly rx: Framer
  private readonly tx: Framer
  private readonly heardAt = { rx: NaN, tx: NaN }
  /** The bytes have shown that the wires are not as the settings say. */
  private crossed = false
  private watch: WireWatch | null = null
  private damaged = false
  private countedUpTo = 0
  private published = { state: null as unknown, handles: 0, counts: 0, countsAt: -Infinity }

  constructor(
    private readonly settings: BgapiSettings,
    private readonly sink: Sink,
    private readonly capture: Capture,
  ) {
    this.line = new Line(settings.generation, silabsTable(settings.api))
    this.conversation = new Conversation(sink, settings, capture, this.line.silabs)
    this.conversation.module.only = capture.only && this.trueDirection(capture.only)
    this.rx = this.framerFor('rx')
    this.tx = this.framerFor('tx')
    this.watchWires(1)
    // A decoder before this one may have said otherwise.
    if (capture.mayBeSwapped) sink.state(crossedState, 0, false)
  }

  push(chunk: Chunk): void {
    const { watch } = this
    if (chunk.port === CONTEXT_PORT) return this.resume(chunk.bytes, chunk.time)
    if (!watch) return this.read(chunk)
    watch.add(chunk, this.trueDirection(chunk.direction))
    const overdue = !this.capture.isLog && chunk.time - watch.held[0].time > HOLD_SECONDS
    this.judgeWires(chunk.bytes.length === 0 || overdue || watch.isFull)
  }

  interrupt(time: number): void {
    this.judgeWires(true)
    this.flush()
    this.expire(time)
    this.conversation.interrupt()
    this.publish(time, true)
    // Another module may come back, and the adapters under each other's names.
    this.line.turnTo(this.line.generation)
    this.watchWires(1)
  }

  finish(time: number): void {
    const { conversation } = this
    this.judgeWires(true)
    this.flush()
    conversation.payloads.finish()
    if (this.capture.isLog) conversation.exchanges.abandon('before the end of the log')
    conversation.exchanges.settle()
    conversation.warnOfUnusedRoutes(this.line.shown)
    conversation.tell(time)
    this.publish(time, true)
  }

  handover(): Omit<Chunk, 'time'>[] {
    const silabs = this.line.generation === 'silabs' ? this.line.silabs : null
    for (const { hasPending, pending, direction } of [this.tx, this.rx])
      if (!hasPending || beginsFrame(pending, direction, 'end', silabs)) this.conversation.release(direction)
    const { module, payloads, exchanges, counts, revision } = this.conversation
    const { state, handles } = module
    const { messages, findings, notified } = counts
    const at = Math.max(this.heardAt.rx || 0, this.heardAt.tx || 0, this.countedUpTo)
    const counted = at > 0 ? { messages, findings, notified, at, exchanges: exchanges.count } : undefined
    const known: z.infer<typeof context> = {
      version: 1,
      state,
      handles: handles.all,
      wier: payloads.wier?.handover() ?? [],
      peers: handles.peers.all,
      traces: payloads.traces.handover(),
      wrongSwap: this.crossed ? this.settings.swapped : undefined,
      counted,
    }
    const chunks: Omit<Chunk, 'time'>[] = [
      { direction: this.trueDirection('tx'), port: '', bytes: this.tx.pending },
      { direction: this.trueDirection('rx'), port: '', bytes: this.rx.pending },
      ...(this.watch?.held ?? []).map(({ direction, port, bytes }) => ({ direction, port, bytes })),
    ]
    if (revision > 0) chunks.unshift({ direction: 'tx', port: CONTEXT_PORT, bytes: encodeJson(known) })
    return chunks.filter(({ bytes }) => bytes.length > 0)
  }

  /** Between a chunk's direction and the one that it is read as, either way. */
  private trueDirection(direction: Direction): Direction {
    return this.settings.swapped === this.crossed ? direction : opposite(direction)
  }

  private watchWires(leastLead: number): void {
    const { settings, line } = this
    const newLine = (): Line => new Line(line.settled ? line.generation : settings.generation, line.silabs)
    if (this.capture.mayBeSwapped) this.watch = new WireWatch(newLine, leastLead)
  }

  /** Reads the chunks that wait, if it is clear which wire is which or if they can wait no longer. */
  private judgeWires(paused: boolean): void {
    const { watch } = this
    const crossed = watch ? watch.verdict(paused) : null
    if (!watch || (crossed === null && !paused)) return
    const held = watch.held.splice(0)
    if (crossed !== null || watch.isFull) this.watch = null
    if (crossed) this.cross(held.at(0)?.time ?? NaN)
    for (const chunk of held) this.read(chunk)
  }

  private turnWires(time: number): void {
    const { conversation, sink } = this
    this.crossed = !this.crossed
    conversation.module.only &&= opposite(conversation.module.only)
    sink.state(crossedState, time, this.crossed)
    if (this.crossed) sink.warn(`${SWAPPED_WIRES} Say so (--set swapped=${!this.settings.swapped}), or swap them.`)
  }

  private cross(time: number): void {
    const { conversation } = this
    this.flush()
    conversation.exchanges.abandon(null)
    this.turnWires(time)
    const message = this.crossed ? SWAPPED_WIRES : 'The two wires are the right way round again.'
    conversation.report({ code: 'swapped-wires', mild: true, message })
    conversation.tell(time)
  }

  private read({ bytes, direction: given, time }: Chunk): void {
    if (bytes.length === 0) this.silence(time)
    else this.hear(bytes, this.trueDirection(given) === 'tx' ? this.tx : this.rx, time)
    // Wires that are swapped while the ports stay open show as damage.
    if (this.damaged && !this.watch) this.watchWires(LEAD_AFTER_DAMAGE)
    this.damaged = false
  }

  private hear(bytes: Uint8Array, framer: Framer, time: number): void {
    if (framer === this.tx) {
      this.rest(this.rx)
      // Not so for the module's bytes: after a stall of this computer they may hold the response that seems overdue.
      this.expire(time)
      this.heardAt.tx = time
    } else {
      this.rest(this.tx)
      if (this.capture.isLog && !framer.hasPending) this.expire(time)
      this.heardAt.rx = time
    }
    framer.push(bytes, time)
    if (!framer.hasPending) this.conversation.releaseIfWhole(framer.direction, bytes.length)
    this.expire(time)
    if (!Number.isNaN(time)) this.publish(time, this.areCountsDue(time))
  }

  /** Nothing more is coming in this direction for now. */
  private rest(framer: Framer): void {
    framer.settle()
    if (!framer.hasPending) this.conversation.release(framer.direction)
  }

  private areCountsDue(time: number): boolean {
    const { counts, countsAt } = this.published
    return (
      time - countsAt >= PUBLISH_SECONDS &&
      (!this.capture.isLog || this.conversation.revision >= LOG_COUNTS_GROWTH * counts)
    )
  }

  private resume(bytes: Uint8Array, time: number): void {
    const known = decodeJson(context, bytes)
    if (!known)
      return this.sink.problem({ time, message: 'What was known before this recording began cannot be read.' })
    const { conversation } = this
    conversation.module.resume(known.state)
    // Counts from later than now were made on another time axis: a recording begins, and counts for itself.
    if (known.counted && known.counted.at <= time) {
      conversation.countOn(known.counted)
      conversation.exchanges.count = known.counted.exchanges
      this.countedUpTo = known.counted.at
      if (this.capture.mayBeSwapped && known.wrongSwap === this.settings.swapped && !this.crossed) this.turnWires(time)
    }
    conversation.revision++
    if (known.state.generation) this.line.resume(known.state.generation)
    if (this.settings.packetMode === 'auto') this.tx.packetMode = known.state.packetMode
    for (const { owner, handle, uuid, basis } of known.handles)
      conversation.module.handles.learn(owner, handle, uuid, basis)
    conversation.module.handles.peers.resume(known.peers)
    conversation.payloads.generation = known.state.generation
    conversation.payloads.resume(known.traces, time)
    conversation.payloads.wier?.resume(known.wier, time)
    this.publish(time, true)
  }

  private framerFor(direction: Direction): Framer {
    const { exchanges } = this.conversation
    return new Framer(
      direction,
      {
        frame: (frame) => this.take(frame, direction),
        awaits: (key) => direction === 'rx' && exchanges.awaits(key),
        unreadable: (message, bytes, offset, spoilsLast) => {
          if (spoilsLast) this.conversation.spoil(direction)
          else this.conversation.release(direction)
          this.sink.problem({ time: this.heardAt[direction], direction, message, bytes, offset })
          this.damaged = true
          if (direction === 'rx') exchanges.noteDamage()
          else exchanges.noteDamagedCommand(this.heardAt.tx)
        },
      },
      this.settings.packetMode,
      this.line,
    )
  }

  private take(frame: BgapiFrame, direction: Direction): void {
    const { conversation } = this
    const { name, error, wrapper = null } = conversation.frame(frame, direction)
    if (conversation.module.state.wrapper !== wrapper)
      conversation.module.state = { ...conversation.module.state, wrapper }
    if (error === undefined) return
    if (
      name === 'system_protocol_error' ? error === 'timeout' : name === 'system_error' && error === 'command_incomplete'
    )
      this.tx.flush()
  }

  private silence(time: number): void {
    for (const framer of [this.tx, this.rx]) {
      if (time - this.heardAt[framer.direction] > PARSER_TIMEOUT_SECONDS) framer.flush()
      this.rest(framer)
    }
    this.conversation.exchanges.expire(time)
    this.conversation.exchanges.settle()
    this.conversation.tell(time)
    this.publish(time, true)
  }

  private flush(): void {
    this.tx.flush()
    this.rx.flush()
    this.conversation.releaseAll()
  }

  private expire(time: number): void {
    if (Number.isNaN(time)) return
    this.conversation.exchanges.expire(time)
    this.conversation.tell(time)
  }

  /** Counts change with every frame, so they are stored only now and then. */
  private publish(time: number, withCounts: boolean): void {
    const { conversation, published, sink } = this
    const { packetMode } = this.tx
    const generation = this.line.shown
    if (conversation.module.state.packetMode !== packetMode || conversation.module.state.generation !== generation)
      conversation.module.state = { ...conversation.module.state, packetMode, generation }
    const { revision } = conversation
    const { state, handles } = conversation.module
    if (published.state !== state) sink.state(moduleState, time, (published.state = state))
    if (!withCounts) return
    if (published.handles !== handles.revision) sink.state(handlesState, time, handles.all)
    if (published.counts !== revision) sink.state(countsState, time, conversation.counts)
    this.published = { state, handles: handles.revision, counts: revision, countsAt: time }
  }
}

import { z } from 'zod'
import type { Direction } from '../../model/event'
import type { Chunk, Decoder, Sink } from '../decoder'
import { decodeJson, encodeJson } from '../gatt/ports'
import { type Capture, Conversation } from './conversation'
import { countsState } from './counts'
import { ERROR } from './errors'
import { type BgapiFrame, Framer } from './framer'
import { handlesState, MAX_HANDLES, namedHandle } from './handles'
import { moduleState, moduleStateSchema } from './module-state'
import type { BgapiSettings } from './settings'
import { stackHandover } from './wier-stack'

/** The module's parser gives up on an unfinished command after this long. */
export const PARSER_TIMEOUT_SECONDS = 1
const PUBLISH_SECONDS = 0.25

/** The stream in which a recording that starts in mid-conversation gets what was learned before. */
const CONTEXT_PORT = 'context'
const context = z.object({
  version: z.literal(1),
  state: moduleStateSchema,
  handles: z.array(namedHandle).max(MAX_HANDLES),
  wier: stackHandover,
})

/** Reads both directions of a BGAPI line. A chunk with no bytes says that the line has been silent until its time. */
export class BgapiDecoder implements Decoder {
  private readonly conversation: Conversation
  private readonly framers: Record<Direction, Framer>
  private readonly heardAt = { rx: NaN, tx: NaN }
  private published = { state: null as unknown, handles: 0, counts: 0, countsAt: -Infinity }

  constructor(
    private readonly settings: BgapiSettings,
    private readonly sink: Sink,
    private readonly capture: Capture,
  ) {
    this.conversation = new Conversation(sink, settings, capture)
    this.framers = { rx: this.framerFor('rx'), tx: this.framerFor('tx') }
  }

  push({ bytes, direction, port, time }: Chunk): void {
    if (port === CONTEXT_PORT) return this.resume(bytes, time)
    if (bytes.length === 0) return this.silence(time)
    this.framers[direction === 'rx' ? 'tx' : 'rx'].settle()
    // Bytes from the module go first: after a stall of this computer they may hold the response that seems overdue.
    if (direction === 'tx') this.expire(time)
    this.heardAt[direction] = time
    this.framers[direction].push(bytes)
    this.expire(time)
    if (!Number.isNaN(time)) this.publish(time, time - this.published.countsAt >= PUBLISH_SECONDS)
  }

  interrupt(time: number): void {
    this.flush()
    this.expire(time)
    this.conversation.interrupt()
    this.publish(time, true)
  }

  finish(time: number): void {
    const { conversation } = this
    this.flush()
    conversation.wier?.finish()
    if (this.capture.isLog) conversation.exchanges.abandon('before the end of the log')
    conversation.tell(time)
    this.publish(time, true)
  }

  handover(): Omit<Chunk, 'time'>[] {
    const { state, handles, wier, revision } = this.conversation
    const known: z.infer<typeof context> = { version: 1, state, handles: handles.all, wier: wier?.handover() ?? [] }
    const chunks: Omit<Chunk, 'time'>[] = [
      { direction: 'tx', port: '', bytes: this.framers.tx.pending },
      { direction: 'rx', port: '', bytes: this.framers.rx.pending },
    ]
    if (revision > 0) chunks.unshift({ direction: 'tx', port: CONTEXT_PORT, bytes: encodeJson(known) })
    return chunks.filter(({ bytes }) => bytes.length > 0)
  }

  private resume(bytes: Uint8Array, time: number): void {
    const known = decodeJson(context, bytes)
    if (!known)
      return this.sink.problem({ time, message: 'What was known before this recording began cannot be read.' })
    const { conversation } = this
    conversation.state = known.state
    conversation.revision++
    if (this.settings.packetMode === 'auto') this.framers.tx.packetMode = known.state.packetMode
    for (const { owner, handle, uuid, basis } of known.handles) conversation.handles.learn(owner, handle, uuid, basis)
    conversation.wier?.resume(known.wier, time)
    this.publish(time, true)
  }

  private framerFor(direction: Direction): Framer {
    const { exchanges } = this.conversation
    return new Framer(
      direction,
      {
        frame: (frame) => this.take(frame, direction),
        awaits: (classId, id) => direction === 'rx' && exchanges.awaits(classId * 256 + id),
        unreadable: (message, bytes, offset) => {
          this.sink.problem({ time: this.heardAt[direction], direction, message, bytes, offset })
          if (direction === 'rx') exchanges.noteDamage()
        },
      },
      this.settings.packetMode,
    )
  }

  private take(frame: BgapiFrame, direction: Direction): void {
    const message = this.conversation.frame(frame, direction, this.heardAt[direction])
    if (message?.name === 'system_protocol_error' && message.params.reason === ERROR.timeout) this.framers.tx.flush()
  }

  private silence(time: number): void {
    for (const direction of ['tx', 'rx'] as const) {
      if (time - this.heardAt[direction] > PARSER_TIMEOUT_SECONDS) this.framers[direction].flush()
      else this.framers[direction].settle()
    }
    this.expire(time)
    this.publish(time, true)
  }

  private flush(): void {
    this.framers.tx.flush()
    this.framers.rx.flush()
  }

  private expire(time: number): void {
    if (Number.isNaN(time)) return
    this.conversation.exchanges.expire(time)
    this.conversation.tell(time)
  }

  /** Counts change with every frame, so they are stored only now and then. */
  private publish(time: number, withCounts: boolean): void {
    const { conversation, published, sink } = this
    const { packetMode } = this.framers.tx
    if (conversation.state.packetMode !== packetMode) conversation.state = { ...conversation.state, packetMode }
    const { state, handles, revision } = conversation
    if (published.state !== state) sink.state(moduleState, time, (published.state = state))
    if (!withCounts) return
    if (published.handles !== handles.revision) sink.state(handlesState, time, handles.all)
    if (published.counts !== revision) sink.state(countsState, time, conversation.counts)
    this.published = { state, handles: handles.revision, counts: revision, countsAt: time }
  }
}

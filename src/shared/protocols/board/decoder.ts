import type { EventOf } from '../../model/event'
import { isPrintedText, printable, toHex } from '../../util/bytes'
import { formatDuration, plural } from '../../util/format'
import { decodeJson, encodeJson } from '../../util/json'
import type { Chunk, Decoder, Sink } from '../decoder'
import { ChannelFeed } from './channel-feed'
import { SECONDS_PER } from './description'
import { type FrameFacts, FrameTimer, timerHandover } from './frame-timer'
import type { FrameListener, Framer } from './framer'
import { createFramer, wireBytes } from './framing'
import { type BoardLayout, type FrameKind, repeatsIn } from './layout'
import { countRangeOf } from './frame-layout'
import { readNumber } from './numbers'
import type { TimeFault } from './time-doubts'

type BoardEvent =
  | EventOf<'sent' | 'text', { text: string }>
  | EventOf<'loss', { packets: number; samples: number; counter: number | null }>
  | EventOf<'frame', { kind: string }>

declare module '../../model/event' {
  interface DeclaredEvents {
    board: BoardEvent
  }
}

interface Found {
  readonly bytes: Uint8Array
  readonly start: number
  readonly length: number
  readonly kind: FrameKind
  readonly facts: FrameFacts
}

export interface BoardOptions {
  /** The link delivers whole notifications or datagrams. */
  readonly keepsPackets: boolean
  /** The user has stated the rate, so it holds even where the frames come at another pace. */
  readonly rateIsStated?: boolean
}

const HANDOVER_PORT = 'board-time'
// Damage does not strike between this many frames in a row.
const ALIKE_SKIPS = 8

/** Runs a board description: bytes in, channels out. */
export class BoardDecoder implements Decoder, FrameListener {
  private readonly framer: Framer
  private readonly feed: ChannelFeed
  private readonly timer: FrameTimer
  private readonly countRange: number
  private arrival = NaN
  /** The bytes that this chunk found waiting, and when the last of them came. */
  private earlier = { bytes: 0, arrival: NaN }
  private lumpBytes = 0
  private lumpUsed = 0
  private skippedBytes = 0
  /** The next regular frame needs no look at its time if its counter is right. */
  private steady = false
  /** A frame with an odd counter and no check, until the next one tells a loss from a damaged counter. */
  private held: Found | null = null
  private timeFault: TimeFault | null = null
  /** Where the next skipped bytes would start if exactly one frame lay before them, and how often that was so. */
  private skips = { nextOffset: NaN, run: 0 }
  private skipEnd: number | null = null
  private readonly warned = new Set<string>()

  constructor(
    private readonly layout: BoardLayout,
    private readonly sink: Sink<BoardEvent>,
    private readonly options: BoardOptions,
  ) {
    this.framer = createFramer(layout, this, options.keepsPackets)
    this.feed = new ChannelFeed(layout, sink)
    this.timer = new FrameTimer(layout.tickRate)
    this.countRange = countRangeOf(layout.kinds.find(({ counter }) => counter)?.counter)
  }

  push({ bytes, time, direction, port }: Chunk): void {
    if (port === HANDOVER_PORT) return this.takeOver(bytes, time)
    if (port !== '') return
    if (direction === 'tx') {
      const text = toHex(bytes, ' ')
      return this.sink.event({ type: 'sent', time, direction, name: 'sent', summary: text, bytes, fields: { text } })
    }
    this.earlier = { bytes: this.framer.pending.length, arrival: this.arrival }
    this.arrival = time
    this.lumpBytes = this.framer.pending.length + bytes.length
    this.lumpUsed = 0
    this.steady = false
    this.framer.push(bytes)
    this.feed.flush()
  }

  interrupt(): void {
    this.framer.flush()
    if (this.held) this.place(this.held)
    this.feed.flush()
    this.timer.interrupt()
    this.held = null
    this.steady = false
    this.skippedBytes = 0
  }

  /** The link knows that it lost a packet of this length. */
  lose(length: number): void {
    this.framer.flush()
    this.feed.flush()
    this.skippedBytes += length
  }

  finish(): void {
    this.interrupt()
  }

  handover(): Omit<Chunk, 'time'>[] {
    const held = this.held ? [wireBytes(this.layout, this.held.bytes)] : []
    const timer = this.timer.handover()
    return [
      ...(timer ? [{ direction: 'tx', port: HANDOVER_PORT, bytes: encodeJson(timer) } as const] : []),
      ...[...held, this.framer.pending].map((bytes) => ({ direction: 'rx', port: '', bytes }) as const),
    ]
  }

  misfit(cause: string): void {
    this.warnOnce('misfit', `Frames of the right length follow each other, but none fits the description. ${cause}`)
  }

  private takeOver(bytes: Uint8Array, time: number): void {
    const taken = decodeJson(timerHandover, bytes)
    // One from later than now was taken on another time axis: it opens a recording.
    if (!taken || taken.arrival > time || this.layout.tickRate === null) return
    this.timer.takeOver(taken)
    this.feed.begin(taken.end, true)
  }

  private warnOnce(kind: TimeFault['kind'] | 'misfit' | 'skips' | 'lead', message: string): void {
    if (!this.warned.has(kind)) this.sink.warn(message)
    this.warned.add(kind)
  }

  frame(bytes: Uint8Array, start: number, length: number, kind: FrameKind): void {
    const { timer } = this
    const count = kind.counter ? this.countIn(kind, bytes, start, length) : NaN
    const ticks = kind.stride === 0 ? kind.ticks : kind.ticks + repeatsIn(kind, length) * kind.ticksPerRepeat
    if (this.steady && !kind.occasional && (kind.counter === null || count === timer.expected)) {
      this.feed.add(bytes, start, length, kind, timer.time)
      return timer.advance(ticks, count, this.countRange)
    }
    this.takeCarefully(bytes, start, length, kind, ticks, count)
  }

  /** The first frame of each chunk, and any that may not simply follow the one before. */
  private takeCarefully(
    bytes: Uint8Array,
    start: number,
    length: number,
    kind: FrameKind,
    ticks: number,
    count: number,
  ): void {
    const { timer } = this
    this.lumpUsed += length
    if (this.skipEnd !== null) this.skips.nextOffset = this.skipEnd + length
    this.skipEnd = null
    if (kind.occasional) return this.takeOccasional(bytes.subarray(start, start + length), kind, count)
    const facts = this.factsOf(bytes, start, length, kind, ticks, count)
    this.skippedBytes = 0
    this.release(count)
    if (this.layout.framing === 'packet' && timer.isLate(facts)) return this.dropLate(facts)
    if (timer.isOdd(count, this.countRange) && !kind.check) {
      this.held = { bytes: new Uint8Array(bytes.subarray(start, start + length)), start: 0, length, kind, facts }
      this.steady = false
    } else this.place({ bytes, start, length, kind, facts })
    if (this.cameEarlier) this.steady = false
  }

  skipped(bytes: Uint8Array, offset: number, cause: string): void {
    const time = this.arrival
    this.steady = false
    this.lumpUsed += bytes.length
    this.skipEnd = offset + bytes.length
    this.skips.run = offset === this.skips.nextOffset ? this.skips.run + 1 : 0
    if (this.skips.run === ALIKE_SKIPS)
      this.warnOnce(
        'skips',
        `${plural(bytes.length, 'byte')} lie between every two frames. The description leaves out a field, so its channels may be the wrong ones.`,
      )
    // Many boards print a line when they start, or answer a command in words.
    if (isPrintedText(bytes)) {
      const text = printable(bytes).replace(/(\\[rn])+$/, '')
      return this.sink.event({
        type: 'text',
        time,
        direction: 'rx',
        name: 'text',
        summary: text,
        bytes,
        fields: { text },
      })
    }
    this.skippedBytes += bytes.length
    this.sink.problem({ time, bytes, offset, message: `${plural(bytes.length, 'byte')} skipped. ${cause}` })
  }

  /** The frame at hand was whole before this chunk, and waited only to be confirmed. */
  private get cameEarlier(): boolean {
    return this.lumpUsed <= this.earlier.bytes
  }

  private countIn({ counter }: FrameKind, bytes: Uint8Array, start: number, length: number): number {
    const count = counter ? readNumber(counter, bytes, start, start + length) : NaN
    const step = counter?.scaling.step ?? 1
    return count >= 0 && step === 1 ? count : Math.floor((count < 0 ? count + 2 ** (counter?.bits ?? 0) : count) / step)
  }

  private factsOf(
    bytes: Uint8Array,
    start: number,
    length: number,
    kind: FrameKind,
    ticks: number,
    count: number,
  ): FrameFacts {
    const { time } = kind
    const unit = time?.meaning.time ? SECONDS_PER[time.meaning.time] * Math.abs(time.meaning.scale ?? 1) : NaN
    const stamp = time ? readNumber(time, bytes, start, start + length) * unit : NaN
    const isFloat = time?.form === 'float'
    const wireLength =
      this.layout.framing === 'cobs' ? length + 2 : this.layout.framing === 'slip' ? length + 1 : length
    // A packet is lost whole, however little of it came.
    const round = this.layout.framing === 'packet' ? Math.ceil : Math.round
    return {
      ticks,
      count,
      countRange: this.countRange,
      stamp: Number.isFinite(stamp) ? stamp : NaN,
      stampRange: time && !isFloat ? 2 ** time.bits * unit : Infinity,
      stampStep: isFloat ? 0 : unit,
      skippedFrames: round(this.skippedBytes / wireLength),
      arrival: this.cameEarlier ? this.earlier.arrival : this.arrival,
      isPacket: this.options.keepsPackets,
      lumpFrames: this.lumpBytes / wireLength,
      lumpShare: Math.min(1, this.lumpUsed / this.lumpBytes),
    }
  }

  /** Places the held frame, now that the count after it is known. */
  private release(nextCount: number): void {
    const { held, timer } = this
    if (!held) return
    this.held = null
    if (nextCount !== (timer.expected + 1) % this.countRange) return this.place(held)
    const message = `The counter reads ${held.facts.count} where ${timer.expected} was due, so the frame may be damaged.`
    this.sink.problem({ time: held.facts.arrival, bytes: held.bytes, message })
    this.place({ ...held, facts: { ...held.facts, count: timer.expected } })
  }

  private place({ bytes, start, length, kind, facts }: Found): void {
    const { timer, feed, sink } = this
    const time = Number.isFinite(timer.time) && !feed.untimed ? timer.time : facts.arrival
    const { begins, lostFrames, lostTicks, problem } = timer.stepTo(facts)
    feed.untimed = this.layout.tickRate === null && !kind.time && Number.isNaN(facts.arrival)
    if (problem) sink.problem({ time, message: problem })
    if (lostFrames > 0) {
      const counter = Number.isNaN(facts.count) ? null : facts.count
      const summary = `${plural(lostFrames, 'frame')} lost${counter === null ? '' : ` before count ${counter}`}`
      const fields = { packets: lostFrames, samples: lostFrames * facts.ticks, counter }
      sink.event({ type: 'loss', time, name: 'loss', summary, severity: 'warning', fields })
    }
    if (begins) feed.begin(timer.time)
    else if (lostTicks > 0) feed.skip(lostTicks)
    feed.add(bytes, start, length, kind, timer.time)
    timer.advance(facts.ticks, facts.count, this.countRange)
    this.steady = this.layout.tickRate !== null && !kind.time && !timer.isStuck
    if (timer.doubts.fault !== this.timeFault) this.tellTimeFault((this.timeFault = timer.doubts.fault))
    if (timer.lead > 0)
      this.warnOnce(
        'lead',
        `A backlog came at once, so the board's samples are ${formatDuration(timer.lead)} ahead of markers and of other sources.`,
      )
  }

  private dropLate({ arrival: time, count }: FrameFacts): void {
    this.sink.problem({ time, message: `Frame ${count} came after later ones, too late for its place.` })
  }

  private tellTimeFault(fault: TimeFault | null): void {
    // The measured rate differs each time, and one warning of it is enough.
    if (fault) this.warnOnce(fault.kind, fault.message)
    if (!this.options.rateIsStated) this.feed.distrust(fault?.message ?? null)
  }

  private takeOccasional(bytes: Uint8Array, kind: FrameKind, count: number): void {
    const { timer, feed } = this
    const hasRegular = Number.isFinite(timer.time)
    const time = hasRegular ? timer.time : this.arrival || 0
    if (count === timer.expected && !this.held) timer.advance(0, count, this.countRange)
    if (kind.values.length === 0) {
      const summary = `${plural(bytes.length, 'byte')}, from which the description reads no value`
      return this.sink.event({
        type: 'frame',
        time,
        direction: 'rx',
        name: kind.name,
        summary,
        bytes,
        fields: { kind: kind.name },
      })
    }
    feed.flush()
    feed.add(bytes, 0, bytes.length, kind, time)
    feed.flush()
  }
}

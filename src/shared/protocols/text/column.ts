import type { ChannelWriter } from '../decoder'
import type { Suspicion } from './clock-columns'
import type { Stamp } from './stamp'
import { StampSpreader } from './stamp-spreader'

export const BLOCK_FRAMES = 4096

interface EvenSpacing {
  /** The time of frame 0. */
  readonly start: number
  readonly rate: number
}

/** How frames get their times: evenly, from the stamps of a board or a terminal, or else by their arrival. */
export interface Timing {
  readonly even: EvenSpacing | null
  readonly stamps: 'exact' | 'of arrival' | null
}

/** The frames since the last flush, with the one before them at slot 0, since its lines may go on. */
export interface FrameBlock extends Timing {
  /** The number of the frame at slot 0, within this stretch. */
  readonly firstFrame: number
  readonly times: Float64Array
  readonly pauses: readonly number[]
}

/** What a line says of one of its values. */
export interface ColumnSpec {
  /** Values with the same key are one signal. */
  readonly key: string
  /** As printed, with a number if it stands for several values; `ch1`, `ch2`, … where there is none. */
  readonly label: string
  /** The label with any words in front of it. */
  readonly longLabel: string
  /** The label without its unit. */
  readonly name: string
  readonly scope: string
  readonly unit: string
  readonly suspicion: Suspicion
  /** How much its line looks like data. Any message with a number in it gives a `loose` label. */
  readonly form: 'plain' | 'dressed' | 'loose' | 'tick'
}

export interface FirstLine {
  readonly bytes: Uint8Array
  readonly offset: number
  readonly arrival: number
  /** Its stamp, if that has a date. */
  readonly date: Stamp | null
}

export interface WaitingValue {
  readonly frame: number
  time: number
  readonly value: number
}

/** The values under one name. It becomes a channel once it has been seen often enough. */
export class Column {
  readonly values = new Float64Array(BLOCK_FRAMES + 1)
  readonly slots = new Int32Array(BLOCK_FRAMES + 1)
  count = 0
  lastFrame = -1
  use: 'waiting' | 'channel' | 'time' | 'counter' | 'none' = 'waiting'
  writer: ChannelWriter | null = null
  waiting: WaitingValue[] = []
  /** How many of its values have been reported as not plotted. */
  reported = 0
  /** Leads-off frames since its first line, while it was not yet a channel. */
  gapsWhileWaiting = 0
  /** Its values come several to a line, so frames that lack it are other labels' and not lost samples. */
  batched = false
  /** What is usually stuck to the end of its numbers. */
  suffix: string | null = null
  private spreader: StampSpreader | null = null
  private lastFlushed = NaN
  /** It is in every frame, so a frame without it is a lost sample. */
  private regular = true
  private nextFrame: number | null = null

  constructor(
    readonly spec: ColumnSpec,
    readonly firstLine: FirstLine,
    /** Leads-off frames just before its first line: its first lost samples. */
    private readonly gapsBefore: number,
  ) {}

  get occurrences(): number {
    return this.waiting.length + this.count
  }

  get latest(): number {
    return this.count > 0 ? this.values[this.count - 1] : this.lastFlushed
  }

  /** Call it after `flush`. */
  confirm(writer: ChannelWriter, { even, stamps }: Timing): void {
    const { waiting } = this
    this.use = 'channel'
    this.writer = writer
    this.waiting = []
    this.spreader = stamps && new StampSpreader(writer, stamps === 'of arrival')
    const missed = waiting[waiting.length - 1].frame - waiting[0].frame + 1 - waiting.length
    this.regular =
      missed <= this.gapsWhileWaiting || waiting.some(({ frame }, at) => frame === waiting[at - 1]?.frame + 1)
    if (even && this.regular) this.writeEven(writer, even, waiting[0].frame - this.gapsBefore, new Float64Array(0))
    for (const { frame, time, value } of waiting) {
      if (even && this.regular) this.writeEven(writer, even, frame, Float64Array.of(value))
      else if (this.spreader) this.spreader.add(time, value)
      else writer.appendTimed(Float64Array.of(time), Float64Array.of(value))
    }
    this.spreader?.flush()
  }

  flush(block: FrameBlock): void {
    const { writer, spreader, count, slots, values } = this
    this.lastFlushed = this.latest
    this.count = 0
    if (!writer) {
      for (let at = 0; at < count && this.use === 'waiting'; at++)
        this.waiting.push({ frame: block.firstFrame + slots[at], time: block.times[slots[at]], value: values[at] })
    } else if (block.even && this.regular) {
      for (let from = 0, to; from < count; from = to) {
        to = slots[count - 1] - slots[from] === count - 1 - from ? count : from + 1
        this.writeEven(writer, block.even, block.firstFrame + slots[from], values.subarray(from, to))
      }
    } else if (spreader) {
      this.writeStamped(spreader, block, count)
    } else {
      this.writeTimed(writer, block, count)
    }
  }

  /** The stretch has ended, and frames are numbered anew. */
  interrupt(): void {
    this.nextFrame = null
    this.lastFrame = -1
    if (this.spreader) this.spreader.pause()
    else this.writer?.pause()
  }

  private writeEven(writer: ChannelWriter, even: EvenSpacing, frame: number, values: Float64Array): void {
    if (this.nextFrame === null) writer.begin(even.start + frame / even.rate, even.rate)
    else if (!this.batched) writer.skip(frame - this.nextFrame)
    writer.append(values)
    this.nextFrame = frame + values.length
  }

  private writeStamped(spreader: StampSpreader, { times, pauses }: FrameBlock, count: number): void {
    let at = 0
    for (const pause of [...pauses, Infinity]) {
      for (; at < count && this.slots[at] < pause; at++) spreader.add(times[this.slots[at]], this.values[at])
      if (pause < Infinity) spreader.pause()
    }
    spreader.flush()
  }

  private writeTimed(writer: ChannelWriter, block: FrameBlock, count: number): void {
    let from = 0
    for (const pause of [...block.pauses, Infinity]) {
      let to = from
      while (to < count && this.slots[to] < pause) to++
      const times = new Float64Array(to - from)
      for (let at = from; at < to; at++) times[at - from] = block.times[this.slots[at]]
      writer.appendTimed(times, this.values.subarray(from, to))
      if (pause < Infinity) writer.pause()
      from = to
    }
  }
}

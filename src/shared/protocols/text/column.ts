import type { ChannelSpec } from '../../model/channel'
import type { ChannelWriter } from '../decoder'

export const BLOCK_FRAMES = 4096
// Boot messages such as "Version: 2" look like data, but do not keep coming.
const SIGHTINGS_TO_CONFIRM = 3

interface EvenSpacing {
  /** The time of frame 0. */
  readonly start: number
  readonly rate: number
}

/** The frames since the last flush, with the one before them at slot 0, since its lines may go on. */
export interface FrameBlock {
  /** The number of the frame at slot 0, within this stretch. */
  readonly firstFrame: number
  readonly times: Float64Array
  readonly pauses: readonly number[]
  readonly even: EvenSpacing | null
}

/** The values under one name. It becomes a channel once it has been seen often enough. */
export class Column {
  readonly values = new Float64Array(BLOCK_FRAMES + 1)
  readonly slots = new Int32Array(BLOCK_FRAMES + 1)
  count = 0
  lastFrame = -1
  writer: ChannelWriter | null = null
  /** Its first line has been reported as not plotted. */
  reported = false
  /** Leads-off frames since its first line, while it was not yet a channel. */
  gapsWhileWaiting = 0
  private waiting: { frame: number; time: number; value: number }[] = []
  /** It is in every frame, so a frame without it is a lost sample. */
  private regular = true
  private nextFrame: number | null = null

  constructor(
    readonly spec: ChannelSpec,
    readonly firstLine: { readonly bytes: Uint8Array; readonly offset: number },
    /** Leads-off frames just before its first line: its first lost samples. */
    private readonly gapsBefore: number,
  ) {}

  get sightings(): number {
    return this.waiting.length + this.count
  }

  get ripe(): boolean {
    return !this.writer && this.sightings >= SIGHTINGS_TO_CONFIRM
  }

  /** Call it after `flush`. */
  confirm(writer: ChannelWriter, { even }: FrameBlock): void {
    const { waiting } = this
    this.writer = writer
    this.waiting = []
    const missed = waiting[waiting.length - 1].frame - waiting[0].frame + 1 - waiting.length
    this.regular =
      missed <= this.gapsWhileWaiting || waiting.some(({ frame }, at) => frame === waiting[at - 1]?.frame + 1)
    if (even && this.regular) this.writeEven(writer, even, waiting[0].frame - this.gapsBefore, new Float64Array(0))
    for (const { frame, time, value } of waiting) {
      if (even && this.regular) this.writeEven(writer, even, frame, Float64Array.of(value))
      else writer.appendTimed(Float64Array.of(time), Float64Array.of(value))
    }
  }

  flush(block: FrameBlock): void {
    const { writer, count, slots, values } = this
    this.count = 0
    if (!writer) {
      for (let at = 0; at < count; at++)
        this.waiting.push({ frame: block.firstFrame + slots[at], time: block.times[slots[at]], value: values[at] })
    } else if (block.even && this.regular) {
      for (let from = 0, to; from < count; from = to) {
        to = slots[count - 1] - slots[from] === count - 1 - from ? count : from + 1
        this.writeEven(writer, block.even, block.firstFrame + slots[from], values.subarray(from, to))
      }
    } else {
      this.writeTimed(writer, block, count)
    }
  }

  /** The stretch has ended, and frames are numbered anew. */
  interrupt(): void {
    this.nextFrame = null
    this.lastFrame = -1
    this.writer?.pause()
  }

  private writeEven(writer: ChannelWriter, even: EvenSpacing, frame: number, values: Float64Array): void {
    if (this.nextFrame === null) writer.begin(even.start + frame / even.rate, even.rate)
    else writer.skip(frame - this.nextFrame)
    writer.append(values)
    this.nextFrame = frame + values.length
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

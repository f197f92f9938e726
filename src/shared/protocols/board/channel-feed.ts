import { viewOf } from '../../util/bytes'
import type { ChannelWriter, Sink } from '../decoder'
import { BOARD_LIMITS } from './description'
import type { Slot } from './frame-layout'
import { type BoardChannel, type BoardLayout, type FrameKind, repeatsIn } from './layout'
import { readNumber, WORD_BYTES } from './numbers'

const MAX_FRAMES = 512
// Bit fields can give several samples of one channel to a byte.
const MAX_SAMPLES = 8 * BOARD_LIMITS.frameBytes

/** A field's value in its unit. NaN for one that is marked invalid, or not finite. */
export function valueOf(slot: Slot, bytes: Uint8Array, start: number, end: number): number {
  const { scale, offset, invalid } = slot.scaling
  const stored = readNumber(slot, bytes, start, end)
  const value = stored * scale + offset
  return (invalid.length > 0 && invalid.includes(stored)) || !Number.isFinite(value) ? NaN : value
}

const isPlainInteger = ({ form, runs, meaning, inRest }: Slot): boolean =>
  form !== 'float' &&
  runs.length === 1 &&
  runs[0].shift === 0 &&
  runs[0].offset >= 0 &&
  !inRest &&
  meaning.invalid === undefined

interface Outlet {
  readonly channel: BoardChannel
  /** Set where every regular frame has the same integers at the same places: the fast path. */
  readonly column: readonly Slot[] | null
  /** Set where it is one such integer, in one kind of frame. */
  readonly lone: { readonly slot: Slot; readonly kind: number } | null
  writer: ChannelWriter | null
}

function columnOf({ slots, step }: BoardChannel): readonly Slot[] | null {
  const [first, ...others] = slots.filter(({ length }) => length > 0)
  const isSame = (other: readonly Slot[]): boolean =>
    other.length === first.length &&
    other.every(({ path, runs }, at) => path === first[at].path && runs[0].offset === first[at].runs[0].offset)
  return step !== null && first.every(isPlainInteger) && others.every(isSame) ? first : null
}

function loneOf({ slots, step }: BoardChannel): Outlet['lone'] {
  const [slot, other] = slots.flat()
  return step === null && !other && isPlainInteger(slot)
    ? { slot, kind: slots.findIndex(({ length }) => length > 0) }
    : null
}

/** Gathers frames, and writes their values one channel at a time, which keeps each loop short and alike. */
export class ChannelFeed {
  /** Channels are declared as having no times. */
  untimed = false
  private readonly outlets: Outlet[]
  private readonly capacity: number
  private readonly starts = new Int32Array(MAX_FRAMES)
  private readonly ends = new Int32Array(MAX_FRAMES)
  private readonly kinds = new Uint8Array(MAX_FRAMES)
  private readonly frameTimes = new Float64Array(MAX_FRAMES)
  private readonly values: Float64Array
  private readonly times: Float64Array
  private bytes: Uint8Array = new Uint8Array(0)
  private count = 0
  /** Those of the gathered frames that hold values off the fast path. */
  private readonly slowFrames = new Int32Array(MAX_FRAMES)
  private slowCount = 0
  private readonly isSlow: boolean[]

  constructor(
    private readonly layout: BoardLayout,
    private readonly sink: Pick<Sink, 'channel'>,
  ) {
    this.outlets = layout.channels.map((channel) => ({
      channel,
      column: columnOf(channel),
      lone: loneOf(channel),
      writer: null,
    }))
    this.isSlow = layout.kinds.map(({ index }) =>
      this.outlets.some(({ column, channel }) => !column && channel.slots[index].length > 0),
    )
    const perFrame = Math.max(
      1,
      ...layout.kinds.map(
        ({ values, stride }) => values.length * (stride > 0 ? Math.ceil(BOARD_LIMITS.frameBytes / stride) : 1),
      ),
    )
    this.capacity = Math.max(1, Math.min(MAX_FRAMES, Math.floor(MAX_SAMPLES / perFrame)))
    this.values = new Float64Array(Math.min(MAX_SAMPLES, this.capacity * perFrame))
    this.times = new Float64Array(this.values.length)
  }

  /** `time` is that of the frame's first sample. An occasional frame must be flushed by itself. */
  add(bytes: Uint8Array, start: number, length: number, kind: FrameKind, time: number): void {
    if (bytes !== this.bytes || this.count === this.capacity) {
      this.flush()
      this.bytes = bytes
    }
    const index = this.count++
    this.starts[index] = start
    this.ends[index] = start + length
    this.kinds[index] = kind.index
    if (this.isSlow[kind.index]) this.slowFrames[this.slowCount++] = index
    this.frameTimes[index] = time
  }

  flush(): void {
    if (this.count === 0) return
    const { bytes } = this
    const regular = !this.layout.kinds[this.kinds[0]].occasional
    let view: DataView | undefined
    for (const outlet of this.outlets) {
      if (outlet.lone) this.writeLone(outlet, outlet.lone, (view ??= viewOf(bytes)))
      else if (!outlet.column) this.writeFrames(outlet)
      else if (regular) this.writeColumn(outlet, outlet.column, (view ??= viewOf(bytes)))
    }
    this.count = this.slowCount = 0
  }

  /** What follows starts at `time`, after a pause unless it `goesOn`. */
  begin(time: number, goesOn = false): void {
    this.flush()
    const { tickRate } = this.layout
    for (const outlet of this.outlets) {
      const { step } = outlet.channel
      if (step !== null && tickRate !== null) this.writerOf(outlet).begin(time, tickRate / step, goesOn)
      else outlet.writer?.pause()
    }
  }

  /** Leaves a gap of this many ticks. */
  skip(ticks: number): void {
    this.flush()
    for (const { channel, writer } of this.outlets) {
      if (channel.step !== null) writer?.skip(Math.round(ticks / channel.step))
      // A channel of occasional frames has lost nothing that is known.
      else if (this.layout.kinds.some(({ occasional, index }) => !occasional && channel.slots[index].length > 0))
        writer?.pause()
    }
  }

  distrust(reason: string | null): void {
    for (const { writer } of this.outlets) writer?.distrust(reason)
  }

  private writerOf(outlet: Outlet): ChannelWriter {
    const frameRate = this.layout.tickRate ?? undefined
    return (outlet.writer ??= this.sink.channel({
      ...outlet.channel.spec,
      frameRate,
      untimed: this.untimed || undefined,
    }))
  }

  /** Reads each integer as a whole word and shifts the other bits out. */
  private writeColumn(outlet: Outlet, slots: readonly Slot[], view: DataView): void {
    const { starts, ends, values, count, bytes } = this
    const step = slots.length
    let whole = count
    while (whole > 0 && ends[whole - 1] + WORD_BYTES > bytes.length) whole--
    for (let place = 0; place < step; place++) {
      const slot = slots[place]
      const { offset: at, bytes: size, little, from, width } = slot.runs[0]
      const { scale, offset } = slot.scaling
      const up = (little ? 32 : 8 * size) - from - width
      const down = 32 - width
      let index = 0
      if (slot.form === 'signed')
        for (; index < whole; index++)
          values[index * step + place] = ((view.getInt32(starts[index] + at, little) << up) >> down) * scale + offset
      else
        for (; index < whole; index++)
          values[index * step + place] = ((view.getInt32(starts[index] + at, little) << up) >>> down) * scale + offset
      for (; index < count; index++) values[index * step + place] = valueOf(slot, bytes, starts[index], ends[index])
    }
    this.writerOf(outlet).append(values.subarray(0, count * step))
  }

  private writeLone(outlet: Outlet, { slot, kind }: NonNullable<Outlet['lone']>, view: DataView): void {
    const { starts, ends, values, times, bytes, kinds, slowFrames, slowCount, frameTimes } = this
    const { offset: at, bytes: size, little, from, width } = slot.runs[0]
    const { scale, offset } = slot.scaling
    const up = (little ? 32 : 8 * size) - from - width
    const signed = slot.form === 'signed'
    let used = 0
    for (let number = 0; number < slowCount; number++) {
      const index = slowFrames[number]
      if (kinds[index] !== kind) continue
      times[used] = frameTimes[index]
      if (starts[index] + at + WORD_BYTES > bytes.length)
        values[used++] = valueOf(slot, bytes, starts[index], ends[index])
      else {
        const word = view.getInt32(starts[index] + at, little) << up
        values[used++] = (signed ? word >> (32 - width) : word >>> (32 - width)) * scale + offset
      }
    }
    if (used > 0) this.writerOf(outlet).appendTimed(times.subarray(0, used), values.subarray(0, used))
  }

  private writeFrames(outlet: Outlet): void {
    const { starts, ends, values, times, bytes, kinds } = this
    const { slots: slotsByKind, step } = outlet.channel
    let used = 0
    for (let number = 0; number < this.slowCount; number++) {
      const index = this.slowFrames[number]
      const slots = slotsByKind[kinds[index]]
      if (slots.length === 0) continue
      const kind = this.layout.kinds[kinds[index]]
      const repeats = repeatsIn(kind, ends[index] - starts[index])
      const groups = slots[0].inRest ? repeats : 1
      const ticks = kind.ticks + repeats * kind.ticksPerRepeat
      const period = ticks / (this.layout.tickRate ?? Infinity) / (groups * slots.length)
      for (let group = 0, sample = 0; group < groups; group++) {
        for (let place = 0; place < slots.length; place++) {
          times[used] = this.frameTimes[index] + sample++ * period
          values[used++] = valueOf(slots[place], bytes, starts[index] + group * kind.stride, ends[index])
        }
      }
    }
    if (used === 0) return
    if (step === null) this.writerOf(outlet).appendTimed(times.subarray(0, used), values.subarray(0, used))
    else this.writerOf(outlet).append(values.subarray(0, used))
  }
}

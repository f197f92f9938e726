import type { Trace } from '@shared/api/plot'
import type { Channel } from '../../recording/channel'
import { bucketWithin, Summary } from '../../recording/store/pyramid'

// With fewer samples than this to a pixel column, they are drawn one by one.
const RAW_SAMPLES_PER_COLUMN = 2

export class TraceBuilder {
  /** Added to every time, which is how a sweep draws the previous pass. */
  shift = 0
  private readonly gaps: number[] = []
  private readonly points: number[] = []
  private min = Infinity
  private max = -Infinity
  /** The previous column, in raw values, and where its line ended. */
  private before = { open: false, time: 0, min: 0, max: 0, last: 0, pen: 0 }

  point(time: number, value: number): void {
    this.points.push(time + this.shift, value)
    if (value < this.min) this.min = value
    if (value > this.max) this.max = value
  }

  /**
   * A pixel column. Its first and last samples matter only for the line across to a neighbour that it does not
   * overlap; leaving them out elsewhere halves the cost of drawing a dense trace.
   */
  column(time: number, { first, last, min, max }: Summary, { gain, offset }: Channel): void {
    const { before } = this
    const apart = !before.open || min > before.max || max < before.min
    if (apart && before.open && before.last !== before.pen) this.point(before.time, before.last * gain + offset)
    const pen = apart ? first : before.pen
    const near = Math.abs(pen - min) <= Math.abs(max - pen) ? min : max
    const far = near === min ? max : min
    if (apart && first !== near) this.point(time, first * gain + offset)
    this.point(time, near * gain + offset)
    if (far !== near) this.point(time, far * gain + offset)
    this.before = { open: true, time, min, max, last, pen: far }
  }

  lift(time: number): void {
    this.before.open = false
    if (!Number.isNaN(this.points.at(-1) ?? NaN)) this.point(time, NaN)
  }

  /** Lifts the pen where it is. A kept trace is cut by time, and the cut must not fall between a line and its end. */
  endLine(): void {
    const time = this.points.at(-2)
    if (time !== undefined) this.lift(time - this.shift)
  }

  gap(from: number, to: number): void {
    if (from + this.shift <= (this.gaps.at(-1) ?? -Infinity)) this.gaps[this.gaps.length - 1] = to + this.shift
    else this.gaps.push(from + this.shift, to + this.shift)
  }

  build(channelId: string, marks: readonly number[]): Trace {
    const { min, max, gaps } = this
    return { channelId, points: new Float64Array(this.points), min, max, gaps, marks }
  }
}

function addSamples(trace: TraceBuilder, channel: Channel, first: number, end: number): void {
  const times = channel.times(first, end)
  for (const { index, values, startsStretch } of channel.blocks(first, end)) {
    const offset = index - first
    if (startsStretch && offset > 0) {
      trace.lift(times[offset - 1])
      trace.gap(times[offset - 1], times[offset])
    }
    values.forEach((value, at) => {
      const time = times[offset + at]
      if (!Number.isNaN(value)) return trace.point(time, value)
      trace.lift(time)
      trace.gap(times[offset + at - 1] ?? time, times[offset + at + 1] ?? time)
    })
  }
}

function addColumns(
  trace: TraceBuilder,
  channel: Channel,
  from: number,
  to: number,
  width: number,
  limit: number,
): void {
  const [first, end] = channel.indexRange(from, to)
  const { stretches } = channel.samples.timeline
  const summary = new Summary()
  const shadePauseBefore = (sample: number): void =>
    trace.gap(Math.max(from, channel.timeAt(sample - 1)), Math.min(to, channel.timeAt(sample)))
  // The span may begin or end within a pause.
  let stretch = channel.stretchOf(Math.max(0, first - 1)) + 1
  let index = first
  // Columns start at multiples of their width, so that a scrolling trace does not flicker.
  for (let column = Math.floor(from / width), exact = first; index < end && column * width <= to + width; column++) {
    const exactStart = exact
    exact = Math.min(end, channel.indexAt((column + 1) * width))
    if (exact <= index) continue
    // Ending on a whole bucket keeps to the pyramid's upper levels. Each sample is still in exactly one column,
    // and in the same one wherever the trace starts.
    const bucket = bucketWithin(exact - exactStart)
    const nextStretch = stretches[stretch]?.index ?? Infinity
    const stop = exact === end || exact >= nextStretch ? exact : exact - (exact % bucket)
    const time = (column + 0.5) * width
    if (nextStretch < stop) {
      trace.endLine()
      shadePauseBefore(nextStretch)
      stretch = channel.stretchOf(stop - 1) + 1
    }
    channel.samples.summarise(summary.clear(), index, stop)
    if (summary.count < stop - index) trace.gap(column * width, (column + 1) * width)
    if (summary.count > 0) trace.column(time, summary, channel)
    else trace.lift(time)
    index = stop
  }
  if (end < channel.length && stretches[stretch]?.index === end && channel.timeAt(end) <= limit) shadePauseBefore(end)
}

/** Whether [from, to] is drawn column by column, rather than sample by sample. */
export function isDense(channel: Channel, from: number, to: number, width: number): boolean {
  const [first, end] = channel.indexRange(from, to)
  return end - first > (RAW_SAMPLES_PER_COLUMN * (to - from)) / width
}

/** Adds [from, to] of a channel at `width` seconds to the pixel. Nothing after `limit` is shown. */
export function addSpan(
  trace: TraceBuilder,
  channel: Channel,
  from: number,
  to: number,
  width: number,
  limit: number,
  dense = isDense(channel, from, to, width),
): void {
  if (channel.length === 0) return
  if (dense) return addColumns(trace, channel, from, to, width, limit)
  const [first, end] = channel.indexRange(from, to)
  // One more on each side takes the line to the edges.
  addSamples(trace, channel, Math.max(0, first - 1), Math.min(end + 1, channel.indexRange(from, limit)[1]))
}

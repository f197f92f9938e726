import type { Channel } from '../../recording/channel'
import { roundedSeconds } from './marker-file'

const BLOCK_SAMPLES = 4096
// Samples of different channels this close in time share a row.
const SAME_TIME_SECONDS = 5e-9

/** Steps through a channel's samples within the span. */
class SampleCursor {
  times: Float64Array = new Float64Array(0)
  values: Float64Array = new Float64Array(0)
  at = 0
  private index: number
  private readonly end: number

  constructor(
    private readonly channel: Channel,
    from: number,
    to: number,
  ) {
    ;[this.index, this.end] = channel.indexRange(from, to)
    this.advance(0)
  }

  /** After the last sample, the time is Infinity. */
  advance(count: number): void {
    if ((this.at += count) < this.times.length) return
    const end = Math.min(this.end, this.index + BLOCK_SAMPLES)
    this.times = end > this.index ? this.channel.times(this.index, end) : Float64Array.of(Infinity)
    this.values = this.channel.read(this.index, end)
    this.index = end
    this.at = 0
  }

  nextTimes(count: number): Buffer {
    return Buffer.from(this.times.buffer, this.times.byteOffset + 8 * this.at, 8 * count)
  }
}

function spread(cells: Float64Array, first: number, width: number, values: Float64Array): void {
  for (let at = 0; at < values.length; at++) cells[first + at * width] = values[at]
}

/** Puts the samples of several channels into rows of a time and a cell for each, in order of time. */
export class RowMerger {
  readonly width: number
  private readonly cursors: readonly SampleCursor[]

  /** Times count from `origin`; where that is NaN, so are they. */
  constructor(
    channels: readonly Channel[],
    [from, to]: readonly [number, number],
    private readonly origin: number,
  ) {
    this.cursors = channels.map((channel) => new SampleCursor(channel, from, to))
    this.width = channels.length + 1
  }

  /** The time of the next row, on the session's axis; Infinity after the last. */
  get time(): number {
    let time = Infinity
    for (const { times, at } of this.cursors) if (times[at] < time) time = times[at]
    return time
  }

  /** Gives the part of `cells` that it has filled with whole rows. A channel with no sample in a row has NaN. */
  fill(cells: Float64Array): Float64Array {
    const { cursors, width } = this
    const room = Math.floor(cells.length / width)
    let row = 0
    while (row < room && this.time !== Infinity) {
      const count = Math.min(room - row, ...cursors.map(({ times, at }) => times.length - at))
      const inStep = cursors.every((cursor) => cursor.nextTimes(count).equals(cursors[0].nextTimes(count)))
      const rest = cells.subarray(row * width)
      row += inStep ? this.fillInStep(rest, count) : this.fillByTime(rest, room - row)
    }
    return cells.subarray(0, row * width)
  }

  private fillInStep(cells: Float64Array, count: number): number {
    const { cursors, width, origin } = this
    const { times, at } = cursors[0]
    for (let row = 0; row < count; row++) cells[row * width] = roundedSeconds(times[at + row] - origin)
    cursors.forEach((cursor, column) => {
      spread(cells, column + 1, width, cursor.values.subarray(cursor.at, cursor.at + count))
      cursor.advance(count)
    })
    return count
  }

  private fillByTime(cells: Float64Array, room: number): number {
    let [row, index] = [0, 0]
    for (let { time } = this; row < room && time !== Infinity; { time } = this, row++) {
      cells[index++] = roundedSeconds(time - this.origin)
      for (const cursor of this.cursors) {
        const due = cursor.times[cursor.at] - time < SAME_TIME_SECONDS
        cells[index++] = due ? cursor.values[cursor.at] : NaN
        if (due) cursor.advance(1)
      }
    }
    return row
  }
}

import type { ChannelSpec } from '../../model/channel'
import { printable } from '../../util/bytes'
import { resumeTime, type Sink } from '../decoder'
import { BLOCK_FRAMES, Column, type FrameBlock } from './column'
import { MAX_TEXT_CHANNELS, type TextSettings } from './settings'
import { SmoothedArrival, type TimeBase, TimeColumn } from './time-base'

// After this many frames without it, a label that came once is reported as a message.
const FORGOTTEN_FRAMES = 500
const MAX_COLUMNS = 2 * MAX_TEXT_CHANNELS

/**
 * Gathers lines into frames and gives them times. A frame is one round of the sketch's loop: it ends when
 * a name comes again, so labels on separate lines share it.
 */
export class Frames {
  /** When the lines being added arrived; NaN in a plain capture. */
  private arrival = NaN
  private readonly columns = new Map<string, Column>()
  private readonly timeBase: TimeBase | null
  private readonly times = new Float64Array(BLOCK_FRAMES + 1)
  private readonly stamps = new Float64Array(BLOCK_FRAMES + 1)
  private channelCount = 0
  private frame = -1
  private flushedFrame = -1
  /** The latest frames, if they were leads-off lines that no channel could take. */
  private bareGaps = 0
  private start: number | null = null
  private end = -Infinity
  private lastArrival = NaN

  constructor(
    private readonly settings: TextSettings,
    private readonly sink: Sink,
  ) {
    this.timeBase = settings.timeColumn
      ? new TimeColumn(settings.timeUnit)
      : settings.rate
        ? null
        : new SmoothedArrival()
  }

  /** Whether the column is here to stay. */
  isSettled(column: Column): boolean {
    return column.writer !== null || column.spec.name === this.settings.timeColumn
  }

  /** Where the next frame falls on the time axis, which a stated rate can take away from its arrival. */
  timeOfNext(arrival: number): number {
    const { rate, timeColumn } = this.settings
    return rate && !timeColumn && this.start !== null ? this.start + (this.frame + 1) / rate : arrival
  }

  setArrival(arrival: number): void {
    if (Object.is(arrival, this.arrival)) return
    this.flush()
    this.arrival = arrival
  }

  /** Null when there are too many names. */
  columnsFor(specs: readonly ChannelSpec[], firstLine: Column['firstLine']): Column[] | null {
    const fits = (): boolean =>
      this.columns.size + specs.filter(({ name }) => !this.columns.has(name)).length <= MAX_COLUMNS
    if (!fits()) this.dropUnsettled()
    if (!fits()) return null
    return specs.map((spec) => {
      const column = this.columns.get(spec.name) ?? new Column(spec, firstLine, this.bareGaps)
      this.columns.set(spec.name, column)
      return column
    })
  }

  add(columns: readonly Column[], values: Float64Array): void {
    let repeats = this.frame < 0 || this.bareGaps > 0
    this.bareGaps = 0
    for (let at = 0; at < columns.length && !repeats; at++) repeats = columns[at].lastFrame === this.frame
    if (repeats) this.nextFrame()
    const { frame } = this
    const slot = frame - this.flushedFrame
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at]
      column.lastFrame = frame
      column.slots[column.count] = slot
      column.values[column.count++] = values[at]
    }
  }

  /** A frame in which every channel of the last one is lost. */
  addGap(): void {
    const latest = [...this.columns.values()].filter((column) => column.lastFrame === this.frame && this.frame >= 0)
    const lost = latest.filter(({ writer }) => writer)
    if (lost.length > 0) return this.add(lost, new Float64Array(lost.length).fill(NaN))
    this.nextFrame()
    this.bareGaps++
    for (const column of this.columns.values()) column.gapsWhileWaiting++
  }

  flush(confirms: (column: Column) => boolean = (column) => column.ripe): void {
    if (this.frame < 0) return
    const untimed = Number.isNaN(this.arrival) && !this.settings.timeColumn && !this.settings.rate
    const block = this.timedBlock(untimed)
    for (const column of this.columns.values()) {
      if (column.spec.name === this.settings.timeColumn) column.count = 0
      column.flush(block)
      if (confirms(column)) this.confirm(column, block, untimed)
      if (!this.isSettled(column) && this.frame - column.lastFrame > FORGOTTEN_FRAMES) this.reportUnsettled(column)
    }
    this.times[0] = this.times[this.frame - this.flushedFrame]
    if (this.frame > this.flushedFrame) [this.end, this.lastArrival] = [this.times[0], this.arrival]
    this.flushedFrame = this.frame
  }

  /** Ends the stretch. Names that had no time to come often enough are judged on what there is. */
  interrupt(): void {
    this.flush()
    const first = this.channelCount === 0
    const needed = first ? Math.max(1, ...[...this.columns.values()].map(({ sightings }) => sightings)) : 2
    this.flush((column) => !column.writer && column.sightings >= needed && (first || column.lastFrame === this.frame))
    if (this.settings.timeColumn && this.frame >= 0 && !this.columns.has(this.settings.timeColumn)) {
      this.sink.warn(`No column is named "${this.settings.timeColumn}", so the samples have no times.`)
    }
    this.dropUnsettled()
    for (const column of this.columns.values()) column.interrupt()
    this.timeBase?.interrupt()
    this.frame = this.flushedFrame = -1
    this.bareGaps = 0
    this.start = null
  }

  private nextFrame(): void {
    if (this.frame - this.flushedFrame === BLOCK_FRAMES) this.flush()
    this.frame++
  }

  private timedBlock(untimed: boolean): FrameBlock {
    const { times, flushedFrame: firstFrame } = this
    const count = this.frame - firstFrame
    if (!this.timeBase || untimed) {
      const rate = this.settings.rate ?? 1
      const start = (this.start ??= resumeTime(this.end + 1 / rate, this.lastArrival, this.arrival))
      for (let slot = 0; slot <= count; slot++) times[slot] = start + (firstFrame + slot) / rate
      return { firstFrame, times, pauses: [], even: { start, rate } }
    }
    const timeColumn = this.columns.get(this.settings.timeColumn)
    this.stamps.fill(NaN, 0, count + 1)
    for (let at = 0; timeColumn && at < timeColumn.count; at++)
      this.stamps[timeColumn.slots[at]] = timeColumn.values[at]
    const pauses =
      count > 0
        ? this.timeBase.assign(this.arrival, this.stamps.subarray(1, count + 1), times.subarray(1, count + 1))
        : []
    return { firstFrame, times, pauses: pauses.map((frame) => frame + 1), even: null }
  }

  private confirm(column: Column, block: FrameBlock, untimed: boolean): void {
    if (this.channelCount === MAX_TEXT_CHANNELS) {
      this.sink.warn(`Only the first ${MAX_TEXT_CHANNELS} labels are plotted.`)
      return void this.columns.delete(column.spec.name)
    }
    this.channelCount++
    column.confirm(this.sink.channel({ ...column.spec, untimed }), block)
  }

  private reportUnsettled(column: Column): void {
    if (column.reported) return
    column.reported = true
    const { bytes, offset } = column.firstLine
    const message = `Not plotted, since the label "${column.spec.name}" does not keep coming: ${printable(bytes.subarray(0, 80))}`
    this.sink.problem({ time: this.arrival, message, bytes, offset })
  }

  private dropUnsettled(): void {
    this.flush()
    for (const [name, column] of this.columns) {
      if (this.isSettled(column)) continue
      this.reportUnsettled(column)
      this.columns.delete(name)
    }
  }
}

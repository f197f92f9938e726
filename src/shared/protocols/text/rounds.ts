import { plural } from '../../util/format'
import type { Sink } from '../decoder'
import { risesEvenly } from './clock-columns'
import { BUFFERED_ROUNDS, Column, type ColumnSpec, type FirstLine } from './column'
import { ColumnJudge, isRipe } from './column-judge'
import { RoundClock } from './round-clock'
import { MAX_TEXT_CHANNELS, type TextSettings } from './settings'
import type { Stamp } from './stamp'
import type { TextChannels } from './text-channels'
import { unitsDiffer } from './units'

// After this many rounds without it, a label that came once is reported as a message.
const FORGOTTEN_ROUNDS = 500
// But a label may come as seldom as once a minute.
const SLOWEST_LABEL_SECONDS = 70
const MAX_COLUMNS = 2 * MAX_TEXT_CHANNELS
// Lines of one round reach a terminal within this of each other.
const SAME_ROUND_MS = 50
// A longer jump of a counter is damage or a restart.
const MAX_LOST_LINES = 1000
const RAMP_VALUES = 100
const STOPS_COMING = 'does not keep coming'

/**
 * Gathers lines into rounds. A round is one pass of the sketch's loop: it ends when a name comes again, so labels
 * on separate lines share it. A line with another stamp starts one too.
 */
export class Rounds {
  readonly clock: RoundClock
  readonly judge: ColumnJudge
  private readonly columns = new Map<string, Column>()
  private round = -1
  private flushedRound = -1
  private roundStamp = NaN
  /** The latest rounds, if they were leads-off lines that no channel could take. */
  private bareGaps = 0
  private counter: Column | null = null
  private gapsSinceCount = 0
  /** The first values of an unnamed first column, while it may be a time. */
  private ramp: number[] | null

  /** `stamps` is the kind of stamp that these lines bring, if they do. */
  constructor(
    private readonly settings: TextSettings,
    readonly stamps: Stamp['kind'] | null,
    private readonly channels: TextChannels,
    private readonly sink: Sink,
  ) {
    this.clock = new RoundClock(settings, stamps === 'count' ? null : stamps, sink)
    this.judge = new ColumnJudge(this.clock, channels, sink)
    // Where a time of day is the first cell, ch1 names that as the time column.
    this.ramp = settings.findClocks && !settings.timeColumn && stamps !== 'cell' ? [] : null
  }

  column(key: string): Column | undefined {
    return this.columns.get(key)
  }

  /** The columns that are plotted. */
  get signals(): Column[] {
    return [...this.columns.values()].filter(({ use }) => use === 'channel')
  }

  /** Where a line falls on the time axis, which a stated rate or a clock can take away from its arrival. */
  timeOfNext(arrival: number): number {
    const { clock } = this
    if (clock.column) this.flush()
    return clock.axis?.timeAt(arrival) ?? clock.timeOfRound(this.round + 1, arrival) ?? arrival
  }

  setArrival(arrival: number): void {
    if (Object.is(arrival, this.clock.arrival)) return
    if (!this.clock.stampedByLines) this.flush()
    this.clock.arrival = arrival
  }

  /** Null when there are too many names. */
  columnsFor(given: readonly ColumnSpec[], firstLine: FirstLine): Column[] | null {
    const known = given.map(({ key }) => this.columns.get(key))
    if (known.every((column, at): column is Column => column?.spec === given[at])) return known
    const specs = given.map((spec) =>
      unitsDiffer(spec.unit, this.columns.get(spec.key)?.spec.unit ?? '')
        ? { ...spec, key: `${spec.key}\n${spec.unit}` }
        : spec,
    )
    const fits = (): boolean =>
      this.columns.size + new Set(specs.flatMap(({ key }) => (this.columns.has(key) ? [] : key))).size <= MAX_COLUMNS
    if (!fits()) this.dropWaiting()
    if (!fits()) return null
    return specs.map((spec) => this.columns.get(spec.key) ?? this.addColumn(spec, firstLine))
  }

  /** Whether `add` will do for a line with no stamp. */
  get isPlain(): boolean {
    return this.counter === null && !this.clock.stampedByLines
  }

  /** For any line. Its stamp is in milliseconds, or NaN, and may lie `slack` before the last. */
  addStamped(columns: readonly Column[], values: Float64Array, stamp: number, slack = 0): void {
    if (this.counter) this.checkCount(this.counter, values[columns.indexOf(this.counter)])
    const { round } = this
    if (!Number.isNaN(stamp) && this.isOtherRound(stamp)) {
      this.bareGaps = 0
      this.nextRound()
    }
    this.add(columns, values)
    if (this.round !== round) this.stampRound(stamp, slack)
  }

  /** The hot loop, kept small enough to be inlined. */
  add(columns: readonly Column[], values: Float64Array): void {
    let repeats = this.round < 0 || this.bareGaps > 0
    this.bareGaps = 0
    for (let at = 0; at < columns.length && !repeats; at++) repeats = columns[at].lastRound === this.round
    if (repeats) this.nextRound()
    const { round } = this
    const slot = round - this.flushedRound
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at]
      column.lastRound = round
      column.slots[column.count] = slot
      column.values[column.count++] = values[at]
    }
  }

  /** A round in which every channel of the last one is lost. */
  addGap(stamp = NaN): void {
    const lost = this.signals.filter((column) => column.lastRound === this.round && this.round >= 0)
    this.gapsSinceCount++
    if (lost.length > 0) return this.addStamped(lost, new Float64Array(lost.length).fill(NaN), stamp)
    this.nextRound()
    this.stampRound(stamp, 0)
    this.bareGaps++
    for (const column of this.columns.values()) column.gapsWhileWaiting++
  }

  /** Makes channels of those of a line's columns that have come often enough. */
  review(columns: readonly Column[]): void {
    if (!columns.some(isRipe)) return
    this.flush()
    const all = [...this.columns.values()]
    this.judge.review(all, null)
    this.counter ??= all.find(({ use }) => use === 'counter') ?? null
  }

  flush(): void {
    if (this.round < 0) return
    const { clock } = this
    const count = this.round - this.flushedRound
    const block = clock.block(this.flushedRound, count)
    if (this.ramp) this.watchRamp(this.ramp)
    // Lists of several labels take turns, so their rounds outnumber the samples of each.
    if (clock.rateCheck && this.signals.filter(({ batched }) => batched).length < 2)
      clock.rateCheck.add(this.flushedRound, count, clock.arrival)
    for (const column of this.columns.values()) {
      column.flush(block)
      if (clock.axis?.fault) column.writer?.distrust(clock.axis.fault)
      if (column.use === 'waiting' && this.hasStopped(column))
        this.channels.reportUnplotted(column, clock.arrival, STOPS_COMING)
    }
    clock.endBlock(count)
    this.flushedRound = this.round
  }

  /** Ends the stretch. Names that had no time to come often enough are judged on what there is. */
  interrupt(): void {
    const { timeColumn } = this.settings
    this.flush()
    this.judge.review([...this.columns.values()], this.round)
    if (timeColumn && this.round >= 0 && !this.clock.column)
      this.sink.warn(`No column is named "${timeColumn}", so the samples have no times.`)
    this.dropWaiting()
    for (const column of this.columns.values()) column.interrupt()
    this.clock.interrupt()
    this.round = this.flushedRound = -1
    this.bareGaps = 0
    this.gapsSinceCount = Infinity
  }

  private addColumn(spec: ColumnSpec, firstLine: FirstLine): Column {
    const column = new Column(spec, firstLine, this.bareGaps)
    this.columns.set(spec.key, column)
    if ([spec.name, spec.label, spec.longLabel].includes(this.settings.timeColumn)) {
      column.use = this.clock.column ? 'none' : 'time'
      if (!this.clock.column) this.clock.useNamedColumn(column)
    }
    return column
  }

  private hasStopped({ lastRound, firstLine, occurrences }: Column): boolean {
    const seconds = this.clock.arrival - firstLine.arrival
    return this.round - lastRound > FORGOTTEN_ROUNDS && seconds > occurrences * SLOWEST_LABEL_SECONDS
  }

  private isOtherRound(stamp: number): boolean {
    const tolerance = this.stamps === 'arrival' || this.stamps === 'cell' ? SAME_ROUND_MS : 0
    return this.clock.stampedByLines && !(Math.abs(stamp - this.roundStamp) <= tolerance)
  }

  private nextRound(): void {
    if (this.round - this.flushedRound === BUFFERED_ROUNDS) this.flush()
    this.round++
  }

  private stampRound(stamp: number, slack: number): void {
    this.roundStamp = stamp
    if (this.clock.stampedByLines) this.clock.stampRound(this.round - this.flushedRound, stamp, slack)
  }

  /** Lines that a counter shows to be missing are lost samples. `count` is undefined in a line without it. */
  private checkCount(counter: Column, count: number | undefined): void {
    if (count === undefined) return
    const lost = count - counter.latest - 1 - this.gapsSinceCount
    if (lost > 0) {
      const message = `"${counter.spec.label}" jumps from ${counter.latest} to ${count}, so ${plural(lost, 'line')} may be lost.`
      this.sink.problem({ time: this.timeOfNext(this.clock.arrival), message })
      // Stamps show the gap by themselves.
      for (let gap = 0; gap < lost && lost <= MAX_LOST_LINES && !this.clock.axis; gap++) this.addGap()
    }
    this.gapsSinceCount = 0
  }

  /** With no name to go by, a ramp may as well be a test signal, so it stays a channel. */
  private watchRamp(ramp: number[]): void {
    const [first, second] = [this.columns.get('\nch1'), this.columns.get('\nch2')]
    if (first) ramp.push(...first.values.subarray(0, Math.min(first.count, RAMP_VALUES - ramp.length)))
    if (ramp.length < RAMP_VALUES) return
    this.ramp = null
    if (second && first?.use === 'channel' && risesEvenly(ramp))
      this.sink.warn('ch1 climbs steadily. If it is the time, set "Time column" (--set timeColumn=ch1).')
  }

  private dropWaiting(): void {
    this.flush()
    for (const [key, column] of this.columns) {
      if (column.use !== 'waiting') continue
      if (column.spec.form !== 'tick') this.channels.reportUnplotted(column, this.clock.arrival, STOPS_COMING)
      this.columns.delete(key)
    }
  }
}

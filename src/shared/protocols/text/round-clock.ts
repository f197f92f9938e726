import { formatNumber } from '../../util/format'
import { resumeTime, type Sink } from '../decoder'
import { clockUnitOf, guessUnit, unitNamedIn, UNITS_PER_SECOND, usualStep } from './clock-columns'
import { BUFFERED_ROUNDS, type Column, type RoundBuffer, type Timing } from './column'
import { PauseWatch } from './pause-watch'
import { RateCheck } from './rate-check'
import type { TextSettings, TimeUnit } from './settings'
import type { Stamp } from './stamp'
import { StampAxis } from './stamp-axis'
import { SmoothedArrival } from './time-base'

const UNIT_NAMES = { s: 'seconds', ms: 'ms', us: 'µs', ns: 'ns', rtc: 'ticks of 32,768 Hz' }

/** Gives rounds their times: from a time column, else a stated rate, else the lines' stamps, else their arrival. */
export class RoundClock {
  /** When the lines being added arrived; NaN in a plain capture. */
  arrival = NaN
  axis: StampAxis | null = null
  /** The column that holds the time. */
  column: Column | null = null
  /** Null unless a rate that the user stated gives the times. */
  readonly rateCheck: RateCheck | null
  private rate: number | null
  private readonly smoothed = new SmoothedArrival()
  private readonly times = new Float64Array(BUFFERED_ROUNDS + 1)
  private pauses: number[] = []
  private start: number | null = null
  /** The first round after the last pause at a stated rate. */
  private resumedAt = -Infinity
  private pauseWatch: PauseWatch | null = null
  private end = -Infinity
  private lastArrival = NaN

  /** `stamps` is the kind of stamp that each line brings, if they do. */
  constructor(
    private readonly settings: TextSettings,
    private stamps: Stamp['kind'] | null,
    private readonly sink: Sink,
  ) {
    const { rate, timeColumn, timeUnit } = settings
    this.rate = timeColumn ? null : rate
    const isPlainUnit = timeUnit !== 'auto' && !timeUnit.startsWith('step-')
    if (stamps) this.axis = new StampAxis(stamps === 'teleplot' && isPlainUnit ? timeUnit : 'ms', sink)
    else if (timeColumn) this.axis = new StampAxis('ms', sink)
    this.rateCheck = this.rate && !this.axis ? new RateCheck(this.rate, sink) : null
  }

  get stampedByLines(): boolean {
    return this.stamps !== null
  }

  get untimed(): boolean {
    return !this.axis && !this.rate && Number.isNaN(this.arrival)
  }

  /** A column with the board's time would be better than what there is. */
  get wantsColumn(): boolean {
    return !this.rate && (!this.axis || this.stamps === 'arrival' || this.stamps === 'cell')
  }

  get timing(): Timing {
    if (this.axis) return { even: null, stamps: this.stamps === 'arrival' ? 'of arrival' : 'exact' }
    if (!this.rate && !this.untimed) return { even: null, stamps: null }
    const rate = this.rate ?? 1
    this.start ??= resumeTime(this.end + 1 / rate, this.lastArrival, this.arrival)
    return { even: { start: this.start, rate, resumedAt: this.resumedAt }, stamps: null }
  }

  /** Where a round falls on the time axis, if a stated rate takes it away from its arrival. */
  timeOfRound(round: number, arrival: number): number | null {
    if (!this.rate || this.start === null) return null
    const time = this.start + round / this.rate
    return this.pauseWatch?.isPause(arrival, 0) ? resumeTime(time, this.lastArrival, arrival) : time
  }

  /** For the column that the settings name. */
  useNamedColumn(column: Column): void {
    const { timeUnit } = this.settings
    const named = unitNamedIn(`${column.spec.label} ${column.spec.unit}`)
    this.axis = new StampAxis(timeUnit === 'auto' ? (named ?? 'ms') : timeUnit, this.sink)
    this.column = column
  }

  /** For a column that turned out to be a clock. The values that wait beside it get its times. */
  useFoundColumn(column: Column, others: readonly Column[], pace: number): void {
    const axis = (this.axis = new StampAxis(this.unitOf(column, others, pace), this.sink))
    this.column = column
    this.stamps = null
    const stamps = column.waiting
    for (const stamp of stamps) stamp.time = axis.place(stamp.value, column.firstLine.arrival)
    for (const { waiting } of others) {
      for (const value of waiting) value.time = (stamps.findLast(({ round }) => round <= value.round) ?? stamps[0]).time
    }
    this.times[0] = stamps[stamps.length - 1].time
  }

  /** For a rate that a message states, where nothing else gives a time. */
  useRate(rate: number, columns: readonly Column[]): void {
    this.rate = rate
    for (const value of columns.flatMap(({ waiting }) => waiting)) value.time = (this.start ?? 0) + value.round / rate
  }

  /** The round at `slot` starts with a line that has this stamp. */
  stampRound(slot: number, stamp: number, slack = 0): void {
    if (!this.axis) return
    this.times[slot] = this.axis.place(stamp, this.arrival, slack)
    if (this.axis.restarted) this.pauses.push(slot)
  }

  /** Times the `count` rounds that follow `firstRound`. The buffer is valid until `endBlock`. */
  block(firstRound: number, count: number): RoundBuffer {
    const resumes = count > 0 && this.resumeAfterPause(firstRound + 1, count)
    const { times, timing, column } = this
    if (timing.even) {
      const { start, rate } = timing.even
      if (count > 0 && !Number.isNaN(this.arrival))
        (this.pauseWatch ??= new PauseWatch(rate)).note(this.arrival, start + (firstRound + 1) / rate, count)
      for (let slot = resumes ? 1 : 0; slot <= count; slot++) times[slot] = start + (firstRound + slot) / rate
    } else if (!this.axis) {
      if (count > 0 && this.smoothed.assign(this.arrival, times.subarray(1, count + 1))) this.pauses.push(1)
    } else if (!this.stamps) {
      for (let slot = 0, at = 0; slot <= count; slot++) {
        const isGiven = column !== null && at < column.count && column.slots[at] === slot
        if (isGiven || slot > 0) this.stampRound(slot, isGiven ? column.values[at++] : NaN)
      }
    }
    return { even: timing.even, stamps: timing.stamps, firstRound, times, pauses: this.pauses }
  }

  endBlock(count: number): void {
    this.times[0] = this.times[count]
    this.pauses = []
    if (count > 0) [this.end, this.lastArrival] = [this.times[0], this.arrival]
  }

  interrupt(): void {
    this.axis?.interrupt()
    this.smoothed.interrupt()
    this.rateCheck?.interrupt()
    this.start = this.pauseWatch = null
    this.resumedAt = -Infinity
  }

  private resumeAfterPause(round: number, count: number): boolean {
    const { rate, arrival } = this
    if (!rate || !this.pauseWatch?.isPause(arrival, count)) return false
    this.start = resumeTime(this.end + 1 / rate, this.lastArrival, arrival) - round / rate
    this.resumedAt = round
    this.pauseWatch = null
    this.pauses.push(1)
    this.rateCheck?.interrupt()
    return true
  }

  private unitOf({ spec, waiting }: Column, others: readonly Column[], pace: number): TimeUnit {
    const { timeUnit } = this.settings
    const named = unitNamedIn(`${spec.label} ${spec.unit}`)
    // Remembered settings hold ms whether or not the user chose it, so a label's own unit comes before that.
    if (timeUnit !== 'auto' && timeUnit !== 'ms') return timeUnit
    if (named) return named
    const values = waiting.map(({ value }) => value)
    const signals = others.map((other) => other.spec.name)
    const guess = guessUnit({ values, pace, signals, isTick: spec.form === 'tick' })
    const unit = timeUnit === 'auto' ? guess.unit : timeUnit
    if (timeUnit === 'auto' ? !guess.certain : guess.certain && guess.unit !== unit) {
      const what = spec.form === 'tick' ? 'The tick in front of the lines' : `"${spec.label}"`
      const rate = formatNumber(UNITS_PER_SECOND[clockUnitOf(unit)] / usualStep(values), 3)
      this.sink.warn(
        `${what} is taken as the time, but has no unit. It was read as ${UNIT_NAMES[unit]}, which gives ${rate} lines/s. If not, set "Time column holds" (--set timeUnit=).`,
      )
    }
    return unit
  }
}

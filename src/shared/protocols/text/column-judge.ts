import type { Sink } from '../decoder'
import { valuesConfirm, unitNamedIn, UNITS_PER_SECOND, usualStep } from './clock-columns'
import type { Column } from './column'
import type { RoundClock } from './round-clock'
import { LINES_START, type TextChannels } from './text-channels'

// Boot messages such as "Version: 2" look like data, but do not repeat.
const OCCURRENCES_TO_CONFIRM = { plain: 3, mixed: 3, tick: 3, loose: 5 }
// The lower counts that apply if the lines end before that.
const FEWEST_OCCURRENCES = { plain: 1, mixed: 2, tick: 2, loose: 3 }
// More lines than this, each with a label of its own, are messages.
const MAX_LONE_LINES = 4
const MAX_JUDGING_SECONDS = 3
const MIN_PACE_SECONDS = 0.2
// A clock that runs this many times slower than the lines arrive is a measured interval.
const SLOWEST_CLOCK = 30

export const isRipe = (column: Column): boolean =>
  column.use === 'waiting' && column.occurrences >= OCCURRENCES_TO_CONFIRM[column.spec.form]

const valuesOf = ({ waiting }: Column): number[] => waiting.map(({ value }) => value)

/** Decides what the repeating columns are: signals, the time, or a count of the lines. */
export class ColumnJudge {
  hasChannels = false

  constructor(
    private readonly clock: RoundClock,
    private readonly channels: TextChannels,
    private readonly sink: Sink,
  ) {}

  /** Call it with the columns flushed. At the end of a stretch, `lastRound` is given, and fewer occurrences will do. */
  review(columns: readonly Column[], lastRound: number | null): void {
    const waiting = columns.filter(({ use }) => use === 'waiting')
    const most = Math.max(0, ...waiting.map(({ occurrences }) => occurrences))
    const isEnough = (column: Column): boolean => {
      const { occurrences, spec } = column
      if (lastRound === null || occurrences < FEWEST_OCCURRENCES[spec.form]) return false
      if (occurrences === 1 && new Set(waiting.map(({ firstLine }) => firstLine.offset)).size > MAX_LONE_LINES)
        return false
      return this.channels.isEmpty ? occurrences >= most : occurrences >= 2 && column.lastRound === lastRound
    }
    const ripe = waiting.filter((column) => isRipe(column) || isEnough(column))
    const regulars = columns.filter((column) => column.use === 'channel' || column.occurrences >= Math.min(2, most))
    const verdicts = new Map(ripe.map((column) => [column, this.isClock(column, regulars, lastRound !== null)]))
    // Signals are held back while a label that is in every line may still turn out to be their time.
    const isAwaited = (column: Column): boolean =>
      column.spec.hint !== null && (verdicts.get(column) ?? null) === null && column.occurrences >= most - 1
    if (lastRound === null && !this.hasChannels && waiting.some(isAwaited)) return
    for (const column of ripe) {
      if (verdicts.get(column)) this.useClock(column, columns, column.occurrences >= most / 2)
      else if (verdicts.get(column) === false && column.spec.form === 'tick') this.dropTick(column)
    }
    const signals = ripe.filter((column) => column.use === 'waiting' && verdicts.get(column) === false)
    for (const column of signals) this.confirm(column, columns, regulars)
  }

  /** The seconds from one of its lines to the next, as they arrived; NaN if that says nothing yet. */
  private paceOf({ firstLine, occurrences }: Column): number {
    const seconds = this.clock.arrival - firstLine.arrival
    return seconds >= MIN_PACE_SECONDS ? seconds / (occurrences - 1) : NaN
  }

  private isClock(column: Column, regulars: readonly Column[], atEnd: boolean): boolean | null {
    const { hint, label, unit } = column.spec
    if (hint === null) return false
    const values = valuesOf(column)
    const overdue = this.clock.arrival - column.firstLine.arrival > MAX_JUDGING_SECONDS
    const perLine = column.batched ? values.filter((value, at) => value !== values[at - 1]) : values
    const verdict = valuesConfirm(hint, perLine, atEnd || overdue)
    if (!verdict) return verdict
    if (regulars.every((other) => other === column)) return false
    if (hint === 'counter') return true
    const longestStep = usualStep(values) / UNITS_PER_SECOND[unitNamedIn(`${label} ${unit}`) ?? 's']
    return !(this.paceOf(column) > (hint === 'time' ? SLOWEST_CLOCK : SLOWEST_CLOCK / 6) * longestStep)
  }

  private useClock(column: Column, columns: readonly Column[], isInEveryRound: boolean): void {
    const { label, hint, form } = column.spec
    const plotIt = 'To plot it, untick "Find clocks and counters" (--set findClocks=false).'
    if (hint === 'counter') {
      column.use = 'counter'
      this.sink.warn(`"${label}" counts the lines, so it is not plotted. ${plotIt}`)
    } else if (isInEveryRound && !this.hasChannels && this.clock.wantsColumn) {
      const others = columns.filter((other) => other !== column)
      this.clock.useFoundColumn(column, others, this.paceOf(column))
      column.use = 'time'
    } else {
      column.use = 'none'
      this.clock.rateCheck?.useClock(column)
      const useIt = `To take the time from it, set "Time column" (--set timeColumn=${label}).`
      if (form !== 'tick') this.sink.warn(`"${label}" is a clock, so it is not plotted. ${useIt} ${plotIt}`)
    }
    column.waiting = []
  }

  private dropTick(column: Column): void {
    column.use = 'none'
    column.waiting = []
    this.sink.warn('The number in brackets in front of the lines does not rise as a time would, so it is not used.')
  }

  private confirm(column: Column, columns: readonly Column[], regulars: readonly Column[]): void {
    const { clock } = this
    if (this.channels.isEmpty) {
      this.useStatedRate(columns)
      this.noteStart(column)
    }
    const writer = this.channels.declare(column, regulars, clock.untimed)
    this.hasChannels = true
    if (writer) return column.confirm(writer, clock.timing)
    this.channels.reportUnplotted(column, clock.arrival, 'is one too many')
    column.use = 'none'
    column.waiting = []
  }

  /** A rate that a sketch prints is its target, not the rate that it reaches, so any clock takes precedence. */
  private useStatedRate(columns: readonly Column[]): void {
    const { clock } = this
    const rate = this.channels.statedRate
    if (rate === null) return
    if (clock.untimed) {
      clock.useRate(rate, columns)
      this.sink.warn(`A message states ${rate} samples/s, which is used. If it is wrong, state the rate (--rate).`)
    } else if (clock.wantsColumn) {
      this.sink.warn(`A message states ${rate} samples/s. To use that rather than the lines’ times, state it (--rate).`)
    }
  }

  private noteStart({ firstLine: { date }, waiting: [{ time }] }: Column): void {
    const ms = this.clock.axis?.epochMs ?? null
    if (ms !== null) this.sink.state(LINES_START, time, { ms, zoned: true })
    else if (date?.day !== undefined)
      this.sink.state(LINES_START, time, { ms: date.day + date.value - time * 1000, zoned: date.zoned ?? false })
  }
}

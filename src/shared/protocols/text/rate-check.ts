import { formatNumber } from '../../util/format'
import type { Sink } from '../decoder'
import { unitNamedIn, UNITS_PER_SECOND, usualStep } from './clock-columns'
import type { Column } from './column'

const TOLERANCE = 0.1
const CLOCK_SPAN_SECONDS = 1
// Lines arrive in bursts, so their rate takes longer to show.
const ARRIVAL_SPAN_SECONDS = 3

const differ = (one: number, other: number): boolean => Math.abs(one / other - 1) > TOLERANCE

/** Warns, once, where the board's clock or else the lines' arrival contradicts the rate that the user stated. */
export class RateCheck {
  private clock: { column: Column; perSecond: number } | null = null
  private spanStart: { round: number; seconds: number } | null = null
  private lastRate: number | null = null
  private warned = false

  constructor(
    private readonly stated: number,
    private readonly sink: Sink,
  ) {}

  /** For a column that turned out to be a clock. One that names no unit gets the unit that suits the rate best. */
  useClock(column: Column): void {
    const named = unitNamedIn(`${column.spec.label} ${column.spec.unit}`)
    const step = usualStep(column.waiting.map(({ value }) => value))
    // Steps of one with no unit may just count the lines.
    if (this.clock || (!named && step === 1)) return
    const misfit = (perSecond: number): number => Math.abs(Math.log(perSecond / step / this.stated))
    const [nearest] = Object.values(UNITS_PER_SECOND).sort((one, other) => misfit(one) - misfit(other))
    this.clock = { column, perSecond: named ? UNITS_PER_SECOND[named] : nearest }
    this.interrupt()
  }

  /** Call it before the columns are flushed, with the `count` rounds that follow `firstRound`. */
  add(firstRound: number, count: number, arrival: number): void {
    if (this.warned) return
    if (!this.clock) return this.observe(firstRound + count, arrival, ARRIVAL_SPAN_SECONDS)
    const { column, perSecond } = this.clock
    for (let at = 0; at < column.count && !this.warned; at++)
      this.observe(firstRound + column.slots[at], column.values[at] / perSecond, CLOCK_SPAN_SECONDS)
  }

  interrupt(): void {
    this.spanStart = this.lastRate = null
  }

  private observe(round: number, seconds: number, span: number): void {
    if (Number.isNaN(seconds)) return
    const { spanStart, lastRate, stated, clock } = this
    if (spanStart && seconds >= spanStart.seconds && seconds < spanStart.seconds + span) return
    const isWhole = spanStart && seconds > spanStart.seconds && round > spanStart.round
    const rate = isWhole ? (round - spanStart.round) / (seconds - spanStart.seconds) : null
    this.spanStart = { round, seconds }
    this.lastRate = rate
    // Two spans must agree, since one may hold a pause.
    if (!rate || !lastRate || differ(rate, lastRate) || !differ(rate, stated) || !differ(lastRate, stated)) return
    this.warned = true
    const evidence = clock ? `the board’s clock "${clock.column.spec.label}" gives` : 'the lines arrive at'
    this.sink.warn(
      `The stated rate is ${stated} samples/s, but ${evidence} ${formatNumber(rate, 3)}. Times and measured rates follow the stated one: if it is wrong, correct the sample rate or leave it out.`,
    )
  }
}

import { meanOf } from '@shared/util/averages'
import { clamp } from '@shared/util/clamp'
import type { NumberColumn } from '../../recording/store/columns'
import type { Job } from '../../system/job'
import { visitPieces } from './stamps'

/** Rows [from, to) with no pause among them. */
export interface Segment {
  readonly from: number
  readonly to: number
  /** Where the samples are even: the time of the first. */
  readonly start: number
}

export interface TimeFit {
  readonly segments: readonly Segment[]
  /** Null where the samples are not evenly spaced. */
  readonly rate: number | null
  /** Many rows share a time: it is coarsely rounded, or is the time at which a burst of lines arrived. */
  readonly bursty: boolean
}

const SAMPLED_STEPS = 20_000
const GOLDEN_RATIO = 0.6180339887498949
const MAX_SEGMENTS = 10_000
// Serial drivers and radios hold lines back for less than this.
const LONGEST_BURST_SECONDS = 2
const SHORTEST_PAUSE_SECONDS = 0.25
// Times this close to an even grid, in sample periods, are on it.
const JITTER_PERIODS = 0.1

/** Steps from all over the column, in order of size. Picking by the golden ratio follows no pattern in them. */
async function sampleSteps(times: NumberColumn, job: Job): Promise<Float64Array> {
  const steps: number[] = []
  const share = SAMPLED_STEPS / times.length
  await visitPieces(times, [0, times.length], job, (values) => {
    for (let at = 1, phase = 0; at < values.length; at++) {
      phase += phase + GOLDEN_RATIO >= 1 ? GOLDEN_RATIO - 1 : GOLDEN_RATIO
      if (phase < share) steps.push(values[at] - values[at - 1])
    }
  })
  return Float64Array.from(steps).sort()
}

interface Steps {
  readonly median: number
  /** A longer step is a pause; and that limit, if the times prove to lie on no grid. */
  readonly pause: number
  readonly unevenPause: number
  readonly bursty: boolean
  readonly burst: number
}

function describeSteps(steps: Float64Array): Steps {
  const rising = steps.filter((step) => step > 0)
  const median = rising[(rising.length - 1) >> 1]
  const count = (test: (step: number) => boolean): number => steps.filter(test).length
  const [short, long] = [count((step) => step < 0.5 * median), count((step) => step > 1.5 * median)]
  const longest = Math.max(LONGEST_BURST_SECONDS, 4 * median)
  const usual = steps.filter((step) => step <= longest)
  const mean = meanOf(usual)
  // Large bursts have few long steps too, but those take up most of the time.
  const rare = long <= 2 || (long <= steps.length / 100 && mean < 3 * median)
  const unevenPause = Math.max(SHORTEST_PAUSE_SECONDS, 20 * median)
  const uneven = { median, pause: unevenPause, unevenPause, bursty: false, burst: 0 }
  // On a steady grid, a rare long step is rows gone missing. Frequent ones are rounding or jitter.
  if (short <= long / 4 && rare && long < steps.length / 3) return { ...uneven, pause: 1.5 * median }
  if (count((step) => step < 0.2 * mean) > steps.length / 20)
    return { median, pause: longest, unevenPause: longest, bursty: true, burst: usual[usual.length - 1] }
  return uneven
}

async function findSpans(times: NumberColumn, pause: number, job: Job): Promise<[number, number][]> {
  const starts = [0]
  let previous = times.at(0)
  await visitPieces(times, [0, times.length], job, (values, index) => {
    for (let at = 0; at < values.length; previous = values[at++]) {
      if (values[at] - previous > pause && starts.length < MAX_SEGMENTS) starts.push(index + at)
    }
  })
  return starts.map((from, at) => [from, starts[at + 1] ?? times.length])
}

/** The power of ten to which the last times are rounded; a column written with %g is coarsest there. */
function resolutionOf(times: NumberColumn): number {
  const last = times.read(Math.max(0, times.length - 200), times.length)
  for (let resolution = 1; resolution > 1e-7; resolution /= 10) {
    const whole = (time: number): boolean =>
      Math.abs((time - last[0]) / resolution - Math.round((time - last[0]) / resolution)) < 0.01
    if (last[last.length - 1] - last[0] >= resolution / 2 && last.every(whole)) return resolution
  }
  return 0
}

/** The least-squares period over all spans. Of rows that share a time, only the first tells when that time began. */
async function fitPeriod(times: NumberColumn, spans: readonly [number, number][], bursty: boolean, job: Job) {
  let [spread, together] = [0, 0]
  for (const span of spans) {
    const origin = times.at(span[0])
    let [count, rows, seconds, squares, products, previous] = [0, 0, 0, 0, 0, origin]
    await visitPieces(times, span, job, (values, index) => {
      for (let at = 0; at < values.length; previous = values[at++]) {
        if (bursty && values[at] === previous) continue
        const row = index + at - span[0]
        const time = values[at] - origin
        count++
        rows += row
        seconds += time
        squares += row * row
        products += row * time
      }
    })
    spread += count > 1 ? squares - (rows * rows) / count : 0
    together += count > 1 ? products - (rows * seconds) / count : 0
  }
  return together / spread
}

/** The least and the greatest time that the first row would have, going by each row in turn. */
async function startRange(
  times: NumberColumn,
  span: [number, number],
  period: number,
  job: Job,
): Promise<[number, number]> {
  let [low, high] = [Infinity, -Infinity]
  await visitPieces(times, span, job, (values, index) => {
    for (let at = 0; at < values.length; at++) {
      const start = values[at] - (index + at - span[0]) * period
      if (start < low) low = start
      if (start > high) high = start
    }
  })
  return [low, high]
}

/** The simplest rate or period within `share` of this one. */
function simplestRate(period: number, share: number): number {
  for (let digits = 1; digits < 12; digits++) {
    const rates = [
      Number((1 / period).toPrecision(digits)),
      Number((1 / Number(period.toPrecision(digits))).toPrecision(14)),
    ]
    const [rate] = rates.sort((one, other) => Math.abs(one * period - 1) - Math.abs(other * period - 1))
    if (Math.abs(rate * period - 1) <= share) return rate
  }
  return 1 / period
}

async function fitSpans(times: NumberColumn, steps: Steps, statedRate: number | null, job: Job): Promise<TimeFit> {
  const { pause, bursty, burst } = steps
  const spans = await findSpans(times, pause, job)
  const period = await fitPeriod(times, spans, bursty, job)
  const ranges: [number, number][] = []
  for (const span of spans) ranges.push(await startRange(times, span, period, job))
  const scatter = Math.max(...ranges.map(([low, high]) => high - low))
  const tolerance = Math.max(1.25 * resolutionOf(times), JITTER_PERIODS * period, 3 * burst)
  const longest = Math.max(...spans.map(([from, to]) => to - from))
  // A scatter this small is the rounding of large times, such as those since 1970, and understates the fit's error.
  const blur = scatter < period / 1000 ? 3 * scatter : Math.min(scatter, period) / 2
  const uncertainty = clamp(blur / (longest * period), 1e-9, 0.005)
  const misfit = Math.abs((statedRate ?? NaN) * period - 1)
  const trusted = bursty && statedRate !== null && !(misfit > 0.2)
  const agrees = misfit <= 2 * uncertainty && scatter <= Math.max(tolerance, 2 * period)
  const fitted = period > 0 && scatter <= tolerance ? simplestRate(period, uncertainty) : null
  const rate = trusted || agrees ? statedRate : fitted
  const segments = spans.map(([from, to], at) => {
    // With bursts, a span's first time is as inexact as any other, so its start is estimated from all of them.
    const start = bursty && rate !== null && !trusted ? times.at(0) + ranges[at][0] - ranges[0][0] : times.at(from)
    return { from, to, start }
  })
  return { segments, rate, bursty }
}

/** For times that are exact however they bunch, which must not be evened out. */
export const keptAsTheyAre = (times: NumberColumn): TimeFit => ({
  segments: [{ from: 0, to: times.length, start: times.at(0) }],
  rate: null,
  bursty: false,
})

/** Finds the pauses, and the even rate that the times between them stand for, if there is one. */
export async function fitTimes(times: NumberColumn, statedRate: number | null, job: Job): Promise<TimeFit> {
  const steps = describeSteps(await sampleSteps(times, job))
  const fit = await fitSpans(times, steps, statedRate, job)
  const shortGaps = fit.segments
    .slice(1)
    .map(({ from }) => times.at(from) - times.at(from - 1))
    .filter((gap) => gap <= steps.unevenPause)
  const period = fit.rate === null ? steps.median : 1 / fit.rate
  // Missing rows leave a whole number of steps. Any other long step is unevenness, as in smoothed times of arrival.
  const slack = fit.rate === null ? 0.01 : 0.15
  const whole = shortGaps.filter((gap) => Math.abs(gap / period - Math.round(gap / period)) < slack)
  const isGrid = whole.length >= (fit.rate === null ? 1 : 0.5) * shortGaps.length
  return shortGaps.length === 0 || isGrid
    ? fit
    : fitSpans(times, { ...steps, pause: steps.unevenPause }, statedRate, job)
}

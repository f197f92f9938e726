import { type Hrv, HrvMeter } from '@shared/analysis/hrv'
import { type Fault, FAULTS } from '@shared/analysis/quality'
import { bandRms, mainsPeak, segmentWithin, Welch } from '@shared/analysis/spectrum'
import { HEAVY_LOSS, Join } from '@shared/analysis/tracker'
import type { Channel } from '../../recording/channel'
import { STALE_SECONDS } from '../../workbench/sample-age'
import type { Measurement } from './measurement'

/** A rate per minute, or the reason why there is none. */
export interface Rate {
  readonly rate: number | null
  readonly reason: string | null
  /** Twice the standard error of the mean, and more where samples were lost. */
  readonly error?: number
}

export interface CurrentRate extends Rate {
  /** The time of the last mark used for the rate. */
  readonly lastMark: number | null
}

export interface SpanResult extends Rate {
  readonly hrv: Hrv
  readonly marks: number
  /** The share of the span that lies within intervals. */
  readonly coverage: number
  /** The share of the span's samples that were lost. */
  readonly lost: number
}

const LEAST_INTERVALS = 2
// Noise produces a few false marks. A rate needs intervals over this share of the time that has no fault.
const LEAST_COVERAGE = 0.2
/** From this share of lost samples on, the loss is named as the cause, or beside the rate. */
export const NOTABLE_LOSS = 0.05
const HUM_SECONDS = 2
const HUM_SHARE = 0.7

const refusal = (reason: string): Rate => ({ rate: null, reason })

/** Why no rate can be taken from this channel, whatever it holds. */
export function timeBaseFault(channel: Channel): string | null {
  return channel.untimed ? 'The sample rate is unknown. State it to get a rate.' : channel.samples.timeFault
}

function isHum(channel: Channel, time: number): boolean {
  const values = channel.read(...channel.indexRange(time - HUM_SECONDS, time))
  const welch = new Welch(channel.sampleRate ?? 1, segmentWithin(Math.max(4, values.length)))
  welch.push(values)
  const spectrum = welch.result()
  return spectrum !== null && (mainsPeak(spectrum)?.rms ?? 0) > HUM_SHARE * bandRms(spectrum)
}

function lostShare(channel: Channel, from: number, to: number): number {
  const [first, end] = channel.indexRange(from, to)
  if (channel.samples.lost === 0 || end <= first) return 0
  return (channel.statistics(first, end)?.lost ?? end - first) / (end - first)
}

/** The reason for a lack of marks in [from, to], where there is no more specific fault. */
function unmarked({ channel, method, marks }: Measurement, from: number, to: number): Fault {
  const statistics = channel.statistics(...channel.indexRange(from, to))
  if (statistics?.min === statistics?.max) return statistics && statistics.count > 1 ? 'flat' : 'short'
  if (to - from < method.longestInterval + method.delay) return 'short'
  const [first, end] = marks.range(from, to)
  const steadilyMarked = end - first > (to - from) / method.longestInterval
  if (lostShare(channel, from, to) > (steadilyMarked ? 0 : NOTABLE_LOSS)) return 'lost'
  return isHum(channel, to) ? 'hum' : 'noise'
}

/** For so long that the rate was blanked. The marks from before must not bring it back. */
function hasPaused(channel: Channel, from: number, to: number): boolean {
  const [first, end] = channel.indexRange(from, to)
  return channel.samples.timeline.stretches
    .slice(channel.stretchOf(first) + 1, channel.stretchOf(end - 1) + 1)
    .some(({ index }) => channel.timeAt(index) - channel.timeAt(index - 1) > STALE_SECONDS)
}

function sumIntervals(measurement: Measurement, first: number, end: number) {
  const meter = new HrvMeter()
  const counted = new HrvMeter()
  measurement.eachInterval(first, end, (interval, join) => {
    meter.add(join === Join.whole ? interval * 1000 : NaN)
    if (join !== Join.broken) counted.add(interval * 1000)
  })
  const { intervals: count, meanNN, sdnn } = counted.result()
  return { count, seconds: (count * (meanNN ?? 0)) / 1000, spread: (sdnn ?? 0) / (meanNN ?? 1), hrv: meter.result() }
}

/** Few intervals can agree by chance, so loss widens the error: at half the samples, by a whole mark. */
function rateOf({ count, seconds, spread }: ReturnType<typeof sumIntervals>, lost: number) {
  const rate = (60 * count) / seconds
  return { rate, reason: null, error: rate * ((2 * spread) / Math.sqrt(count) + (2 * lost) ** 2 / count) }
}

/** The mean rate and the variability over [from, to]. */
export function measureSpan(measurement: Measurement, wantedFrom = -Infinity, wantedTo = Infinity): SpanResult {
  const { channel } = measurement
  const from = Math.max(wantedFrom, channel.firstTime)
  const to = Math.min(wantedTo, channel.lastTime)
  const [first, end] = measurement.marks.range(from, to)
  const sums = sumIntervals(measurement, first, end)
  const { count, seconds, hrv } = sums
  const lost = lostShare(channel, from, to)
  const facts = { marks: Math.max(0, end - first), coverage: to > from ? seconds / (to - from) : 0, lost }
  const refuse = (reason: string): SpanResult => ({ ...refusal(reason), ...facts, hrv: new HrvMeter().result() })
  const problem = timeBaseFault(channel)
  if (problem) return refuse(problem)

  const faults = [...measurement.faultSeconds(from, to)].sort(([, one], [, other]) => other - one)
  const faulty = faults.reduce((total, [, lasted]) => total + lasted, 0)
  const sampled = Math.min(to - from, channel.length / (channel.sampleRate ?? Infinity))
  if (count >= LEAST_INTERVALS && seconds >= LEAST_COVERAGE * (sampled - faulty))
    return { ...rateOf(sums, lost), hrv, ...facts }
  return refuse(FAULTS[faults.length > 0 && faulty >= sampled / 4 ? faults[0][0] : unmarked(measurement, from, to)])
}

/** The rate as a monitor shows it at `time`. */
export function rateAt(measurement: Measurement, time: number): CurrentRate {
  const { channel, method, marks } = measurement
  const refuse = (reason: string) => ({ ...refusal(reason), lastMark: null })
  const fault = measurement.faultAt(time)
  const problem = timeBaseFault(channel) ?? (fault && fault !== 'lost' ? FAULTS[fault] : null)
  if (problem) return refuse(problem)

  if (fault === 'lost' && lostShare(channel, time - STALE_SECONDS, time) === 1) return refuse(FAULTS.lost)

  const longestWait = method.longestInterval + method.delay
  const end = marks.countUpTo(time)
  const lastMark = end > 0 ? marks.times.at(end - 1) : -Infinity
  if (time - lastMark <= longestWait && !hasPaused(channel, lastMark, time)) {
    const first = Math.max(0, Math.min(marks.countUpTo(lastMark - method.averaging), end - LEAST_INTERVALS - 1))
    const since = marks.times.at(first)
    const lost = lostShare(channel, since, lastMark)
    if (lost > HEAVY_LOSS) return refuse(FAULTS.lost)
    const sums = sumIntervals(measurement, first, end)
    if (sums.count >= LEAST_INTERVALS && sums.seconds >= (lastMark - since) / 2) {
      const { rate, error } = rateOf(sums, lost)
      // At least the half step of a whole number.
      return { rate, reason: null, lastMark, error: Math.max(0.5, error) }
    }
    if (lost > NOTABLE_LOSS) return refuse(FAULTS.lost)
  }
  if (fault) return refuse(FAULTS[fault])
  const stretch = channel.samples.timeline.stretches[channel.stretchOf(channel.indexAt(time))]
  const from = Math.max(channel.timeAt(stretch?.index ?? 0), time - longestWait - method.averaging)
  const recovering = time - lastMark <= longestWait && measurement.faultSeconds(from, time).size > 0
  return refuse(FAULTS[recovering ? 'short' : unmarked(measurement, from, time)])
}

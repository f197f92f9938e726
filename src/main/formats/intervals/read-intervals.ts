import { median } from '@shared/util/averages'
import type { OpenOptions } from '@shared/api/files'
import { isTableFormat, type TableLayout } from '@shared/api/table'
import { UserError } from '@shared/util/errors'
import { formatNumber, plural } from '@shared/util/format'
import type { Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import type { Job } from '../../system/job'
import { importFile } from '../import-file'
import { isNamedTime } from '../table/time-column'
import {
  type Candidate,
  countsSamples,
  hasIntervalName,
  type IntervalUnit,
  intervalUnit,
  isRate,
  MS_PER,
  plausibleUnit,
  unitInHeading,
} from './interval-unit'

export interface IntervalRequest {
  readonly options: OpenOptions
  /** The channel that the user named, if any. */
  readonly choose: (session: Session) => Channel | undefined
  readonly unit?: IntervalUnit
}

export interface Intervals {
  /** NaN stands for a gap. */
  readonly ms: readonly number[]
  readonly channel: string
  readonly unit: IntervalUnit
  /** What the file did not state, and was guessed from the values. */
  readonly guessed: ('channel' | 'unit')[]
  readonly warnings: string[]
}

interface Series extends Candidate {
  readonly values: Float64Array
  readonly role: string
}

// Months of beats.
const MAX_INTERVALS = 10_000_000
const LONGEST_MS = 60_000
const MIN_RISING_VALUES = 8
// Beyond these times the median, a value is a missed or a false beat; far beyond, it is in another unit.
const [ODD_RATIO, FOREIGN_RATIO] = [2.5, 200]

function toSeries({ name, unit, role }: Channel, values: Float64Array): Series {
  return { name, unit, role, values, median: median(values.filter(Number.isFinite)) }
}

function seriesOf(channel: Channel): Series {
  if (channel.length > MAX_INTERVALS)
    throw new UserError(`${channel.name} has more than the limit of ${plural(MAX_INTERVALS, 'interval')}.`)
  return toSeries(channel, channel.read(0, channel.length))
}

/** A list on one line is read as one row of unnamed channels. */
function allSeries({ channels }: Session): Series[] {
  const isRow = channels.length > 1 && channels.every(({ name, length }) => length === 1 && /^ch\d+$/.test(name))
  if (!isRow) return channels.map(seriesOf)
  return [
    toSeries(
      channels[0],
      Float64Array.from(channels, (channel) => channel.read(0, 1)[0]),
    ),
  ]
}

/** A few intervals may rise by chance, so a short column must also be headed as a time. */
function keepsRising(series: Series): boolean {
  const known = series.values.filter(Number.isFinite)
  if (isNamedTime(series) && !hasIntervalName(series) && known.every((value, at) => at === 0 || value >= known[at - 1]))
    return true
  return (
    known.length >= MIN_RISING_VALUES &&
    known.every((value, at) => at === 0 || value > known[at - 1]) &&
    known[known.length - 1] > 3 * known[0]
  )
}

const isSignal = (series: Series): boolean => ['ecg', 'ppg', 'resp'].includes(series.role) && !hasIntervalName(series)

/** Prefers a match by name and size, then by size alone, then by name alone. "RR" may be the breathing rate. */
function likelySeries(all: readonly Series[]): Series {
  const usable = all.filter((one) => !isRate(one) && !isSignal(one) && !keepsRising(one))
  const fitting = usable.filter((one) => plausibleUnit(one) && (one.unit === '' || unitInHeading(one)))
  const varied = fitting.filter(
    ({ values, median }) => new Set(values.subarray(0, 200)).size > 4 || median > 10 || !Number.isInteger(values[0]),
  )
  return (
    fitting.find(hasIntervalName) ??
    usable.find((one) => hasIntervalName(one) && unitInHeading(one)) ??
    varied.find(unitInHeading) ??
    varied.at(0) ??
    all.find(hasIntervalName) ??
    all[0]
  )
}

/** Where the column that is headed as intervals gave none, no other stands in for it. */
function refuseEmptyColumn(session: Session, read: readonly Series[]): void {
  if (!isTableFormat(session.format) || read.some(hasIntervalName)) return
  const empty = (session.details as TableLayout).columns.find(
    (column) => hasIntervalName(column) && (column.use === 'unused' || column.use === 'channel'),
  )
  if (!empty) return
  const advice = read.some((one) => !keepsRising(one)) ? ' If another column has them, name it (--channel).' : ''
  throw new UserError(`The file holds no intervals: the column "${empty.name}" has no numbers.${advice}`)
}

function samplesToMs(series: Series, rate: number | undefined): Series {
  if (rate === undefined) throw new UserError(`${series.name} counts samples. State how many make a second (--rate).`)
  const values = series.values.map((count) => (1000 * count) / rate)
  return { ...series, unit: 'ms', values, median: (1000 * series.median) / rate }
}

/** Lines such as `0,98` are read as two columns. The table reader cannot tell them from a flag and a value. */
const hasDecimalCommas = ({ channels }: Session): boolean =>
  channels.length === 2 &&
  channels.every(({ name }) => /^ch\d$/.test(name)) &&
  channels[0].read(0, Math.min(channels[0].length, 1000)).every((whole) => [0, 1, 2].includes(whole))

/** Throws for a value that can be no interval, and gives a warning of those that are unlikely. */
function checkValues(ms: readonly number[], median: number): string[] {
  const ratio = (value: number): number => Math.max(value / median, median / value)
  const describe = (at: number): string =>
    `interval ${at + 1} is ${formatNumber(ms[at])} ms, and the median ${formatNumber(median)} ms`
  const foreign = ms.findIndex((value) => value > 0 && ratio(value) > FOREIGN_RATIO)
  if (foreign >= 0)
    throw new UserError(`The file mixes units, or marks thousands with a point or a comma: ${describe(foreign)}.`)
  const impossible = ms.findIndex((value) => value <= 0 || value > LONGEST_MS)
  if (impossible >= 0)
    throw new UserError(
      `Interval ${impossible + 1} is ${ms[impossible]} ms. It must be above 0 and at most ${LONGEST_MS}.`,
    )
  const odd = ms.flatMap((value, at) => (ratio(value) > ODD_RATIO ? [at] : []))
  if (odd.length === 0) return []
  return [`${plural(odd.length, 'interval')} far from the rest went into the figures: ${describe(odd[0])}.`]
}

/** The intervals after which beats are missing, where the table has each beat's time. */
async function gapsByTime(
  path: string,
  options: OpenOptions,
  { name, values }: Series,
  job: Job,
): Promise<Set<number>> {
  const session = await importFile(path, { ...options, rate: undefined }, { job })
  try {
    const channel = session.channels.find((one) => one.name === name && one.length === values.length)
    const times = channel?.times(0, channel.length) ?? new Float64Array(0)
    const steps = times.subarray(1).map((time, at) => time - times[at])
    // The times' unit may be a wrong guess, so only their proportion to the intervals counts.
    const scale = median(steps.map((step, at) => step / values[at + 1]).filter(Number.isFinite))
    const spans = (at: number): number[] => [values[at] * scale, values[at + 1] * scale]
    const fitting = steps.filter((step, at) => spans(at).some((span) => Math.abs(step / span - 1) < 0.1))
    if (fitting.length < 0.6 * steps.length) return new Set()
    return new Set([...steps.keys()].filter((at) => steps[at] > 1.5 * Math.max(...spans(at))))
  } finally {
    session.close()
  }
}

export async function readIntervals(path: string, request: IntervalRequest, job: Job): Promise<Intervals> {
  // Intervals have no sample rate. Any stated one keeps the reader from asking for it, or from repairing uneven times.
  const session = await importFile(path, { ...request.options, rate: 1 }, { job })
  try {
    const named = request.choose(session)
    const { options } = request
    if (!named && isTableFormat(session.format) && !options.format?.decimal && hasDecimalCommas(session)) {
      const format = { ...options.format, separator: 'semicolon', decimal: 'comma' }
      const read = await readIntervals(path, { ...request, options: { ...options, format } }, job)
      return { ...read, warnings: ['The commas were read as decimal marks.', ...read.warnings] }
    }
    const all = named ? [seriesOf(named)] : allSeries(session).filter(({ median }) => !Number.isNaN(median))
    if (!named) refuseEmptyColumn(session, all)
    if (all.length === 0 || Number.isNaN(all[0].median))
      throw new UserError(['The file holds no intervals.', ...session.warnings].join(' '))
    const likely = likelySeries(all)
    const series = countsSamples(likely) && !request.unit ? samplesToMs(likely, options.rate) : likely
    if (isSignal(series))
      throw new UserError(`${series.name} is a signal, not a list of intervals. Use "analyze ${series.role}".`)
    if (keepsRising(series))
      throw new UserError(`${series.name} only rises, as the times of beats do. Give the intervals between them.`)
    const { unit, guessed: unitGuessed } = intervalUnit(series, request.unit)
    const channelGuessed = all.length > 1 && !(hasIntervalName(series) && all.filter(hasIntervalName).length === 1)
    const ms = Array.from(series.values, (value) => value * MS_PER[unit])
    const warnings = [...session.warnings, ...checkValues(ms, series.median * MS_PER[unit])]
    const problems = [...session.sources.values()].reduce((total, source) => total + source.problems, 0)
    if (problems > 0) warnings.push(`${plural(problems, 'problem')} in the input; "vitalbench decode" lists them.`)
    if (channelGuessed) {
      const others = all.filter((other) => other !== likely).map(({ name }) => name)
      warnings.push(
        `${series.name} was read, as it looks like intervals, and not ${others.join(', ')}. Choose another with --channel.`,
      )
    }
    if (unitGuessed && unit !== 'ms')
      warnings.push(
        `${series.name} has no unit. It was read as ${unit}, by the size of its values. If not, state it (--unit).`,
      )

    const timed =
      isTableFormat(session.format) && (session.details as TableLayout).columns.some(({ use }) => use === 'time')
    const gaps = timed ? await gapsByTime(path, request.options, series, job) : new Set()
    if (gaps.size > 0)
      warnings.push(
        `By the times, beats are missing in ${plural(gaps.size, 'place')}. No difference is taken across them.`,
      )
    return {
      ms: ms.flatMap((value, at) => (gaps.has(at) ? [value, NaN] : [value])),
      channel: series.name,
      unit,
      guessed: [...(channelGuessed ? ['channel' as const] : []), ...(unitGuessed ? ['unit' as const] : [])],
      warnings,
    }
  } finally {
    session.close()
  }
}

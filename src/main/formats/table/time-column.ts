import { meanOf } from '@shared/util/averages'
import { SECONDS_PER_UNIT, type TimeUnit } from '@shared/api/table'
import { type Role, roleFromName } from '@shared/model/channel'
import { isEpoch, SECOND_UNIT_WORDS, stepsOf, TIME_WORDS } from '@shared/protocols/text/clock-columns'
import { formatNumber } from '@shared/util/format'

/** A column's first values; those of a clock are in seconds. */
export interface Heading {
  readonly name: string
  readonly unit: string
}

export interface ColumnSample extends Heading {
  readonly values: readonly number[]
  readonly clock: boolean
  readonly role?: Role
}

const TIME_WORD = new RegExp(`^(?:${TIME_WORDS}|t|date)$`)
const UNIT_WORDS: readonly (readonly [TimeUnit, RegExp])[] = [
  ...SECOND_UNIT_WORDS,
  ['s', /^(?:sek\w*|seg|segundos)$/],
  ['min', /^(?:min|minutes)$/],
  ['h', /^(?:hours?|hrs)$/],
  ['d', /^days$/],
]
// These also name signals, so they count only beside a word for time.
const SHORT_UNIT_WORDS: typeof UNIT_WORDS = [
  ['h', /^hr?$/],
  ['d', /^(?:d|day)$/],
]
const COUNTER_NAME =
  /^(?:|#|n|i|no\.?|nr\.?|id|idx|index|row|count(?:er)?|n?seq\w*|unnamed.*|(?:sample|packet|frame)s?[ _]?(?:#|no\.?|n|id|index|num\w*|count\w*)?)$/i
const INDEX_WORD = /(?:^| )(?:index|idx|counter|id|no|nr|num|number)$/
const INDEX_NAME =
  /^(?:index|idx|counter)$|(?:^| )(?:n?seq|seqn[or]|sequence)$|(?:^| )(?:sample|packet|pkt|frame|row|line|record|scan|point|seq\w*)s? (?:no|nr|n|id|idx|index|num\w*|count|counter|cnt)$/
const CLOCK_NAME = /stamp|epoch|unix|uptime|^(?:time|millis|micros|clock|elapsed|date)$/i
const AXIS_NAME = /^(?:x(?:[ _-]?(?:value|axis))?)?$/i
const SLOW_SIGNAL = /spo2|bpm|temp|humid|batt|rate/i
const MIN_ROWS_FOR_SHAPE = 8
const MAX_EPOCH_STEP = 3600
// A spreadsheet's days since 1900, from 2000 to 2099, and the seconds between a logger's rows.
const SHEET_DAYS = [36_526, 73_050]
const LOGGER_STEPS = [1, 2, 5, 10, 15, 20, 30, 60, 300, 600, 900, 1800, 3600]
// A heading of ms that would mean a rate above this is more likely wrong than right.
const MAX_LIKELY_RATE = 20_000

const wordsOf = ({ name, unit }: Heading): string[] =>
  `${name.replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' ')} ${unit}`.toLowerCase().split(/[^\p{L}]+/u)

export function statedUnit(heading: Heading): TimeUnit | undefined {
  const words = wordsOf(heading)
  const known = heading.name === '' || isNamedTime(heading) ? [...UNIT_WORDS, ...SHORT_UNIT_WORDS] : UNIT_WORDS
  return known.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0]
}

const share = (steps: number[], test: (step: number) => boolean): number => steps.filter(test).length / steps.length

/**
 * The mean step, with pauses and restarts left out. Rows may be stamped in bursts, so a pause is far longer here than
 * for `usualStep`, which judges a board's clock by its first few lines.
 */
export function meanRowStep(values: readonly number[]): number {
  const steps = stepsOf(values).filter((step) => step >= 0)
  const rising = steps.filter((step) => step > 0).sort((one, other) => one - other)
  const usual = steps.filter((step) => step <= 20 * rising[Math.floor(0.9 * (rising.length - 1))])
  return meanOf(usual)
}

function rises(values: readonly number[]): boolean {
  const steps = stepsOf(values)
  const [up, down] = [share(steps, (step) => step > 0), share(steps, (step) => step < 0)]
  return values.length < 2 || (up > 0 && down <= up / 4)
}

export const isNamedTime = (column: Heading): boolean => wordsOf(column).some((word) => TIME_WORD.test(word))

function isEven({ values }: ColumnSample): boolean {
  const steps = stepsOf(values)
  return steps.length >= 2 && steps.every((step) => Math.abs(step / steps[0] - 1) < 0.01)
}

/** By its heading or its form, and because it runs forwards. */
export const isTime = (column: ColumnSample): boolean =>
  column.values.length > 0 &&
  rises(column.values) &&
  (column.clock ||
    isNamedTime(column) ||
    (statedUnit(column) !== undefined && (isRamp(column, false) || isEven(column))))

/** Rises like a time. Times of arrival come in bursts, so a first column of fractions need not be linear. */
export function isRamp({ values }: ColumnSample, isFirst: boolean): boolean {
  const steps = stepsOf(values)
  if (share(steps, (step) => step < 0) > 0.005 || new Set(values).size < MIN_ROWS_FOR_SHAPE) return false
  if (isFirst && values[0] >= 0 && !values.every(Number.isInteger)) return true
  const third = Math.floor(values.length / 3)
  const paces = [0, 1, 2].map((part) => meanRowStep(values.slice(part * third, (part + 1) * third + 1)))
  return Math.max(...paces) <= 1.5 * Math.min(...paces)
}

const isIndexName = ({ name }: Heading, pattern = INDEX_NAME): boolean =>
  pattern.test(wordsOf({ name, unit: '' }).join(' ').trim())

/** Counts by one. In a table that states its rate, a first column that does so needs no name for it. */
export function isCounter(column: ColumnSample, leadsTimedTable: boolean): boolean {
  const { name, values } = column
  const steps = stepsOf(values)
  if (column.clock || !(share(steps, (step) => step === 1) >= 0.8)) return false
  if (name !== '')
    return (
      COUNTER_NAME.test(name) ||
      name.endsWith('#') ||
      isIndexName(column) ||
      isIndexName(column, INDEX_WORD) ||
      (leadsTimedTable && AXIS_NAME.test(name))
    )
  const wraps = (step: number): boolean => step <= -15 && Number.isInteger(Math.log2(1 - step))
  const unbroken = values.length >= MIN_ROWS_FOR_SHAPE && steps.every((step) => step === 1 || wraps(step))
  return leadsTimedTable || (unbroken && (values[0] <= 1 || steps.some(wraps)))
}

/** Numbers rows or packets, in steps of any size. */
export const isIndex = (column: ColumnSample): boolean =>
  isIndexName(column) &&
  column.values.length > 1 &&
  column.values.every(Number.isInteger) &&
  rises(column.values) &&
  share(stepsOf(column.values), (step) => step < 0) <= 0.07

/** An axis whose step is the one that the file states. */
export function keepsStep({ name, values }: ColumnSample, rate: number | null): boolean {
  const periods = meanRowStep(values) * (rate ?? NaN)
  const fits = Object.values(SECONDS_PER_UNIT).some((seconds) => Math.abs(periods * seconds - 1) < 0.01)
  return AXIS_NAME.test(name) && fits && share(stepsOf(values), (step) => step > 0) >= 0.8
}

/** A count since 1970 in any unit, as seconds; else NaN. */
export const epochSeconds = (count: number): number =>
  [1, 1e3, 1e6, 1e9].map((perSecond) => count / perSecond).find(isEpoch) ?? NaN

/** Times since 1970, whatever the heading. */
export function holdsEpochs({ values, clock }: ColumnSample): boolean {
  if (clock || values.length < 2 || Number.isNaN(epochSeconds(values[0]))) return false
  const steps = stepsOf(values.map(epochSeconds))
  return steps.some((step) => step > 0) && share(steps, (step) => step >= 0 && step <= MAX_EPOCH_STEP) >= 0.95
}

export const isPlainlyClock = (column: ColumnSample): boolean =>
  column.clock ||
  holdsEpochs(column) ||
  (CLOCK_NAME.test(column.name) && stepsOf(column.values).every((step) => step >= 0))

/** A further time column. A `t` may be a temperature, so it must rise. */
export function isSecondClock(column: ColumnSample, time: ColumnSample): boolean {
  const { name, values } = column
  if (isPlainlyClock(column) || (isTime(column) && isRamp(column, true))) return true
  return name === time.name && (name !== '' || values.every((value, at) => value === time.values[at]))
}

/** A spreadsheet's date and local time, in ms since 1970; null for other numbers of days. */
export function sheetDateMs(days: number): number | null {
  if (!(days >= SHEET_DAYS[0] && days < SHEET_DAYS[1])) return null
  const msOfDay = Math.round((days % 1) * SECONDS_PER_UNIT.d * 1000)
  return new Date(1899, 11, 30 + Math.floor(days), 0, 0, 0, msOfDay).getTime()
}

/** Seconds since midnight are of the same size, so the step decides. */
const holdsSheetDates = (first: number, step: number): boolean =>
  sheetDateMs(first) !== null &&
  (step < 1 / MAX_LIKELY_RATE ||
    LOGGER_STEPS.some((seconds) => Math.abs((step * SECONDS_PER_UNIT.d) / seconds - 1) < 0.005))

export function guessTimeUnit(
  column: ColumnSample,
  others: readonly Heading[],
  statedRate: number | null,
): { unit: TimeUnit; doubt?: string } {
  if (column.clock) return { unit: 's' }
  const step = meanRowStep(column.values)
  const rateIn = (unit: TimeUnit): number => 1 / (step * SECONDS_PER_UNIT[unit])
  const readAs = (unit: TimeUnit): string =>
    `${unit === 'd' ? 'days' : unit}, which gives ${formatNumber(rateIn(unit), 3)} samples/s`
  const stated = statedUnit(column)
  if (stated === 'ms' && rateIn('ms') >= MAX_LIKELY_RATE && rateIn('s') <= MAX_LIKELY_RATE / 2) {
    const doubt = `The heading of the time column says ${readAs('ms')}. It was read as ${readAs('s')}. If the heading is right, set timeUnit=ms.`
    return { unit: 's', doubt }
  }
  if (stated) return { unit: stated }

  const units = ['s', 'ms', 'us', 'ns'] as const
  const certain =
    units.find((unit) => isEpoch(column.values[0] * SECONDS_PER_UNIT[unit]) && (unit !== 's' || step <= 60)) ??
    [...units, 'min' as const].find((unit) => statedRate !== null && Math.abs(Math.log2(rateIn(unit) / statedRate)) < 1)
  if (!certain && holdsSheetDates(column.values[0], step))
    return {
      unit: 'd',
      doubt: `The times look like a spreadsheet's dates. They were read as ${readAs('d')}. If not, set timeUnit.`,
    }
  if (certain || !(step > 0.11)) return { unit: certain ?? 's' }
  const names = others.map(({ name }) => name)
  const slow = names.some((name) => SLOW_SIGNAL.test(name)) && names.every((name) => roleFromName(name) === 'none')
  const fastest = slow ? 100 : 2000
  const unit = units.findLast((candidate) => rateIn(candidate) <= fastest * 1.01) ?? 's'
  const waveform = unit === 'ms' && !slow && step > 110 ? 'us' : unit
  return {
    unit: waveform,
    doubt: `The time column has no unit. It was read as ${readAs(waveform)}. If not, set timeUnit.`,
  }
}

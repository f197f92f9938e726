import { SECONDS_PER_UNIT, type TimeUnit } from '@shared/api/table'
import { roleFromName } from '@shared/model/channel'
import { formatNumber } from '@shared/util/format'
import type { Heading } from './structure'

/** A column's first values; those of a clock are in seconds. */
export interface ColumnSample extends Heading {
  readonly values: readonly number[]
  readonly clock: boolean
}

const TIME_WORD =
  /^(?:t|ts|(?:date)?time(?:r|s|stamps?)?|stamp|millis|micros|date|clock|elapsed|epoch|unix\w*|uptime|tempo|tiempo|temps|zeit\w*|tijd|tid|czas|aika|zaman|waktu|время|时间|時間|시간)$/
const UNIT_WORDS: readonly (readonly [TimeUnit, RegExp])[] = [
  ['ms', /^(?:ms|msecs?|millis|millisec\w*)$/],
  ['us', /^(?:[uµμ]s|[uµμ]secs?|micros|microsec\w*)$/],
  ['ns', /^(?:ns|nsecs?|nanos|nanosec\w*)$/],
  ['s', /^(?:s|secs?|seconds?|sek\w*|seg|segundos)$/],
  ['min', /^(?:min|minutes)$/],
]
const COUNTER_NAME =
  /^(?:|#|n|i|no\.?|nr\.?|id|idx|index|row|count(?:er)?|n?seq\w*|unnamed.*|(?:sample|packet|frame)s?[ _]?(?:#|no\.?|n|id|index|num\w*|count\w*)?)$/i
const SLOW_SIGNAL = /spo2|bpm|temp|humid|batt|rate/i
const MIN_ROWS_FOR_SHAPE = 8
// Seconds since 1970, from 2001 to 2096.
const EPOCH_SECONDS = [1e9, 4e9]
// A heading of ms that would mean a rate above this is more likely wrong than right.
const MAX_LIKELY_RATE = 20_000

const wordsOf = ({ name, unit }: Heading): string[] =>
  `${name.replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' ')} ${unit}`.toLowerCase().split(/[^\p{L}]+/u)

function statedUnit(heading: Heading): TimeUnit | undefined {
  const words = wordsOf(heading)
  return UNIT_WORDS.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0]
}

const stepsOf = (values: readonly number[]): number[] => values.slice(1).map((value, at) => value - values[at])
const share = (steps: number[], test: (step: number) => boolean): number => steps.filter(test).length / steps.length

/** The mean step, with pauses and restarts left out. */
export function usualStep(values: readonly number[]): number {
  const steps = stepsOf(values).filter((step) => step >= 0)
  const rising = steps.filter((step) => step > 0).sort((one, other) => one - other)
  const usual = steps.filter((step) => step <= 20 * rising[Math.floor(0.9 * (rising.length - 1))])
  return usual.reduce((total, step) => total + step, 0) / usual.length
}

function rises(values: readonly number[]): boolean {
  const steps = stepsOf(values)
  const [up, down] = [share(steps, (step) => step > 0), share(steps, (step) => step < 0)]
  return values.length < 2 || (up > 0 && down <= up / 4)
}

export const isNamedTime = (column: Heading): boolean => wordsOf(column).some((word) => TIME_WORD.test(word))

/** By its heading or its form, and because it runs forwards. */
export const isTime = (column: ColumnSample): boolean =>
  column.values.length > 0 &&
  rises(column.values) &&
  (column.clock || isNamedTime(column) || (statedUnit(column) !== undefined && isRamp(column, false)))

/** Climbs as time would. Times of arrival come in lumps, so a first column of fractions need not be straight. */
export function isRamp({ values }: ColumnSample, isFirst: boolean): boolean {
  const steps = stepsOf(values)
  if (share(steps, (step) => step < 0) > 0.005 || new Set(values).size < MIN_ROWS_FOR_SHAPE) return false
  if (isFirst && values[0] >= 0 && !values.every(Number.isInteger)) return true
  const third = Math.floor(values.length / 3)
  const paces = [0, 1, 2].map((part) => usualStep(values.slice(part * third, (part + 1) * third + 1)))
  return Math.max(...paces) <= 1.5 * Math.min(...paces)
}

export function isCounter({ name, values }: ColumnSample, mayWrap: boolean): boolean {
  const steps = stepsOf(values)
  if (!COUNTER_NAME.test(name) || !(share(steps, (step) => step === 1) >= 0.8)) return false
  const fromStart = values[0] <= 1 && values.length >= MIN_ROWS_FOR_SHAPE && steps.every((step) => step === 1)
  return name !== '' || mayWrap || fromStart
}

export const isEpoch = (seconds: number): boolean => seconds >= EPOCH_SECONDS[0] && seconds < EPOCH_SECONDS[1]

export function guessTimeUnit(
  column: ColumnSample,
  others: readonly Heading[],
  statedRate: number | null,
): { unit: TimeUnit; doubt?: string } {
  if (column.clock) return { unit: 's' }
  const step = usualStep(column.values)
  const rateIn = (unit: TimeUnit): number => 1 / (step * SECONDS_PER_UNIT[unit])
  const readAs = (unit: TimeUnit): string => `${unit}, which gives ${formatNumber(rateIn(unit), 3)} samples/s`
  const stated = statedUnit(column)
  if (stated === 'ms' && rateIn('ms') >= MAX_LIKELY_RATE && rateIn('s') <= MAX_LIKELY_RATE / 2) {
    const doubt = `The heading of the time column says ${readAs('ms')}. It was read as ${readAs('s')}. If the heading is right, set timeUnit=ms.`
    return { unit: 's', doubt }
  }
  if (stated) return { unit: stated }

  const units = ['s', 'ms', 'us', 'ns'] as const
  const certain =
    units.find((unit) => isEpoch(column.values[0] * SECONDS_PER_UNIT[unit]) && (unit !== 's' || step <= 60)) ??
    units.find((unit) => statedRate !== null && Math.abs(Math.log2(rateIn(unit) / statedRate)) < 1)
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

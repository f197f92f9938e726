import { roleFromName } from '../../model/channel'
import type { TimeUnit } from './settings'

export const UNITS_PER_SECOND = { s: 1, ms: 1e3, us: 1e6, ns: 1e9, rtc: 32_768 }
export type ClockUnit = keyof typeof UNITS_PER_SECOND

/**
 * What a label suggests. A `short time` such as `t` may as well be a temperature, so its values must show more. Those
 * of a `bare time`, a number with no label in front of others that have one, must show more still.
 */
export type LabelHint = 'time' | 'short time' | 'bare time' | 'counter' | null

/** Words that name a time, in a label or in a table's heading. */
export const TIME_WORDS = String.raw`ts|(?:date)?time(?:r|s|stamps?)?|stamp|millis|micros|clock|elapsed|epoch|unix\w*|uptime|tempo|tiempo|temps|zeit\w*|tijd|tid|czas|aika|zaman|waktu|время|时间|時間|시간`
const TIME_WORD = new RegExp(`^(?:${TIME_WORDS}|ticks?)$`)
export const SECOND_UNIT_WORDS: readonly (readonly [Exclude<ClockUnit, 'rtc'>, RegExp])[] = [
  ['ms', /^(?:ms|msecs?|millis|millisec\w*)$/],
  ['us', /^(?:[uµμ]s|[uµμ]secs?|micros|microsec\w*)$/],
  ['ns', /^(?:ns|nsecs?|nanos|nanosec\w*)$/],
  ['s', /^(?:s|secs?|seconds?)$/],
]
const COUNTER_NAME =
  /^(?:#|n|i|no\.?|nr\.?|num|id|idx|index|cnt|count(?:er)?|n?seq\w*|(?:sample|packet|pkt|frame|line)s?[ _]?(?:#|no\.?|n|id|idx|index|num\w*|count\w*)?)$/i
const SLOW_SIGNAL = /spo2|bpm|temp|hum|batt|rate/i
const VALUES_TO_JUDGE = 8
// A clock in whole seconds stands still for many lines.
const MAX_VALUES_TO_JUDGE = 1000

const wordsOf = (text: string): string[] =>
  text
    .replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' ')
    .toLowerCase()
    .split(/[^\p{L}]+/u)
    .filter(Boolean)

export const unitNamedIn = (text: string): ClockUnit | undefined =>
  SECOND_UNIT_WORDS.find(([, pattern]) => wordsOf(text).some((word) => pattern.test(word)))?.[0]

export function labelHintOf(name: string, unit: string): LabelHint {
  if (unit !== '' && !unitNamedIn(unit)) return null
  const words = wordsOf(name)
  if (words.some((word) => TIME_WORD.test(word))) return 'time'
  if (words.length === 2 && words[0] === 't' && unitNamedIn(words[1])) return 'time'
  if (unit !== '' && (name === 't' || name === 'ch1')) return 'time'
  if (/(?:^|\.)t$/i.test(name) || (name.length > 1 && words.length === 1 && unitNamedIn(name))) return 'short time'
  return unit === '' && COUNTER_NAME.test(name) ? 'counter' : null
}

/** Whether this is a plausible number of seconds since 1970: from 2001 to 2096. */
export const isEpoch = (seconds: number): boolean => seconds >= 1e9 && seconds < 4e9

/** The unit in which this is a time since 1970. */
export const epochUnit = (value: number): ClockUnit | undefined =>
  (['s', 'ms', 'us', 'ns'] as const).find((unit) => isEpoch(value / UNITS_PER_SECOND[unit]))

export const stepsOf = (values: readonly number[]): number[] => values.slice(1).map((value, at) => value - values[at])

export function risesEvenly(values: readonly number[]): boolean {
  const steps = stepsOf(values)
  return Math.min(...steps) > 0 && Math.max(...steps) <= 2.5 * Math.min(...steps)
}

/** The mean step, with pauses and restarts left out. */
export function usualStep(values: readonly number[]): number {
  const all = stepsOf(values).filter((step) => step >= 0)
  const rising = all.filter((step) => step > 0).sort((one, other) => one - other)
  // The lines with the first stamp and those with the last may be only some of those that had it.
  const [first, last] = [all.findIndex((step) => step > 0), all.findLastIndex((step) => step > 0)]
  const steps = last > first && rising.length < all.length ? all.slice(first + 1, last + 1) : all
  const usual = steps.filter((step) => step <= 4 * rising[(rising.length - 1) >> 1])
  return usual.reduce((total, step) => total + step, 0) / usual.length
}

/** Whether the first values confirm the guess; null if more are needed. `last` means that no more will come. */
export function valuesConfirm(hint: LabelHint, values: readonly number[], last: boolean): boolean | null {
  const steps = stepsOf(values)
  const count = (test: (step: number) => boolean): number => steps.filter(test).length
  const [up, down] = [count((step) => step > 0), count((step) => !(step >= 0))]
  const enough = values.length >= VALUES_TO_JUDGE
  // One odd step may be a restart, a wrap or a lost line.
  const odd = hint === 'counter' ? count((step) => step !== 1) : down
  if (hint === null || odd > 1) return false
  if (odd === 0 && hint !== 'counter' && values.length >= 3 && epochUnit(values[0])) return true
  if (!enough && !last) return null
  if (odd > 0 && !enough) return false
  if (hint === 'counter') return steps.length >= 2
  const rises = steps.filter((step) => step > 0)
  const [least, most] = [Math.min(...rises), Math.max(...rises)]
  const isWhole = values.every(Number.isInteger)
  if (hint === 'bare time') return isWhole && odd === 0 && up >= 3 && least > 1 && most - least <= 1 + least / 20
  if (hint === 'short time')
    return up >= 2 && (isWhole ? 2 * up > steps.length || least > 1 : odd === 0 && risesEvenly(values))
  if (up >= (odd > 0 ? 5 : last ? 2 : 3)) return true
  return last || values.length >= MAX_VALUES_TO_JUDGE ? false : null
}

export interface ClockClues {
  readonly values: readonly number[]
  /** The seconds from line to line as they arrived; NaN if that is not known. */
  readonly pace: number
  /** The labels of the signals. */
  readonly signals: readonly string[]
  /** It is a logger's tick, which on many chips comes from a watch crystal. */
  readonly isTick: boolean
}

/** The likeliest unit of a clock that names none. */
export function guessUnit({ values, pace, signals, isTick }: ClockClues): { unit: ClockUnit; certain: boolean } {
  const step = usualStep(values)
  const rateIn = (unit: ClockUnit): number => UNITS_PER_SECOND[unit] / step
  const epoch = epochUnit(values[0])
  if (epoch && !(epoch === 's' && step > 60)) return { unit: epoch, certain: true }
  const units = isTick ? (['ms', 'rtc', 'us'] as const) : (['s', 'ms', 'us', 'ns'] as const)
  const paced = units.find((unit) => Math.abs(Math.log2(rateIn(unit) * pace)) < 1)
  if (paced) return { unit: paced, certain: true }
  if (!isTick && step <= 0.11) return { unit: 's', certain: step < 0.1 }
  const offRound = (unit: ClockUnit): number => Math.abs(Number((1 / rateIn(unit)).toPrecision(2)) * rateIn(unit) - 1)
  if (isTick && step >= 30 && offRound('rtc') < offRound('ms')) return { unit: 'rtc', certain: false }
  if (isTick) return { unit: 'ms', certain: false }
  const slow = signals.some((name) => SLOW_SIGNAL.test(name)) && signals.every((name) => roleFromName(name) === 'none')
  const unit = units.findLast((candidate) => rateIn(candidate) <= (slow ? 101 : 2020)) ?? 's'
  return { unit: unit === 'ms' && !slow && step > 110 ? 'us' : unit, certain: false }
}

export const clockUnitOf = (unit: TimeUnit): ClockUnit => unit.replace('step-', '') as ClockUnit

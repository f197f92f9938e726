import { SECONDS_PER_UNIT, type TableLayout } from '@shared/api/table'
import type { Role } from '@shared/model/channel'
import { isCellUnit } from '@shared/protocols/text/units'
import { type Dialect, parseQuantity } from '../cells/cells'
import { dateOrderOf, parseClock } from '../cells/clock'
import { DAY_SECONDS } from '@shared/util/time'
import { type Setting, type SettingKind, settingOn } from './settings'
import { statedUnit } from './time-column'

/** What the lines above a table, or the settings beside it, say about it. */
export interface Preamble {
  readonly rate: number | null
  readonly startedAtMs: number | null
  /** The start is that of time 0, rather than of the first row. */
  readonly startIsTimeZero: boolean
  /** By their place in the row. */
  readonly columns: readonly { readonly name: string; readonly unit?: string; readonly role?: Role }[]
  /** As listed: for each channel, or for each column but the first. */
  readonly names: readonly string[]
  readonly units: readonly string[]
  readonly rates: readonly string[]
  /** The unit of the first channels, and how many have it; if negative, all but so many. */
  readonly leadingUnit?: { readonly unit: string; readonly count: number }
}

const NUMBER = String.raw`(?<![\p{L}\d.])(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)`
const RATE_WORDS = String.raw`sampl(?:e|ing)[ _-]?(?:rate|freq(?:uency)?)|sampled at|\bfs\b`
const STATED_RATE = new RegExp(String.raw`(?:${RATE_WORDS})([^\d\n]{1,16}?)${NUMBER} ?(\p{L}*)`, 'iu')
const RATE_BY_UNIT = new RegExp(String.raw`()${NUMBER} ?([kMG]?(?:hertz|samples\/s|Sa\/s|SPS))\b`, 'iu')
const OTHER_FREQUENCY = /^.*(?:filter|notch|pass|cut|mains|band|line|sine|tone).*$/gim
const RATE_PREFIXES: Readonly<Record<string, number>> = { k: 1e3, m: 1e6, g: 1e9 }
const MAX_RATE = 1e12
// Days from a spreadsheet's day 0 to 1970.
const SPREADSHEET_DAYS = 25_569

export const statesRate = (line: string): boolean => STATED_RATE.test(line)

/** `1,000` is a thousand, unless the table has decimal commas. */
function numberFrom(digits: string, { decimal }: Dialect): number {
  return Number(digits.replace(',', decimal === 'point' && /^[1-9]\d*,\d00$/.test(digits) ? '' : '.'))
}

function rateIn(text: string, dialect: Dialect): number {
  const [, before = '', digits = '', after = ''] =
    STATED_RATE.exec(text) ?? RATE_BY_UNIT.exec(text.replace(OTHER_FREQUENCY, '')) ?? []
  const unit = after || (/[[(](\p{L}+)/u.exec(before)?.[1] ?? '')
  // People also give the step as the "sample rate".
  const timeUnit = /^(?:[muµμn]s|sec)/.test(unit) ? statedUnit({ name: '', unit }) : undefined
  if (timeUnit) return 1 / (numberFrom(digits, dialect) * SECONDS_PER_UNIT[timeUnit])
  // "FS" is also the full scale.
  if (isCellUnit(unit) && !/hz$|^[km]?s$/i.test(unit)) return NaN
  const prefix = /^([kmg])(?:hz|hertz|s|sa|sps|samples.*)$/i.exec(unit)?.[1].toLowerCase()
  return numberFrom(digits, dialect) * (prefix ? RATE_PREFIXES[prefix] : 1)
}

function rateOf({ kind, unit, values }: Setting, at: number, dialect: Dialect): number {
  if (kind === 'rate') return rateIn(`fs (${unit}) ${values[at]}`, dialect)
  const [, digits = '', after = ''] = /^\+?(\d*[.,]?\d+(?:e[-+]?\d+)?) ?(\p{L}*)$/iu.exec(values[at]) ?? []
  const step = Number(digits.replace(',', '.'))
  const timeUnit = statedUnit({ name: '', unit: after || unit })
  if (!timeUnit && (after || unit || (kind === 'looseStep' && step >= 0.5))) return NaN
  return Number((1 / (step * SECONDS_PER_UNIT[timeUnit ?? 's'])).toPrecision(12))
}

/** The date and the time of day, from one setting or from two. */
function startText(settings: readonly Setting[]): string {
  const texts = settings.filter(({ kind }) => kind === 'start').flatMap(({ values }) => values)
  const hasDate = (text: string): boolean =>
    /\d+[-./]\d+[-./]\d|\d{4}.*\p{L}{3}|\p{L}{3}.*\d{4}/u.test(text.split(':')[0])
  const [date, time] = [texts.findLast(hasDate) ?? '', texts.findLast((text) => /^\d\d?:\d\d/.test(text))]
  return date.includes(':') || !time ? date : `${date} ${time}`
}

export const settingsIn = (lines: readonly string[]): Setting[] => lines.flatMap((line) => settingOn(line) ?? [])

/** LabChart gives the start as a spreadsheet's count of days too, which cannot be read the wrong way round. */
function spreadsheetStart(settings: readonly Setting[]): number | null {
  const days = Number(settings.find(({ key }) => key === 'exceldatetime')?.values[0].replace(',', '.'))
  if (!(days > SPREADSHEET_DAYS && days < 1e5)) return null
  const wallClock = new Date(Math.round((days - SPREADSHEET_DAYS) * DAY_SECONDS * 1000))
  return parseClock(wallClock.toISOString().slice(0, -1))
}

/** The start's text, where the order of day and month in it matters. */
export function startDate(settings: readonly Setting[]): string {
  const text = startText(settings)
  return spreadsheetStart(settings) === null && text.includes(':') && dateOrderOf(text) ? text : ''
}

export function readPreamble(
  lines: readonly string[],
  settings: readonly Setting[],
  dialect: Dialect,
  dates: TableLayout['dates'],
): Preamble {
  const lists = (kind: SettingKind): (readonly string[])[] =>
    settings.filter((setting) => setting.kind === kind && setting.values.some(Boolean)).map(({ values }) => values)
  const isRate = (rate: number): boolean => rate > 0 && rate <= MAX_RATE
  const rates =
    ['step', 'rate', 'looseStep']
      .flatMap((wanted) => settings.filter(({ kind }) => kind === wanted))
      .map((setting) => setting.values.map((_, at) => rateOf(setting, at, dialect)))
      .find((list) => list.some(isRate)) ?? []
  const inWords = rateIn(lines.join('\n'), dialect)
  // With decimal commas between commas, the rate's two halves look like two values.
  const split = dialect.decimal === 'comma' && isRate(inWords) && Math.trunc(inWords) === rates[0]
  const ranges = lists('range')
    .at(0)
    ?.map((range) => parseQuantity(range, dialect.decimal)?.unit ?? '')
  const units = lists('unit').find((list) => list.some(isCellUnit)) ?? lists('unit').at(0) ?? ranges ?? []
  const counted = spreadsheetStart(settings)
  const start = counted ?? parseClock(startText(settings), dates)
  return {
    rate: (split ? undefined : rates.find(isRate)) ?? (isRate(inWords) ? inWords : null),
    startedAtMs: start > 7 * DAY_SECONDS ? Math.round(start * 1000) : null,
    startIsTimeZero: counted !== null,
    columns: [],
    // Alone, a key such as "Source" may be about anything.
    names:
      units.length > 0 || settings.some(({ key }) => key.startsWith('channel')) ? (lists('name').at(-1) ?? []) : [],
    units: units.map((unit, at) => (unit === '*' && ranges?.[at]) || unit.slice(0, 24)),
    rates: split ? [] : rates.map((rate) => (isRate(rate) ? String(rate) : '')),
  }
}

/** A listed setting's value for each channel. `channels` are their places in the row. */
export function forEachChannel(list: readonly string[], channels: readonly number[], shared: boolean): string[] {
  const filled = list.filter(Boolean)
  if (list.length === channels.length) return [...list]
  if (filled.length === channels.length) return filled
  if (filled.length === channels.length + 1 && channels[0] > 0) return filled.slice(1)
  return channels.map((column) => (filled.length === 1 ? (shared ? filled[0] : '') : (list[column - 1] ?? '')))
}

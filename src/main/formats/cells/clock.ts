import type { TableLayout } from '@shared/api/table'

const MAX_CHARACTERS = 64
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec']
const CLOCK =
  /^(?:(.*?\w)(?:,? +|[T_]))??(?:(\d{1,3}):)?(\d\d?):(\d\d?)(?:[.,](\d+)|(?<=:\d\d:\d\d):(\d{3}))? ?([AP]M)? ?(Z|UTC|[-+]\d\d:?\d\d)?( \d{4})?$/i
const NUMERIC_DATE = /^(\d{1,4})([-./])(\d\d?)\2(\d{1,4})$/

type DateOrder = TableLayout['dates']

/** Which way round a date such as 05/03/2024 must be; `either` if it does not show, null for other forms. */
export function dateOrderOf(cell: string): DateOrder | 'either' | null {
  const match = /^(\d\d?)([-./])(\d\d?)\2\d{2,4}\b/.exec(cell)
  if (!match || match[1] === match[3]) return null
  if (Number(match[1]) > 12 || match[2] === '.') return 'day-first'
  return Number(match[3]) > 12 ? 'month-first' : 'either'
}

/** Year, month from 0, and day. */
export function parseDate(text: string, order: DateOrder): [number, number, number] | null {
  const numeric = NUMERIC_DATE.exec(text)
  if (numeric) {
    const [first, second, third] = [numeric[1], numeric[3], numeric[4]].map(Number)
    if (numeric[1].length === 4) return [first, second - 1, third]
    const year = third < 100 ? 2000 + third : third
    return order === 'day-first' ? [year, second - 1, first] : [year, first - 1, second]
  }
  const month = MONTHS.findIndex((name) => text.toLowerCase().includes(name))
  const [year, day] = [/\b\d{4}\b/, /\b\d\d?\b/].map((pattern) => Number(pattern.exec(text)?.[0]))
  return month >= 0 && year > 0 && day > 0 ? [year, month, day] : null
}

/** Serial Studio's `2024/03/05/ 10:15:00::010`, WaveForms' `44.807.213.070`, and PhysioNet's time before the date. */
const respelled = (text: string): string =>
  text
    .replace('/ ', ' ')
    .replace('::', '.')
    .replace(/(?<=\.\d{3})\.(\d{3})(?:\.\d{3})?$/, '$1')
    .replace(/^(\d\d?:\S+) (\d+[-./]\d+[-./]\d+)$/, '$2 $1')

/** Seconds since 1970 if the cell has a date, else since midnight; NaN if it is no time. With no zone, it is local. */
export function parseClock(
  cell: string,
  order: DateOrder = 'day-first',
  shortTimes?: TableLayout['shortTimes'],
): number {
  if (cell.length > MAX_CHARACTERS || !cell.includes(':')) return NaN
  const text = cell.replace(/^['[]+|['\]]+$/g, '')
  const match = CLOCK.exec(text) ?? CLOCK.exec(respelled(text))
  if (!match) return NaN
  const [, dateText, first, second, third, decimals, thousandths, half, zone, lateYear = ''] = match
  const fraction = Number(`0.${decimals ?? thousandths ?? 0}`)
  // Two fields are minutes and seconds, unless they tell the time of a day.
  const noSeconds = first === undefined && ((dateText ?? half) !== undefined || shortTimes === 'hh:mm')
  const [hour, minute, seconds] = (noSeconds ? [second, third, 0] : [first ?? 0, second, third]).map(Number)
  const hours = half ? (hour % 12) + (half.toUpperCase() === 'PM' ? 12 : 0) : hour
  if (seconds > 60) return NaN
  if (dateText === undefined) return hours * 3600 + minute * 60 + seconds + fraction
  const date = parseDate(dateText + lateYear, order)
  if (!date) return NaN
  if (!zone) return new Date(...date, hours, minute, seconds).getTime() / 1000 + fraction
  const ahead = /\d/.test(zone) ? Number(`${zone[0]}1`) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(-2))) : 0
  return Date.UTC(...date, hours, minute - ahead, seconds) / 1000 + fraction
}

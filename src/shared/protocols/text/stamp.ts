import { DAY_MS } from '../../util/time'

/** A time that a line carries. */
export interface Stamp {
  /**
   * `tick` is the board's clock, and `count` the same in a unit that the line does not give. `arrival` is a
   * terminal's note of when the line came. `cell` is a time of day among the values, by either's clock.
   */
  readonly kind: 'tick' | 'count' | 'arrival' | 'cell' | 'teleplot'
  /** In milliseconds, except for a count. */
  readonly value: number
  /** It starts again at midnight. */
  readonly ofDay?: boolean
  /** The start of that day, in milliseconds since 1970. With no zone named, the date is read as if it were UTC. */
  readonly day?: number
  readonly zoned?: boolean
}

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ')
const DATE = String.raw`(?:(\d{4})[-/.](\d\d?)[-/.](\d\d?)\/?|(\d\d?)([-/.])(\d\d?)\5(\d{4}|\d\d)|(?:[a-z]{3} )?([a-z]{3}) +(\d\d?)(?:,? (\d{4}))?)(?:[T_-]|[,;]? +|[,;\t])`
// Zephyr puts microseconds after a comma, and Python's logging milliseconds; in a row of values a comma ends the time.
const FRACTION = String.raw`(?:\.(\d{1,9})(?:,(\d{3})(?=\]))?|(?:,(?=\d{3}(?:[ \]]+[^\d\s,;]|[\];]))|::?(?=\d{3}\b[^:.]))(\d{3}))?`
const CLOCK = new RegExp(
  String.raw`(?:${DATE})?(\d{1,4}):([0-5]\d):([0-5]\d)${FRACTION}(?: ?([AP]M)\b)?(?:(Z)| (UTC)|(?<=[T ][\d:.]+)([-+]\d\d):?(\d\d))?(?: (\d{4})(?=\]))?(?![\d.]|:\d)`,
  'iy',
)
const AS_IN_A_FILE_NAME =
  /(20\d\d)([-_.]?)([01]\d)\2([0-3]\d)[-_T]([0-2]\d)([-_.]?)(\d\d)\6(\d\d)(\.\d{1,9}|)(?![\d:])/y
// An earlier date means that the board's clock was never set.
const FIRST_YEAR = 2001

/** Year, month and day; null where there is no date, or where day and month could be either way round. */
function dateOf(match: readonly (string | undefined)[]): number[] | null {
  const [, year, month, day, first, mark, second, third, monthName, dayOfMonth, namedYear] = match
  if (year) return [year, month, day].map(Number)
  if (monthName) {
    const number = MONTHS.indexOf(monthName.toLowerCase()) + 1
    return number > 0 ? [Number(namedYear ?? match[22]), number, Number(dayOfMonth)] : null
  }
  if (third?.length !== 4) return null
  if (mark === '.' || Number(first) > 12 || first === second) return [third, second, first].map(Number)
  return Number(second) > 12 ? [third, first, second].map(Number) : null
}

/** A time of day at `at`, with or without a date, and where it ends. */
export function readClock(text: string, at: number, kind: Stamp['kind']): { stamp: Stamp; end: number } | null {
  AS_IN_A_FILE_NAME.lastIndex = at
  const [spelled, year, , month, day, ...time] = AS_IN_A_FILE_NAME.exec(text) ?? []
  if (spelled === undefined) return readWithColons(text, at, kind)
  const clock = readWithColons(`${year}-${month}-${day} ${time[0]}:${time[2]}:${time[3]}${time[4]}`, 0, kind)
  return clock && { stamp: clock.stamp, end: at + spelled.length }
}

function readWithColons(text: string, at: number, kind: Stamp['kind']): { stamp: Stamp; end: number } | null {
  CLOCK.lastIndex = at
  const match: readonly (string | undefined)[] | null = CLOCK.exec(text)
  if (!match) return null
  const [hour = '', minute, second, decimals, micros = '', thousandths, half, zulu, utc, zoneHours, zoneMinutes] =
    match.slice(11)
  if (match[8] && !MONTHS.includes(match[8].toLowerCase())) return null
  // A lone digit is what is left of a stamp whose front was cut off.
  if (hour.length === 1 && !half && match[0]?.startsWith(`${hour}:`) && text[at - 1] !== '[') return null
  const hours = half ? (Number(hour) % 12) + (half.toUpperCase() === 'PM' ? 12 : 0) : Number(hour)
  const fraction = (decimals ?? thousandths ?? '').padEnd(3, '0') + micros
  const value =
    ((hours * 60 + Number(minute)) * 60 + Number(second)) * 1000 +
    Number(`${fraction.slice(0, 3)}.${fraction.slice(3)}`)
  const date = dateOf(match)
  const ahead = zoneHours ? Number(zoneHours) * 60 + Number(`${zoneHours[0]}${zoneMinutes}`) : 0
  const day = date && date[0] >= FIRST_YEAR ? Date.UTC(date[0], date[1] - 1, date[2], 0, -ahead) : undefined
  const zoned = (zulu ?? utc ?? zoneHours) !== undefined
  return { stamp: { kind, value, ofDay: hours < 24, day, zoned }, end: CLOCK.lastIndex }
}

/** Carries times of day on across midnight. */
export class DayCounter {
  private last: Stamp | null = null
  private offset = 0

  /** Milliseconds since the midnight before the first stamp. */
  unwrap(stamp: Stamp): number {
    const { last } = this
    if (!stamp.ofDay) return stamp.value
    if (last?.day !== undefined && stamp.day !== undefined) this.offset += stamp.day - last.day
    else if (last && last.value - stamp.value > DAY_MS / 2) this.offset += DAY_MS
    else if (last && stamp.value - last.value > DAY_MS - 60_000) this.offset -= DAY_MS
    this.last = stamp
    return this.offset + stamp.value
  }
}

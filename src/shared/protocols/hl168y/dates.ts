import type { SlotValues } from './slot'

const MONTH_NAMES = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')
const HALF_YEAR_MONTHS = 6

export const MIN_YEAR = 1990
export const MAX_YEAR = 2200

export const DATE_STYLES = ['iso', 'us', 'european'] as const
export type DateStyle = (typeof DATE_STYLES)[number]

export interface FoundSlot {
  readonly slot: number
  /** Seen as it was stored, rather than read back from an earlier time. */
  readonly written: boolean
  readonly reading: SlotValues
}

export type Dated<Found> = Found & {
  readonly year: number
  /** The monitor's clock as if it were UTC. Null for 29 February in a year that has none. */
  readonly timeMs: number | null
}

const twoDigits = (value: number): string => String(value).padStart(2, '0')

export const clockTime = ({ hour, minute }: SlotValues): string => `${twoDigits(hour)}:${twoDigits(minute)}`
export const dayAndMonth = ({ day, month }: SlotValues): string => `${day} ${MONTH_NAMES[month - 1]}`

export function formatDate({ month, day }: SlotValues, year: number, style: DateStyle): string {
  if (style === 'us') return `${month}/${day}/${year}`
  const parts = [year, twoDigits(month), twoDigits(day)]
  return style === 'iso' ? parts.join('-') : parts.reverse().join('/')
}

/** What was in the chip at first, by slot, and then each later reading in the order seen. */
function inStoredOrder<Found extends FoundSlot>(found: readonly Found[]): Found[] {
  const firstInSlot = new Map(found.toReversed().map((one) => [one.slot, one]))
  const wasThere = (one: Found): boolean => !one.written && firstInSlot.get(one.slot) === one
  return [
    ...found.filter(wasThere).sort((one, other) => one.slot - other.slot),
    ...found.filter((one) => !wasThere(one)),
  ]
}

/**
 * Gives each reading a year, counting back from the newest, and sorts them by date. Slots may run forwards or
 * backwards in time, so New Year is taken to lie where the month jumps by more than half a year.
 */
export function dateReadings<Found extends FoundSlot>(found: readonly Found[], newestYear: number): Dated<Found>[] {
  let offset = 0
  const ordered = inStoredOrder(found).map((one, at, all) => {
    const step = one.reading.month - all[Math.max(0, at - 1)].reading.month
    if (step < -HALF_YEAR_MONTHS) offset++
    // A reading that is seen being stored cannot be older than the one stored before it.
    else if (step > HALF_YEAR_MONTHS && !(one.written && all[at - 1].written)) offset--
    return { one, offset }
  })
  const newest = ordered.reduce((high, next) => Math.max(high, next.offset), 0)
  return ordered
    .map(({ one, offset: own }) => {
      const { month, day, hour, minute } = one.reading
      const year = newestYear - newest + own
      return { one, year, date: new Date(Date.UTC(year, month - 1, day, hour, minute)) }
    })
    .sort((one, other) => one.date.getTime() - other.date.getTime())
    .map(({ one, year, date }) => ({
      ...one,
      year,
      timeMs: date.getUTCDate() === one.reading.day ? date.getTime() : null,
    }))
}

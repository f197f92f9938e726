import type { TableLayout } from '@shared/api/table'
import { parseDate } from '../cells/clock'
import type { CellRow, Structure } from './structure'

type ShortTimes = TableLayout['shortTimes']

const SHORT_TIME = /^\d\d?:\d\d$/

/** Whether times such as 10:15 are minutes and seconds or hours and minutes. Empty if the table has none. */
export function guessShortTimes(
  { rows, headings }: Structure,
  given: ShortTimes,
): { shortTimes?: ShortTimes; doubt?: string } {
  const first = rows.slice(0, 20)
  const timedIn = (at: number): CellRow[] => first.filter(({ cells }) => SHORT_TIME.test(cells[at]))
  const column = headings.findIndex((_, at) => timedIn(at).length > first.length / 2)
  if (column < 0) return {}
  if (given) return { shortTimes: given }
  const heading = `${headings[column].name} ${headings[column].unit}`
  if (/\b(m+|min)[:_ ](s+|sec)\b/i.test(heading)) return { shortTimes: 'mm:ss' }
  const [{ cells }] = timedIn(column)
  const dated = cells.some((cell) => !cell.includes(':') && parseDate(cell, 'day-first'))
  if (dated || /\bh+[:_ ](m+|min)\b/i.test(heading)) return { shortTimes: 'hh:mm' }
  const doubt = `Times such as ${cells[column]} were read as minutes and seconds. If they are hours and minutes, set shortTimes=hh:mm.`
  return { shortTimes: 'mm:ss', doubt }
}

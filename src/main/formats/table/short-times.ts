import type { TableLayout } from '@shared/api/table'
import { parseDate } from './clock'
import type { Structure } from './structure'

type ShortTimes = TableLayout['shortTimes']

const SHORT_TIME = /^\d\d?:\d\d$/

/** Whether times such as 10:15 are minutes and seconds or hours and minutes. Empty if the table has none. */
export function guessShortTimes(
  { rows, headings }: Structure,
  given: ShortTimes,
): { shortTimes?: ShortTimes; doubt?: string } {
  const first = rows.slice(0, 20)
  const column = headings.findIndex(
    (_, at) => first.length > 0 && first.every(({ cells }) => SHORT_TIME.test(cells[at])),
  )
  if (column < 0) return {}
  if (given) return { shortTimes: given }
  const heading = `${headings[column].name} ${headings[column].unit}`
  if (/\b(m+|min)[:_ ](s+|sec)\b/i.test(heading)) return { shortTimes: 'mm:ss' }
  const dated = first[0].cells.some((cell) => !cell.includes(':') && parseDate(cell, 'day-first'))
  if (dated || /\bh+[:_ ](m+|min)\b/i.test(heading)) return { shortTimes: 'hh:mm' }
  const doubt = `Times such as ${first[0].cells[column]} were read as minutes and seconds. If they are hours and minutes, set shortTimes=hh:mm.`
  return { shortTimes: 'mm:ss', doubt }
}

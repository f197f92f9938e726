export type Cells = readonly (readonly unknown[])[]
import { DAY_MS } from '@shared/util/time'

// A spreadsheet keeps a time with no date as a time on its day 0, in either of its two calendars.
const DAY_ZERO_MS = [Date.UTC(1904, 0, 1), Date.UTC(1899, 11, 30)]
const LAST_UNDATED_MS = Date.UTC(1904, 1, 1)

/** A workbook names no time zone, and the library gives its wall-clock times as UTC. */
function dateText(date: Date, dayOnly: boolean): string {
  const ms = date.getTime()
  if (Number.isNaN(ms)) return '#VALUE!'
  const [day, time] = date.toISOString().slice(0, -1).split('T')
  const zero = ms < LAST_UNDATED_MS ? DAY_ZERO_MS.find((start) => ms >= start) : undefined
  if (zero !== undefined) return `${Math.floor((ms - zero) / 3_600_000)}${time.slice(2)}`
  return dayOnly ? day : `${day} ${time}`
}

function cellText(cell: unknown, dayOnly: boolean): string {
  if (cell instanceof Date) return dateText(cell, dayOnly)
  if (typeof cell === 'number' || typeof cell === 'boolean') return String(Number(cell))
  const text = typeof cell === 'string' ? cell.replace(/[\t\r\n]+/g, ' ') : ''
  return text.startsWith('"') ? `"${text.replaceAll('"', '""')}"` : text
}

export function sheetText(rows: Cells): string {
  const dayOnly = rows[0].map((_, column) =>
    rows.every((row) => !(row[column] instanceof Date) || row[column].getTime() % DAY_MS === 0),
  )
  // An empty cell in a single column is a lost value, which an empty line would not say.
  return rows
    .map((row) => `${row.map((cell, column) => cellText(cell, dayOnly[column])).join('\t') || '""'}\n`)
    .join('')
}

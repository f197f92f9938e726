import { isComment, isMissing, parseQuantity, splitCells } from './cells'
import { DAY_SECONDS, parseClock } from './clock'
import type { Table } from './layout'

export interface ParsedRow {
  /** Null for a line that stands for no sample. `empty` is a row of bare separators. */
  readonly values: readonly number[] | 'empty' | null
  readonly fault?: string
}

const SUMMARY_WORD = /^(?:totals?|sum|average|mean):?$/i
const quoted = (text: string): string => `"${text.slice(0, 40).replace(/\p{Cc}/gu, ' ')}"`

/** Reads any row, cell by cell. */
export class RowParser {
  /** The columns up to the last one in use. */
  readonly width: number
  private readonly keyColumn: number
  private lastClock = NaN

  constructor(private readonly table: Table) {
    this.width = table.columns.findLastIndex(({ use }) => use !== 'unused') + 1
    this.keyColumn = table.columns.findIndex(({ use }) => use === 'time' || use === 'counter')
  }

  parse(text: string): ParsedRow {
    const { table, width } = this
    if (text.trim() === '' || isComment(text)) return { values: null }
    const cells = splitCells(text, table)
    if (cells.every((cell) => cell === '')) return { values: 'empty' }
    if (cells.some((cell) => SUMMARY_WORD.test(cell))) return { values: null, fault: 'a row of totals was left out' }
    const values = table.columns.slice(0, width).map((_, column) => this.valueOf(cells[column] ?? '', column))
    const unread = cells
      .slice(0, width)
      .find(
        (cell, column) => table.columns[column].use !== 'unused' && Number.isNaN(values[column]) && !isMissing(cell),
      )
    if (values.every(Number.isNaN)) {
      return unread === undefined ? { values } : { values: null, fault: `${quoted(text)} holds no values` }
    }
    const extra = cells.slice(table.columns.length).some((cell) => parseQuantity(cell, table.decimal))
    // Under a heading, a short row may just lack its last cells. Anywhere else it is a broken line.
    const short = cells.length < width || (table.separator === 'colon' && cells[width - 1] === '')
    const fault = extra || short ? `${quoted(text)} does not have the ${width} values of the other rows` : undefined
    if (extra || (short && (table.header === 0 || cells.length < 2 || table.separator === 'space'))) {
      // With no times to go by, the row must keep its place.
      return { values: this.keyColumn < 0 ? values.fill(NaN) : null, fault }
    }
    return { values, fault: unread === undefined ? fault : `${quoted(unread)} is not a number` }
  }

  private valueOf(cell: string, index: number): number {
    const column = this.table.columns[index]
    if (column.use === 'unused') return NaN
    if (column.clock) return this.pastMidnight(parseClock(cell, this.table.dates))
    const quantity = parseQuantity(cell, this.table.decimal)
    return quantity && (quantity.unit === '' || quantity.unit === column.unit) ? quantity.value : NaN
  }

  private pastMidnight(seconds: number): number {
    if (!(seconds <= DAY_SECONDS)) return seconds
    const days = Math.round((this.lastClock - seconds) / DAY_SECONDS)
    return (this.lastClock = seconds + (days > 0 ? days * DAY_SECONDS : 0))
  }
}

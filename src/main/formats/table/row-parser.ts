import { converted } from '@shared/protocols/text/units'
import { isComment, isMissing, isSummaryWord, parseQuantity, splitCells } from '../cells/cells'
import { parseClock } from '../cells/clock'
import { DAY_SECONDS } from '@shared/util/time'
import type { Column } from './columns'
import type { Table } from './layout'
import { type LeftOut, quoted } from './left-out'

export interface ParsedRow {
  /** Null for a line that stands for no sample. `empty` is a row of bare separators. */
  readonly values: readonly number[] | 'empty' | null
  readonly fault?: string
}

const TOTALS: ParsedRow = { values: null, fault: 'a row of totals was left out' }

/** A second time column is read where some channel goes by it. */
export const isRead = (column: Column, { columns }: Table): boolean =>
  column.use !== 'unused' || columns.some(({ timeColumn }) => columns[timeColumn ?? -1] === column)

/** No other column repeats the content of such a column. */
export const isLoss = (column?: Column): boolean => !column || column.holds === 'text' || column.holds === 'nothing'

/** The slow path: reads any row, cell by cell. */
export class RowParser {
  /** The columns up to the last one in use. */
  readonly width: number
  private readonly keyColumn: number
  private readonly read: readonly boolean[]
  private lastClock = NaN

  constructor(
    private readonly table: Table,
    private readonly leftOut?: LeftOut,
  ) {
    this.read = table.columns.map((column) => isRead(column, table))
    this.width = this.read.lastIndexOf(true) + 1
    this.keyColumn = table.columns.findIndex(({ use }) => use === 'time' || use === 'counter')
  }

  parse(text: string): ParsedRow {
    const { table, width } = this
    if (text.trim() === '' || isComment(text)) return { values: null }
    const cells = splitCells(text, table)
    if (isSummaryWord(cells[0])) return TOTALS
    for (const column of table.settingsColumns) if (column < cells.length) cells[column] = ''
    if (cells.every((cell) => cell === '')) return { values: 'empty' }
    if (table.titleWords.includes(cells[0]))
      return { values: null, fault: `${quoted(text)} is a setting or a title among the values` }
    if (cells.some(isSummaryWord)) return TOTALS
    if (
      this.keyColumn >= 0 &&
      /^\p{L}{3}[\p{L} :]+$/u.test(cells[this.keyColumn] ?? '') &&
      !isMissing(cells[this.keyColumn])
    )
      return { values: null, fault: `${quoted(text)} has words in place of its time or number` }
    const values = table.columns.slice(0, width).map((_, column) => this.valueOf(cells, column))
    const unread = cells
      .slice(0, width)
      .find((cell, column) => this.read[column] && Number.isNaN(values[column]) && !isMissing(cell))
    if (values.every(Number.isNaN)) {
      return unread === undefined ? { values } : { values: null, fault: `${quoted(text)} holds no values` }
    }
    const extra = cells.slice(table.columns.length).some((cell) => parseQuantity(cell, table.decimal))
    // Under a heading, a short row may just lack its last cells. Anywhere else it is a broken line.
    const short =
      (cells.length < width && !table.shorterWidths?.includes(cells.length)) ||
      (table.separator === 'colon' && cells[width - 1] === '')
    const fault = extra || short ? `${quoted(text)} does not have the ${width} values of the other rows` : undefined
    if (extra || (short && (table.header === 0 || cells.length < 2 || table.separator === 'space'))) {
      // With no time column, the row must be kept so that later rows keep their times.
      return { values: this.keyColumn < 0 ? values.fill(NaN) : null, fault }
    }
    for (let column = 0; column < cells.length; column++)
      if (!this.read[column] && isLoss(table.columns[column]) && !isMissing(cells[column]))
        this.leftOut?.cell(column, cells[column])
    return { values, fault: unread === undefined ? fault : `${quoted(unread)} is not a number` }
  }

  private valueOf(cells: readonly string[], index: number): number {
    if (!this.read[index]) return NaN
    const { columns, decimal, ownUnits } = this.table
    const [column, cell] = [columns[index], cells[index] ?? '']
    if (column.clock) return this.pastMidnight(parseClock(cell, this.table.dates, this.table.shortTimes))
    const quantity = parseQuantity(cell, decimal, ownUnits)
    if (!quantity) return NaN
    const unit = columns[index + 1]?.holds === 'units' ? (cells[index + 1] ?? '') : quantity.unit
    return unit === '' || unit === column.unit ? quantity.value : converted(quantity.value, unit, column.unit)
  }

  private pastMidnight(seconds: number): number {
    if (!(seconds <= DAY_SECONDS)) return seconds
    const days = Math.round((this.lastClock - seconds) / DAY_SECONDS)
    return (this.lastClock = seconds + (days > 0 ? days * DAY_SECONDS : 0))
  }
}

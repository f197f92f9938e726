import type { OpenOptions } from '@shared/api/files'
import { SECONDS_PER_UNIT, type TablePreview } from '@shared/api/table'
import { inspectFile } from '../input-file'
import { guessSheet } from './xlsx/sheet-table'
import { isWorkbook } from './xlsx/workbook'
import { guessTable } from './layout'
import { RowParser } from './row-parser'
import { meanRowStep } from './time-column'

const SHOWN_ROWS = 5
const SHOWN_LINES = 40
const SHOWN_CHARACTERS = 240

/** The first rows of a table as they would be read, at the cost of its first 64 kB, or of its workbook. */
export async function previewTable(path: string, options: OpenOptions): Promise<TablePreview> {
  const file = await inspectFile(path)
  const { table, structure, lines, samples } = isWorkbook(file)
    ? await guessSheet(file, options.format)
    : guessTable(file, options.format)
  const parser = new RowParser(table)
  const rows = structure.rows.slice(0, SHOWN_ROWS).map(({ text, cells }) => {
    const { values } = parser.parse(text)
    return table.columns.map(({ use, clock }, at) => {
      if (use === 'unused' || clock) return (cells[at] ?? '').slice(0, SHOWN_CHARACTERS)
      return values && values !== 'empty' && Number.isFinite(values[at]) ? String(values[at]) : ''
    })
  })
  const time = samples[table.columns.findIndex(({ use }) => use === 'time')]
  const measured = time ? 1 / (meanRowStep(time.values) * SECONDS_PER_UNIT[table.timeUnit]) : NaN
  return {
    layout: table,
    lines: lines.slice(0, SHOWN_LINES).map((line) => line.slice(0, SHOWN_CHARACTERS)),
    rows,
    sampleRate: table.statedRate ?? (Number.isFinite(measured) ? measured : null),
  }
}

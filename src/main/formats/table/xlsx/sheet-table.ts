import { tableCorrections } from '@shared/api/table'
import { encodeUtf8 } from '@shared/util/bytes'
import { checked } from '@shared/util/checked'
import type { JsonObject } from '@shared/util/json'
import type { InputFile } from '../../format'
import { withContent } from '../../input-file'
import { guessTable, type TableGuess } from '../layout'
import { workbookText } from './workbook'

/** A workbook's sheet as a text file in memory, and how to read that as a table. */
export async function guessSheet(
  workbook: InputFile,
  corrections: JsonObject = {},
): Promise<TableGuess & { file: InputFile }> {
  const wanted = checked(tableCorrections, corrections, 'The layout').sheet
  const { text, warnings, sheet, sheets } = await workbookText(workbook.path, wanted?.toString())
  const file = withContent(workbook, encodeUtf8(text))
  // A single column may hold whole lines, as when a CSV file was opened with the wrong separator.
  const separator: JsonObject = text.includes('\t') ? { separator: 'tab' } : {}
  const guess = guessTable(file, { ...separator, ...corrections, encoding: 'utf-8' })
  const doubts = [...warnings.map((warning) => warning.replace(' in the layout (--layout)', '')), ...guess.table.doubts]
  return { ...guess, file, table: { ...guess.table, sheet, sheets, doubts } }
}

import { messageOf, UserError } from '@shared/util/errors'
import { formatBytes, plural } from '@shared/util/format'
import type { InputFile } from '../../format'
import { inspectFile, readRange } from '../../input-file'
import { listZip, readZipEntry } from '../../zip'
import { type Cells, sheetText } from './sheet-text'

// The library holds a whole workbook in memory, and fills each sheet up to a rectangle.
const MAX_UNZIPPED_BYTES = 100_000_000
const MAX_SHEET_CELLS = 20_000_000
// A sheet with fewer numbers than this share of the fullest one is a cover or a summary.
const MIN_SHARE_OF_NUMBERS = 0.1

interface Sheet {
  readonly sheet: string
  readonly data: Cells
}

export interface SheetText {
  /** Tab-separated, with point decimals. Line N is row N. */
  readonly text: string
  readonly warnings: string[]
  readonly sheet: string
  /** The names of all sheets that hold anything. */
  readonly sheets: string[]
}

export function isWorkbook({ head, extension }: InputFile): boolean {
  const start = Buffer.from(head).toString('latin1')
  if (!start.startsWith('PK\x03\x04') || /xl\/[\w/]*(?:workbook|sheet\d+)\.bin/.test(start)) return false
  return extension === '.xlsx' || extension === '.xlsm' || /xl\/(?:_rels\/)?(?:workbook\.xml|worksheets\/)/.test(start)
}

function cellsSpanned(sheetStart: string): number {
  const [, letters = '', rows = 0] = /<(?:\w+:)?dimension ref="\w+:([A-Z]+)(\d+)"/.exec(sheetStart) ?? []
  return [...letters].reduce((columns, letter) => 26 * columns + parseInt(letter, 36) - 9, 0) * Number(rows)
}

/** The library checks neither sizes nor checksums. */
async function checkArchive(file: InputFile): Promise<void> {
  const remedy = 'Save the sheet as CSV, which has no such limit.'
  const entries = await listZip(file)
  const bytes = entries.reduce((total, entry) => total + entry.bytes, 0)
  if (bytes > MAX_UNZIPPED_BYTES)
    throw new UserError(
      `${file.name} unzips to ${formatBytes(bytes)}. The limit is ${formatBytes(MAX_UNZIPPED_BYTES)}. ${remedy}`,
    )
  for (const entry of entries.filter(({ name }) => name.endsWith('.xml'))) {
    let cells: number | undefined
    for await (const piece of readZipEntry(file, entry)) cells ??= cellsSpanned(piece.toString('latin1', 0, 4096))
    if (cells !== undefined && cells > MAX_SHEET_CELLS)
      throw new UserError(
        `A sheet of ${file.name} spans ${plural(cells, 'cell')}. The limit is ${plural(MAX_SHEET_CELLS, 'cell')}. ${remedy}`,
      )
  }
}

async function readSheets(file: InputFile): Promise<Sheet[]> {
  await checkArchive(file)
  const { default: readWorkbook } = await import('read-excel-file/node')
  const bytes = await readRange(file.path, 0, file.size)
  try {
    const sheets: readonly Partial<Sheet>[] = await readWorkbook(bytes)
    // A sheet that is a chart has no data.
    return sheets.map(({ sheet = '', data = [] }) => ({ sheet, data }))
  } catch (error) {
    throw new UserError(`${file.name} cannot be read as a workbook: ${messageOf(error)}`)
  }
}

function likelySheet(sheets: readonly Sheet[]): Sheet {
  const counts = sheets.map(({ data }) =>
    data.reduce((total, row) => total + row.filter((cell) => /^[-+]?\d/.test(String(cell))).length, 0),
  )
  const most = Math.max(...counts)
  return sheets[counts.findIndex((count) => count >= MIN_SHARE_OF_NUMBERS * most)]
}

const listed = (sheets: readonly Sheet[]): string => sheets.map(({ sheet }) => `"${sheet}"`).join(', ')

function namedSheet(sheets: readonly Sheet[], wanted: string): Sheet {
  const named = sheets.find(({ sheet }) => sheet.trim().toLowerCase() === wanted.trim().toLowerCase())
  const found = named ?? (/^[1-9]\d*$/.test(wanted) ? sheets.at(Number(wanted) - 1) : undefined)
  if (found) return found
  throw new UserError(`There is no sheet "${wanted}". The workbook has: ${listed(sheets)}.`)
}

/** One sheet, by its name or its number from 1; without either, the first that is full of numbers. */
export async function workbookText(path: string, sheet?: string): Promise<SheetText> {
  const file = await inspectFile(path)
  const all = await readSheets(file)
  const filled = all.filter(({ data }) => data.length > 0)
  if (filled.length === 0) throw new UserError(`${file.name} has no sheet with anything in it.`)
  const chosen = sheet === undefined ? likelySheet(filled) : namedSheet(all, sheet)
  if (!filled.includes(chosen)) throw new UserError(`The sheet "${chosen.sheet}" of ${file.name} is empty.`)
  const others = filled.filter((other) => other !== chosen)
  const doubt = `The sheet "${chosen.sheet}" was read, and not ${listed(others)}. If another is wanted, set sheet=NAME in the layout (--layout).`
  return {
    text: sheetText(chosen.data),
    warnings: sheet === undefined && others.length > 0 ? [doubt] : [],
    sheet: chosen.sheet,
    sheets: filled.map((one) => one.sheet),
  }
}

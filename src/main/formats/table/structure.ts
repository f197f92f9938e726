import type { TableCorrections } from '@shared/api/table'
import { isCellUnit } from '@shared/protocols/text/units'
import { cleanLine, isComment, isMissing, type Row, RowJoiner, splitCells } from '../cells/cells'
import { type DialectGuess, isValue } from './dialect'
import { statesRate } from './preamble'
import type { Heading } from './time-column'
import { isSure, settingOn } from './settings'

export interface CellRow extends Row {
  readonly cells: readonly string[]
}

/** Where a table's names and values are, among the first lines of its file. */
export interface Structure {
  /** Line numbers from 1; `header` is 0 where there is none. */
  readonly header: number
  readonly start: number
  readonly headings: readonly Heading[]
  /** The names beyond the last column of values. */
  readonly furtherNames: readonly string[]
  /** How many lines above the values hold neither names nor units. */
  readonly titleLines: number
  /** The rows of values. */
  readonly rows: readonly CellRow[]
  /** For each column: whether it holds numbers or times, rather than text or nothing. */
  readonly holdsValues: readonly boolean[]
  /** The lines that are none of these, nor comments, above the values and among them. */
  readonly strayAbove: number
  readonly strayAmong: number
  /** The line just above the values, if it was skipped though it has a number among its cells. */
  readonly skipped: number | null
}

const SAMPLE_ROWS = 200
const BOOT_MESSAGE = /[.!:]$|\b(?:start|init|ready|boot|begin|setup|connect|found|ok\b|done|hello|welcome)|^=~=/i

function toRows(lines: readonly string[], dialect: DialectGuess): CellRow[] {
  const rows: CellRow[] = []
  const filledUp = (cells: string[]): string[] =>
    dialect.shorterWidths?.includes(cells.length)
      ? Array.from({ length: dialect.width }, (_, at) => cells[at] ?? '')
      : cells
  const joiner = new RowJoiner(dialect, (row) => rows.push({ ...row, cells: filledUp(splitCells(row.text, dialect)) }))
  lines.forEach((line, at) => joiner.add({ number: at + 1, text: cleanLine(line) }))
  joiner.flush()
  return rows.filter(({ cells }) => cells.some((cell) => cell !== ''))
}

const unbracketed = (text: string): string => text.replace(/^'(.*)'$/, '$1').replace(/^[[(](.*)[\])]$/, '$1')

function toHeading(cell: string, unitBelow = ''): Heading {
  // An apostrophe keeps a spreadsheet from running a name as a formula; PhysioNet's tools quote with them.
  const text = cell.replace(/^'(.*)'$/, '$1').replace(/^'(?=[=+\-@])/, '')
  const match = /^(.*\S)\s*(?:\[([^[\]]{0,24})\]|\(([^()]{1,12})\))$/.exec(text.slice(0, 200))
  if (match && (match[2] !== undefined || isCellUnit(match[3]))) return { name: match[1], unit: match[2] ?? match[3] }
  // Rigol's oscilloscopes write the unit straight after the channel.
  if (/^CH\d[VA]$/.test(text)) return { name: text.slice(0, -1), unit: text.slice(-1) }
  return { name: text.slice(0, 200), unit: isMissing(unitBelow) ? '' : unbracketed(unitBelow) }
}

function nameCells({ text }: Row, dialect: DialectGuess): string[] {
  const line = text.replace(/^\s*(?:#+|%+|\/\/)\s*(?=[^,;\t])/, '').replace(/^(?:channels|columns|fields): */i, '')
  if (dialect.separator !== 'space') return splitCells(line, dialect)
  // Names that contain spaces are separated by more than one space.
  const parts = [/\s*[,;\t]\s*|\s{2,}/, /\s+(?![[(\s])/].map((gap) => line.trim().split(gap))
  return parts.find(({ length }) => length === dialect.width) ?? splitCells(line, dialect)
}

function isUnitRow(cells: readonly string[]): boolean {
  const isUnitCell = (cell: string): boolean => isCellUnit(unbracketed(cell)) || /^[[(].*[\])]$|hh:mm|mm:ss/.test(cell)
  return cells.some((cell) => cell !== '') && cells.every((cell) => /^-?$/.test(cell) || isUnitCell(cell))
}

/** `settingLines` is how many of the first lines are known to hold no values. */
export function findStructure(
  lines: readonly string[],
  dialect: DialectGuess,
  given: TableCorrections,
  settingLines = 0,
): Structure {
  const all = toRows(lines, dialect)
  const isNumber = (cell: string): boolean => isValue(cell, dialect)
  const full = all.filter(
    ({ cells, text, number }) => cells.length === dialect.width && !isComment(text) && number > settingLines,
  )
  const sample = full.filter((_, at) => at % Math.ceil(full.length / SAMPLE_ROWS) === 0)
  const sampleRows = sample.filter(({ cells }) => cells.some(isNumber))
  const holdsValues = Array.from({ length: dialect.width }, (_, column) => {
    const filled = (rows: CellRow[]): string[] => rows.map(({ cells }) => cells[column]).filter((c) => !isMissing(c))
    const cells = filled(sampleRows).length > 2 ? filled(sampleRows) : filled(full.slice(1)).concat(filled(sampleRows))
    return cells.length > 0 && cells.filter(isNumber).length >= cells.length / 2
  })
  const valueCells = (cells: readonly string[]): string[] => cells.filter((_, column) => holdsValues[column])
  const isClean = ({ cells }: CellRow): boolean =>
    valueCells(cells).some(isNumber) && valueCells(cells).every((cell) => isNumber(cell) || isMissing(cell))

  function namesColumns(row: CellRow | undefined): boolean {
    if (!row || statesRate(row.text) || /^(?:"?sep=|```)/.test(row.text)) return false
    if (row.cells[0].endsWith('=') || isSure(settingOn(row.text))) return false
    const cells = nameCells(row, dialect)
    const names = valueCells(cells)
    const words = names.filter((cell) => /[\p{L}#]/u.test(cell) && !isNumber(cell) && !/^(nan|inf|n\/a)$/i.test(cell))
    const numbers = names.filter(isNumber)
    if (
      words.length === 0 ||
      cells.length < Math.min(holdsValues.lastIndexOf(true) + 1, ...(dialect.shorterWidths ?? []))
    )
      return false
    if (numbers.length > 0 && (names.length < 3 || numbers.some((cell) => !/^\d{1,3}$/.test(cell)))) return false
    if (words.length + numbers.length < names.length - 1) return false
    if (dialect.width > 1 && dialect.separator !== 'space') return true
    // Any message could be taken for the heading of a single column, or of space-separated columns.
    const named = cells.filter((cell) => cell !== '').length === dialect.width
    const isTitle = /\s\S*\d\.\d+$/.test(row.text) || (/\S \w/.test(row.text) && /^\W*$/.test(lines[row.number] ?? ''))
    return named && !isTitle && !BOOT_MESSAGE.test(row.text.trim()) && !/[:=]|\p{Cc}(?<!\t)|\uFFFD/u.test(row.text)
  }

  /** In a row under the names, one known unit makes the other short words units too. */
  function givesUnits(row: CellRow | undefined, names: CellRow | undefined): boolean {
    if (!row || !names || row.cells[0].endsWith('=') || isSure(settingOn(row.text))) return false
    if (isUnitRow(row.cells)) return true
    const [cells, titles] = [valueCells(row.cells), valueCells(names.cells)]
    const sure = cells.filter((cell) => isUnitRow([cell]) && cell !== '-')
    const isWord = (cell: string): boolean => cell.length <= 32 && !isNumber(cell) && !/^(?:t|time.*)$/i.test(cell)
    const isUnder = names.number === row.number - 1 && titles.length === cells.length && titles.every(Boolean)
    return isUnder && sure.length >= Math.max(1, cells.length / 3) && cells.every(isWord)
  }

  const firstClean = full.find((row) => row.number > (given.header ?? 0) && isClean(row))
  const firstNumber = given.start ?? firstClean?.number ?? lines.length + 1
  const above = all.filter(({ number }) => number < firstNumber)
  // Damaged rows may come between the names and the first clean row.
  const nearest = above.findLastIndex(
    ({ cells, text }) => isComment(text) || (!cells.every((cell) => isMissing(cell)) && !cells.some(isNumber)),
  )
  // A board may print messages after its names.
  const fitting = above.findLastIndex(
    (row) =>
      dialect.width > 1 &&
      dialect.separator !== 'space' &&
      row.cells.length === dialect.width &&
      !isComment(row.text) &&
      !row.cells.some(isNumber),
  )
  const candidates = [nearest, above.length - 1, fitting]
  let at = candidates.find((candidate) => namesColumns(above[candidate])) ?? -1
  const lowest = at < 0 ? nearest : at
  if (givesUnits(above[lowest], above[lowest - 1]) && namesColumns(above[lowest - 1])) at = lowest - 1
  // Above the units there may be a row that only sorts the columns into kinds, such as RAW and CAL.
  const kindsBetween =
    at > 0 &&
    at === lowest - 1 &&
    namesColumns(above[at - 1]) &&
    valueCells(above[at].cells).every((cell) => /^(?:un)?cal$|^raw$/i.test(cell))
  if (kindsBetween) at--
  if (given.header !== undefined) at = above.findIndex(({ number }) => number === given.header)

  const headerRow = at < 0 ? undefined : above[at]
  const unitRow = above
    .slice(at + 1, at + (kindsBetween ? 3 : 2))
    .find((row, number) => headerRow && givesUnits(row, above[at + number]))
  const leading = above.slice(above.findLastIndex(({ cells }) => !cells.every((c) => isMissing(c) || isNumber(c))) + 1)
  const start = given.start ?? (headerRow ? (unitRow ?? headerRow).number + 1 : (leading.at(0)?.number ?? firstNumber))
  const names = headerRow ? nameCells(headerRow, dialect) : []
  const body = all.filter(({ number, text }) => number >= start && !isComment(text))
  const rows = body.filter(
    ({ cells }) =>
      valueCells(cells).some((cell) => /\d/.test(cell)) && cells.length >= holdsValues.lastIndexOf(true) + 1,
  )
  return {
    header: headerRow?.number ?? 0,
    start,
    headings: holdsValues.map((_, column) => toHeading(names[column] ?? '', unitRow?.cells[column])),
    furtherNames: names.slice(dialect.width),
    titleLines: above.filter((row) => row.number < start && row !== headerRow && row !== unitRow).length,
    rows,
    holdsValues,
    skipped:
      above.find(
        (row) =>
          !headerRow &&
          !given.start &&
          settingLines === 0 &&
          row.number === start - 1 &&
          row.cells.length === dialect.width &&
          /\d$/.test(row.text) &&
          !isComment(row.text) &&
          !statesRate(row.text),
      )?.number ?? null,
    strayAbove: above.filter(
      (row) =>
        row.number < start && row !== headerRow && row !== unitRow && !isComment(row.text) && !/^"?sep=/.test(row.text),
    ).length,
    strayAmong: body.filter(
      ({ cells }) => !cells.every(isMissing) && !valueCells(cells).some((cell) => /^\W*\d/.test(cell)),
    ).length,
  }
}

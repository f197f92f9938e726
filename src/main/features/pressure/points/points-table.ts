import { basename } from 'node:path'
import { decimalStep } from '@shared/analysis/pressure/calibration/steadiness'
import { tableCorrections } from '@shared/api/table'
import { type CalibrationPoint, MAX_POINTS } from '@shared/model/calibration'
import { MMHG_PER, type PressureUnit, pressureUnitIn } from '@shared/model/pressure'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import type { JsonObject } from '@shared/util/json'
import { inspectFile } from '../../../formats/input-file'
import { cleanLine, isComment, isMissing, parseQuantity, RowJoiner, splitCells } from '../../../formats/cells/cells'
import { type DialectGuess, guessDialect } from '../../../formats/table/dialect'
import { findStructure, type Structure } from '../../../formats/table/structure'
import { readText, splitLines } from '../../../formats/text-file'
import { isWorkbook, workbookText } from '../../../formats/table/xlsx/workbook'
import { arePlainlyMmHg, likelyUnit } from './plausible-references'
import { chooseSeries, type Column, directionIn, nameOf, numbersOf, type Series, unitOf } from './point-columns'

const MAX_POINTS_FILE_BYTES = 256_000
const MAX_COLUMNS = 64

export interface PointsTable {
  /** References in mmHg. The first at the lowest and the first at the highest are marked as fitted. */
  readonly points: CalibrationPoint[]
  readonly rawUnit: string
  /** The guesses that were made where the table was ambiguous. The result depends on them. */
  readonly guesses: string[]
  /** The guesses, and what was not read. */
  readonly warnings: string[]
}

type Point = Omit<CalibrationPoint, 'fitted'>

interface PointRow {
  readonly number: number
  readonly cells: readonly string[]
  readonly quantities: readonly ReturnType<typeof parseQuantity>[]
}

const OTHER_PRESSURE = /(?<![a-z])(psi[ag]?|m?bar|[hm]?pa|(cm|mm|in) ?h2o|in ?hg|atm)(?![a-z])/i
const UNIT_STATED = /\bunits?\W+\w+( ?hg)?|\b(pressures?|references?) (are |is )?in \w+( ?hg)?/i

const isPressureUnit = (cell = ''): boolean =>
  /^\D{2,5}$|^\w+ ?h2o$/i.test(cell) && (pressureUnitIn(cell) !== null || OTHER_PRESSURE.test(cell))

/** The rows of a table tell the direction by their order, unless it is stated. */
function withDirections(points: readonly Point[]): Point[] {
  let going: 'up' | 'down' = points[1]?.reference < points[0]?.reference ? 'down' : 'up'
  return points.map((point, at) => {
    const step = at > 0 ? point.reference - points[at - 1].reference : 0
    if (step !== 0) going = step > 0 ? 'up' : 'down'
    return { ...point, direction: point.direction ?? going }
  })
}

function withEndsFitted(points: readonly Point[]): CalibrationPoint[] {
  const references = points.map(({ reference }) => reference)
  const ends = [Math.min(...references), Math.max(...references)].map((end) => references.indexOf(end))
  const resolution = decimalStep(Float64Array.from(points, ({ raw }) => raw))
  return points.map((point, at) => ({ ...point, fitted: ends.includes(at), resolution }))
}

/** The rows of points, and the numbers of the lines above them that are skipped though they hold a number. */
function rowsOf(lines: readonly string[], dialect: DialectGuess, { header, start }: Structure) {
  const found = { rows: [] as PointRow[], skipped: [] as number[] }
  const joiner = new RowJoiner(dialect, ({ number, text }) => {
    const cells = splitCells(text, dialect)
    if (isComment(text) || cells.every((cell) => cell === '')) return
    const quantities = cells.map((cell, at) => {
      const quantity = parseQuantity(cell, dialect.decimal)
      return quantity?.unit === '' && isPressureUnit(cells[at + 1]) ? { ...quantity, unit: cells[at + 1] } : quantity
    })
    // Without headings, a damaged first row must not be taken for a title.
    const isDamaged =
      quantities[0] || (cells.length === dialect.width && /\d/.test(cells[0]) && quantities.some(Boolean))
    if (number >= start || (header === 0 && isDamaged)) found.rows.push({ number, cells, quantities })
    else if (header === 0 && quantities.some(Boolean)) found.skipped.push(number)
  })
  lines.forEach((line, at) => joiner.add({ number: at + 1, text: line }))
  joiner.flush()
  return found
}

function columnsOf({ headings }: Structure, rows: readonly PointRow[]): Column[] {
  return headings.map(({ name, unit }, index) => ({
    index,
    title: `${name} ${unit}`.trim(),
    cellUnit: rows.find(({ quantities }) => quantities[index]?.unit)?.quantities[index]?.unit ?? '',
    values: rows.map(({ quantities }) => quantities[index]?.value ?? NaN),
  }))
}

/** The unit of the references whose own cell names none. */
function settleUnit(
  reference: Column,
  given: PressureUnit | undefined,
  remark: string,
): [PressureUnit, guess?: string] {
  const stated = unitOf(reference) ?? pressureUnitIn(remark)
  if (given && stated && given !== stated)
    return [given, `The table says ${stated}, and is read as ${given}, as asked.`]
  const known = given ?? stated
  if (known) return [known]
  const values = numbersOf(reference)
  if (arePlainlyMmHg(values)) return ['mmHg']
  const unit = likelyUnit(values)
  return [
    unit,
    `The references have no unit and end at ${Math.max(...values)}, so they are taken as ${unit}. State it in the heading, or with --unit.`,
  ]
}

function notRead(kind: string, names: readonly (string | number)[]): string[] {
  if (names.length === 0) return []
  return [names.length === 1 ? `${kind} ${names[0]} is not read.` : `${kind}s ${names.join(', ')} are not read.`]
}

/** Every row counts in a calibration, so one that cannot be read is an error and is never skipped. */
export function parsePointsTable(
  text: string,
  path: string,
  unit?: PressureUnit,
  layout: JsonObject = {},
): PointsTable {
  const name = basename(path)
  const lines = splitLines(text).map(cleanLine)
  if (!/\d/.test(text)) throw new UserError(`${name} holds no points.`)
  const given = checked(tableCorrections, layout, 'The layout')
  const guess = guessDialect(lines, given)
  const dialect = guess.width < 2 ? guessDialect(lines, { separator: 'comma', ...given }) : guess
  if (dialect.width > MAX_COLUMNS)
    throw new UserError(`${name} has more than ${MAX_COLUMNS} columns. Give each point a row.`)
  const structure = findStructure(lines, dialect, given)
  const { rows, skipped } = rowsOf(lines, dialect, structure)
  const tooMany = new UserError(`${name}: a table takes at most ${MAX_POINTS} points.`)
  if (rows.length > MAX_POINTS) throw tooMany
  const columns = columnsOf(structure, rows)
  const numeric = columns.filter((column) => structure.holdsValues[column.index] && numbersOf(column).length > 0)
  if (numeric.length < 2)
    throw new UserError(`${name} needs two columns of numbers: the reference in mmHg, and the raw reading.`)
  if (rows.length === 2 && numeric.length > 3 && structure.header === 0)
    throw new UserError(`${name} seems to have its points side by side, in two rows. Give each point a row.`)
  const { series, guesses } = chooseSeries(numeric, unit)
  const remark = UNIT_STATED.exec(lines.slice(0, (rows.at(0)?.number ?? 1) - 1).join(' '))?.[0] ?? ''
  const [usualUnit, unitGuess] = settleUnit(series[0].reference, unit, remark)
  const cellsOf = ({ index }: Column): string[] =>
    rows.map(({ cells }) => cells[index] ?? '').filter((cell) => !isMissing(cell))
  const directions = columns.find((column) => !numeric.includes(column) && cellsOf(column).some(directionIn))

  function pointIn({ number, cells, quantities }: PointRow, pass: Series): Point[] {
    const refuse = (cause: string): UserError => new UserError(`${name}, line ${number}: ${cause}`)
    const isEmpty = ({ index }: Column): boolean => /^[-–]?$/.test(cells[index] ?? '')
    const isWhole = (one: Series): boolean => !isEmpty(one.reference) && !isEmpty(one.raw)
    // The turning point of a table with a column for each way is often written once.
    const own = [pass.reference, pass.raw].filter(
      (column) => !series.some((one) => one !== pass && (one.reference === column || one.raw === column)),
    )
    if (own.every(isEmpty) && series.some(isWhole)) return []
    const [reference, raw] = [quantities[pass.reference.index], quantities[pass.raw.index]]
    if (!reference || !raw) {
      const [what, cell = ''] = reference
        ? ['raw reading', cells[pass.raw.index]]
        : ['reference', cells[pass.reference.index]]
      throw refuse(cell === '' ? `the ${what} is missing.` : `the ${what} "${cell.slice(0, 40)}" is not a number.`)
    }
    if (cells.slice(dialect.width).some((cell) => /\d/.test(cell)))
      throw refuse(`it has ${cells.length} cells, and the other rows have ${dialect.width}.`)
    if (OTHER_PRESSURE.test(reference.unit || `${pass.reference.title} ${remark}`))
      throw refuse('the reference must be in mmHg or kPa.')
    if (raw.unit !== '' && raw.unit !== pass.raw.cellUnit)
      throw refuse(`the raw reading is in ${raw.unit}, and those before it in ${pass.raw.cellUnit}.`)
    const scale = MMHG_PER[unit ?? pressureUnitIn(reference.unit) ?? usualUnit]
    const direction = (directions && directionIn(cells[directions.index] ?? '')) ?? pass.direction
    return [{ reference: reference.value * scale, raw: raw.value, direction }]
  }

  const points = series.flatMap((pass) => withDirections(rows.flatMap((row) => pointIn(row, pass))))
  if (points.length > MAX_POINTS) throw tooMany
  const read = [directions, ...series.flatMap(({ reference, raw }) => [reference, raw])]
  const unread = columns.filter((column) => !read.includes(column) && !cellsOf(column).every(isPressureUnit))
  if (unitGuess) guesses.push(unitGuess)
  return {
    points: withEndsFitted(points),
    rawUnit: structure.headings[series[0].raw.index].unit || series[0].raw.cellUnit,
    guesses,
    warnings: [
      ...(dialect.doubt ? [dialect.doubt] : []),
      ...guesses,
      ...notRead('Column', unread.map(nameOf)),
      ...notRead('Line', skipped),
    ],
  }
}

/** From a text file or a workbook. */
export async function readPointsTable(
  path: string,
  unit?: PressureUnit,
  layout: JsonObject = {},
): Promise<PointsTable> {
  if (!isWorkbook(await inspectFile(path)))
    return parsePointsTable(await readText(path, MAX_POINTS_FILE_BYTES), path, unit, layout)
  const { text, warnings } = await workbookText(path, checked(tableCorrections, layout, 'The layout').sheet?.toString())
  if (text.length > MAX_POINTS_FILE_BYTES)
    throw new UserError(`${basename(path)}: a table takes at most ${MAX_POINTS} points, and this sheet is far larger.`)
  const table = parsePointsTable(text, path, unit, { separator: 'tab', ...layout })
  return { ...table, warnings: [...warnings, ...table.warnings] }
}

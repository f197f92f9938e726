import { basename } from 'node:path'
import { decimalStep } from '@shared/analysis/calibration/steadiness'
import { tableCorrections } from '@shared/api/table'
import { type CalibrationPoint, MAX_POINTS } from '@shared/model/calibration'
import { MMHG_PER, type PressureUnit, pressureUnitIn } from '@shared/model/pressure'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import type { JsonObject } from '@shared/util/json'
import { isComment, parseQuantity, type Row, RowJoiner, splitCells } from '../formats/table/cells'
import { guessDialect } from '../formats/table/dialect'
import { findStructure, type Structure } from '../formats/table/structure'
import { splitLines } from '../formats/text-file'

export const MAX_POINTS_FILE_BYTES = 256_000

export interface PointsTable {
  /** References in mmHg. The first at the lowest and the first at the highest are marked as fitted. */
  readonly points: CalibrationPoint[]
  readonly rawUnit: string
  readonly warnings: string[]
}

const RAW = /raw|adc|count|reading|volt|code|sensor|output/i
const REFERENCE = /ref|true|applied|standard|pressure|mm ?hg|kpa/i
const OTHER_PRESSURE = /\b(psi|m?bar|hpa|pa|cmh2o)\b/i
const DIRECTIONS = [
  ['up', /^(up|rising|increasing|ascending)$/i],
  ['down', /^(down|falling|decreasing|descending)$/i],
] as const

/** By their headings where those say which is which; else the first two. */
function chooseColumns({ headings, holdsValues }: Structure, name: string, warnings: string[]): [number, number] {
  const columns = holdsValues.flatMap((holds, column) => (holds ? [column] : []))
  if (columns.length < 2)
    throw new UserError(`${name} needs two columns of numbers: the reference in mmHg, and the raw reading.`)
  const title = (column: number): string => `${headings[column].name} ${headings[column].unit}`
  const reference =
    columns.find((column) => /ref/i.test(title(column))) ??
    columns.find((column) => REFERENCE.test(title(column)) && !RAW.test(title(column)))
  const others = columns.filter((column) => column !== reference)
  const raw = others.find((column) => /raw/i.test(title(column))) ?? others.find((column) => RAW.test(title(column)))
  const rest = others.filter((column) => column !== raw)
  const chosen: [number, number] = [reference ?? rest[0], raw ?? rest[reference === undefined ? 1 : 0]]
  if (columns.length > 2 && (reference === undefined || raw === undefined))
    warnings.push(`Column ${chosen[0] + 1} is taken as the reference, and column ${chosen[1] + 1} as the raw reading.`)
  return chosen
}

/** The rows of a table tell the direction by their order, unless a cell states it. */
function withOrder(rows: readonly Omit<CalibrationPoint, 'fitted'>[]): CalibrationPoint[] {
  const references = rows.map(({ reference }) => reference)
  const ends = [Math.min(...references), Math.max(...references)].map((end) => references.indexOf(end))
  const resolution = decimalStep(Float64Array.from(rows, ({ raw }) => raw))
  let going: 'up' | 'down' = references[1] < references[0] ? 'down' : 'up'
  return rows.map((row, at) => {
    if (at > 0 && row.reference !== references[at - 1]) going = row.reference > references[at - 1] ? 'up' : 'down'
    return { ...row, direction: row.direction ?? going, fitted: ends.includes(at), resolution }
  })
}

/** Every row counts in a calibration, so one that cannot be read is an error and is never skipped. */
export function parsePointsTable(
  text: string,
  path: string,
  unit?: PressureUnit,
  layout: JsonObject = {},
): PointsTable {
  const name = basename(path)
  const lines = splitLines(text)
  if (!/\d/.test(text)) throw new UserError(`${name} holds no points.`)
  const given = checked(tableCorrections, layout, 'The layout')
  const guess = guessDialect(lines, given)
  const dialect = guess.width < 2 ? guessDialect(lines, { separator: 'comma', ...given }) : guess
  const structure = findStructure(lines, dialect, given)
  const warnings = dialect.doubt ? [dialect.doubt] : []
  const [referenceColumn, rawColumn] = chooseColumns(structure, name, warnings)
  const heading = Object.values(structure.headings[referenceColumn]).join(' ')
  const rows: Omit<CalibrationPoint, 'fitted'>[] = []

  function read({ number, text: line }: Row): void {
    const cells = splitCells(line, dialect)
    const [reference, raw] = [referenceColumn, rawColumn].map((at) => parseQuantity(cells[at] ?? '', dialect.decimal))
    const isAbove = number < structure.start && (structure.header > 0 || !reference)
    if (isAbove || isComment(line) || cells.every((cell) => cell === '')) return
    const refuse = (cause: string): UserError => new UserError(`${name}, line ${number}: ${cause}`)
    if (!reference || !raw) {
      const [what, cell = ''] = reference ? ['raw reading', cells[rawColumn]] : ['reference', cells[referenceColumn]]
      throw refuse(cell === '' ? `the ${what} is missing.` : `the ${what} "${cell.slice(0, 40)}" is not a number.`)
    }
    if (cells.slice(dialect.width).some((cell) => /\d/.test(cell)))
      throw refuse(`it has ${cells.length} cells, and the other rows have ${dialect.width}.`)
    const stated = reference.unit || heading
    if (OTHER_PRESSURE.test(stated)) throw refuse('the reference must be in mmHg or kPa.')
    const direction = DIRECTIONS.find(([, words]) => cells.some((cell) => words.test(cell)))?.[0]
    const point = { reference: reference.value * MMHG_PER[unit ?? pressureUnitIn(stated) ?? 'mmHg'], raw: raw.value }
    if (rows.push({ ...point, direction }) > MAX_POINTS) throw refuse(`a table takes at most ${MAX_POINTS} points.`)
  }

  const joiner = new RowJoiner(dialect, read)
  lines.forEach((line, at) => joiner.add({ number: at + 1, text: line }))
  joiner.flush()
  return { points: withOrder(rows), rawUnit: structure.headings[rawColumn].unit, warnings }
}

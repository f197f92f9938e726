import { type TableCorrections, tableCorrections, type TableLayout } from '@shared/api/table'
import { checked } from '@shared/util/checked'
import type { JsonObject } from '@shared/util/json'
import type { InputFile } from '../format'
import { detectEncoding } from '../../system/text-encoding'
import { headLines } from '../text-file'
import { isMissing, parseQuantity, splitCells } from '../cells/cells'
import { dateOrderOf, parseClock, parseDate } from '../cells/clock'
import { DAY_SECONDS } from '@shared/util/time'
import { type Column, describeColumns, holdsUnits } from './columns'
import { type DialectGuess, guessDialect, mostCommon } from './dialect'
import { type KeyColumns, keyColumns } from './key-columns'
import { makersHeader } from './makers'
import { type Preamble, readPreamble, settingsIn, startDate } from './preamble'
import { withSlowerColumns } from './row-widths'
import { settingLines } from './settings'
import { guessShortTimes } from './short-times'
import { findSideSettings } from './side-settings'
import { type CellRow, findStructure, type Structure } from './structure'
import { type ColumnSample, epochSeconds, guessTimeUnit, isNamedTime, isTime } from './time-column'

export interface Table extends TableLayout, Pick<DialectGuess, 'ownUnits' | 'shorterWidths'> {
  readonly columns: readonly Column[]
  /** Headings beyond the last column of values. */
  readonly furtherNames: readonly string[]
  readonly settingsColumns: readonly number[]
  /** How many lines above the values are neither names nor units, and their first cells. */
  readonly titleLines: number
  readonly titleWords: readonly string[]
  readonly startedAtMs: number | null
  readonly startIsTimeZero: boolean
  /** The time or the counter was chosen for its shape alone, so the rest of the file may prove it a signal. */
  readonly keyIsGuess: boolean
  /** Among the first rows, some channel is filled in few. */
  readonly hasSlowerChannel: boolean
}

export interface TableGuess {
  readonly table: Table
  readonly dialect: DialectGuess
  readonly structure: Structure
  readonly lines: readonly string[]
  readonly samples: readonly ColumnSample[]
  /** An instrument or a logger has put its settings above the values, or beside them. */
  readonly hasSettings: boolean
}

// Enough to see a trend, and few enough to be quick on short lines.
const MAX_SAMPLE_CELLS = 8000

function dateOrder(cells: readonly string[]): TableLayout['dates'] | 'either' | undefined {
  const orders = cells.map(dateOrderOf).filter((order) => order)
  return orders.find((order) => order !== 'either') ?? orders.at(0) ?? undefined
}

function sampleColumns(
  structure: Structure,
  { decimal, ownUnits }: DialectGuess,
  dates: Table['dates'],
  shortTimes: Table['shortTimes'],
) {
  const { rows, headings, holdsValues } = structure
  const first = rows.slice(0, Math.max(100, MAX_SAMPLE_CELLS / headings.length))
  return headings.map((heading, column): ColumnSample => {
    const cells = holdsValues[column] ? first.map((row) => row.cells[column]) : []
    const quantities = cells.flatMap((cell) => parseQuantity(cell, decimal, ownUnits) ?? [])
    const times = quantities.length > cells.length / 2 ? [] : cells.map((cell) => parseClock(cell, dates, shortTimes))
    const clock = times.filter(Number.isFinite).length > quantities.length
    const values = clock ? times.filter(Number.isFinite) : quantities.map(({ value }) => value)
    const units = holdsUnits(structure, column + 1)
      ? first.map((row) => row.cells[column + 1] ?? '')
      : quantities.map(({ unit }) => unit)
    return { name: heading.name, unit: heading.unit || (mostCommon(units) ?? ''), values, clock }
  })
}

/** A text column that keeps changing between a few words tells rows of different signals apart. */
function isInterleaved({ rows }: Structure, columns: readonly Column[]): boolean {
  return columns.some(({ holds }, column) => {
    const words = holds === 'text' ? rows.slice(0, 60).map(({ cells }) => cells[column] ?? '') : []
    const changes = words.filter((word, at) => word !== words[at - 1]).length
    return words.length >= 12 && !words.some(isMissing) && new Set(words).size <= 6 && changes > 0.6 * words.length
  })
}

/** From any column that tells the date and the time, or from one for each. */
function firstRowMs(
  row: CellRow | undefined,
  samples: readonly ColumnSample[],
  keys: KeyColumns,
  dates: Table['dates'],
) {
  const clocks = [keys.time, ...keys.clocks].flatMap((at) => samples[at] ?? [])
  const dated = clocks
    .map(({ clock, values }) => (clock ? values[0] : epochSeconds(values[0])))
    .find((time) => time > 1e6)
  if (dated !== undefined) return Math.round(dated * 1000)
  const seconds = clocks.find(({ clock }) => clock)?.values[0] ?? NaN
  const date = row?.cells.map((cell) => (cell.includes(':') ? null : parseDate(cell, dates))).find(Boolean)
  return date && seconds <= DAY_SECONDS ? new Date(...date, 0, 0, 0, Math.round(seconds * 1000)).getTime() : null
}

function keyDoubts(samples: readonly ColumnSample[], keys: KeyColumns, given: TableCorrections): (string | false)[] {
  const { time, byShape, guessedClock } = keys
  const stuck = samples.find((sample) => sample.values.length > 0 && isNamedTime(sample) && !isTime(sample))
  return [
    byShape &&
      time >= 0 &&
      `Column ${time + 1} climbs steadily, so it was taken as the time. If it is a signal, set time=none.`,
    byShape &&
      time < 0 &&
      'Column 1 counts up by one, so it was taken as the sample number. If it is a time, set time=1.',
    guessedClock >= 0 &&
      `Column ${guessedClock + 1} climbs steadily, so it was left out as a second clock. If it is a signal, set time=${time + 1}.`,
    given.time === undefined &&
      time < 0 &&
      samples.length > 1 &&
      stuck !== undefined &&
      `The column "${stuck.name}" does not run forwards, so it was not taken as the time.`,
  ]
}

/** The dialect, and the lines with no settings beside the values. */
function readDialect(lines: readonly string[], given: TableCorrections) {
  const above = given.start === undefined ? settingLines(lines) : given.start - 1
  const settings = settingsIn(lines.slice(0, above))
  const mark = settings.find(({ kind }) => kind === 'decimal')?.values[0]
  const decimal = given.decimal ?? (mark === ',' ? 'comma' : mark === '.' ? 'point' : undefined)
  const listed = settings.filter(({ kind }) => kind === 'name' || kind === 'unit')
  const oneChannel =
    new Set(listed.map(({ kind }) => kind)).size === 2 && listed.every(({ values }) => values.length === 1)
  const guess = guessDialect(lines, { ...given, decimal }, { above, oneChannel })
  const side = findSideSettings(lines, guess)
  const skipped = given.start === undefined && side.columns.length > 0 ? settingLines(side.lines) : above
  return { side, above: skipped, dialect: withSlowerColumns(side.lines.slice(skipped > 0 ? skipped - 1 : 0), guess) }
}

/** Works out from the first 64 kB how to read a table, apart from what `corrections` settle. */
export function guessTable(file: InputFile, corrections: JsonObject = {}): TableGuess {
  const corrected = checked(tableCorrections, corrections, 'The layout')
  const encoding = corrected.encoding ?? detectEncoding(file.head)
  const lines = headLines(file, encoding)
  const { layout, ...makers } = makersHeader(lines)
  const given = { ...layout, ...corrected }
  const { side, above, dialect } = readDialect(lines, given)
  const structure = findStructure(side.lines, dialect, given, above)
  const { header, start, rows, furtherNames, titleLines } = structure
  const titles = lines.slice(0, start - 1).filter((_, at) => at + 1 !== header)
  const settings = [...settingsIn(titles), ...side.settings]
  const dated = [...(rows.at(0)?.cells ?? []), ...(rows.at(-1)?.cells ?? []), startDate(settings)]
  const order = given.dates ?? dateOrder(dated)
  const american = order === 'either' && /\b\d\/|[AP]M/.test(`${rows.at(0)?.text} ${startDate(settings)}`)
  const dates = order === 'month-first' || american ? 'month-first' : 'day-first'
  const preamble: Preamble = { ...readPreamble(titles, settings, dialect, dates), ...makers }
  const { shortTimes, doubt: shortTimesDoubt } = guessShortTimes(structure, given.shortTimes)
  const samples = sampleColumns(structure, dialect, dates, shortTimes).map((sample, at) => ({
    ...sample,
    ...preamble.columns[at],
  }))
  const keys = keyColumns(samples, given, preamble.rate)
  const time = samples[keys.time] as ColumnSample | undefined
  const unit = time && !given.timeUnit ? guessTimeUnit(time, samples, preamble.rate) : undefined
  const goesOn = file.size > file.head.length
  const columns = describeColumns({ structure, samples, keys, preamble, settingsColumns: side.columns, goesOn })

  const doubts = [
    dialect.doubt,
    structure.skipped !== null &&
      `Line ${structure.skipped} was skipped as a title. If it holds values, set start=${structure.skipped}.`,
    ...keyDoubts(samples, keys, given),
    unit?.doubt,
    time?.clock && shortTimesDoubt,
    order === 'either' && `The dates could be either way round, and were read as ${dates}. If not, set dates.`,
    isInterleaved(structure, columns) &&
      'A column of words changes from row to row. If the rows are of different signals, they are mixed here: split the file.',
  ].filter((doubt) => typeof doubt === 'string')
  const titleWords = titles.map((line) => splitCells(line, dialect)[0]).filter((cell) => /\p{L}/u.test(cell))
  const startsRows = rows.filter(({ cells }) => /\p{L}/u.test(cells[0])).length > rows.length / 2
  const counts = samples.filter((_, at) => columns[at].use === 'channel').map(({ values }) => values.length)
  const table: Table = {
    encoding,
    separator: dialect.separator,
    decimal: dialect.decimal,
    ownUnits: dialect.ownUnits,
    shorterWidths: dialect.shorterWidths,
    header,
    start,
    timeUnit: time?.clock ? 's' : (given.timeUnit ?? unit?.unit ?? 's'),
    dates,
    ...(shortTimes && { shortTimes }),
    columns,
    furtherNames,
    settingsColumns: side.columns,
    titleLines,
    titleWords: above > 0 && !startsRows ? titleWords : [],
    doubts,
    startedAtMs: preamble.startedAtMs ?? firstRowMs(rows.at(0), samples, keys, dates),
    startIsTimeZero: preamble.startIsTimeZero,
    statedRate: preamble.rate,
    keyIsGuess: keys.byShape,
    hasSlowerChannel: counts.some((count) => count <= 0.55 * Math.max(...counts)),
  }
  return { table, dialect, structure, lines, samples, hasSettings: above > 0 || side.columns.length > 0 }
}

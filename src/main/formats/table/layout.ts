import { type TableColumn, type TableCorrections, tableCorrections, type TableLayout } from '@shared/api/table'
import { type Role, roleFromName } from '@shared/model/channel'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import type { JsonObject } from '@shared/util/json'
import { uniqueNames } from '../channel-names'
import type { InputFile } from '../format'
import { detectEncoding, headLines } from '../text-file'
import { isMissing, parseQuantity } from './cells'
import { dateOrderOf, parseClock, parseDate } from './clock'
import { type DialectGuess, guessDialect, mostCommon } from './dialect'
import { readPreamble } from './preamble'
import { type CellRow, findStructure, type Structure } from './structure'
import { type ColumnSample, guessTimeUnit, isCounter, isNamedTime, isRamp, isTime } from './time-column'

export interface Column extends TableColumn {
  readonly role?: Role
}

export interface Table extends TableLayout {
  readonly columns: readonly Column[]
  readonly startedAtMs: number | null
  /** The time or the counter was chosen for its shape alone, so the rest of the file may prove it a signal. */
  readonly keyIsGuess: boolean
}

export interface TableGuess {
  readonly table: Table
  readonly dialect: DialectGuess
  readonly structure: Structure
  readonly lines: readonly string[]
  readonly samples: readonly ColumnSample[]
}

// Enough to see a trend, and few enough to be quick on short lines.
const MAX_SAMPLE_CELLS = 8000

function dateOrder(rows: readonly CellRow[]): TableLayout['dates'] | 'either' | undefined {
  const orders = [rows.at(0), rows.at(-1)].flatMap((row) => row?.cells.map(dateOrderOf) ?? []).filter((order) => order)
  return orders.find((order) => order !== 'either') ?? orders.at(0) ?? undefined
}

function sampleColumns({ rows, headings, holdsValues }: Structure, { decimal }: DialectGuess, dates: Table['dates']) {
  const first = rows.slice(0, Math.max(100, MAX_SAMPLE_CELLS / headings.length))
  return headings.map((heading, column): ColumnSample => {
    const cells = holdsValues[column] ? first.map((row) => row.cells[column]) : []
    const quantities = cells.flatMap((cell) => parseQuantity(cell, decimal) ?? [])
    const times = quantities.length > cells.length / 2 ? [] : cells.map((cell) => parseClock(cell, dates))
    const clock = times.filter(Number.isFinite).length > quantities.length
    const values = clock ? times.filter(Number.isFinite) : quantities.map(({ value }) => value)
    return {
      name: heading.name,
      unit: heading.unit || (mostCommon(quantities.map(({ unit }) => unit)) ?? ''),
      values,
      clock,
    }
  })
}

function givenColumn(wanted: string | number, names: readonly string[]): number {
  const at =
    typeof wanted === 'number' ? wanted - 1 : names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase())
  if (wanted === 'none' || names[at] !== undefined) return at
  throw new UserError(
    `There is no column "${wanted}" to take the time from. Give none, or a number from 1 to ${names.length}.`,
  )
}

/** A climbing column that no heading explains. Where many climb, they are signals. */
function rampColumn(samples: readonly ColumnSample[], counter: number): number {
  const ramps = samples.filter((sample, at) => at !== counter && isRamp(sample, at === 0))
  const [ramp] = ramps
  if (!ramp || ramps.length > 2) return -1
  const unexplained =
    ramp === samples[0] && ramp.unit === '' && roleFromName(ramp.name) === 'none' && ramp.values[0] < 1
  return ramp.name === '' || unexplained ? samples.indexOf(ramp) : -1
}

function keyColumns(samples: readonly ColumnSample[], given: TableCorrections, rateIsStated: boolean) {
  const filled = samples.filter(({ values }) => values.length > 0)
  // This program's own exports have nothing but channels after the time.
  const exported = samples[0]?.name === 'time_s'
  const times = filled.length < 2 ? [] : (exported ? samples.slice(0, 1) : samples).filter(isTime)
  const crowded =
    filled.length < 2 || exported || samples.filter((sample) => !sample.name && isRamp(sample, false)).length > 2
  const counter = crowded
    ? -1
    : samples.findIndex((sample, at) => (at === 0 || sample.name !== '') && isCounter(sample, rateIsStated))
  if (given.time !== undefined) {
    const time = givenColumn(
      given.time,
      samples.map(({ name }, at) => name || `ch${at + 1}`),
    )
    return { time, counter: time === counter || !samples[counter]?.name ? -1 : counter, spare: [], byShape: false }
  }
  // A device's own count of time is better than the computer's clock.
  const best = times.find(({ clock }) => !clock) ?? times.at(0)
  const spare = times
    .filter((sample) => sample !== best && isRamp(sample, true))
    .map((sample) => samples.indexOf(sample))
  if (best) return { time: samples.indexOf(best), counter, spare, byShape: false }
  const time = crowded || filled.length - Number(counter >= 0) < 2 ? -1 : rampColumn(samples, counter)
  return { time, counter, spare, byShape: time >= 0 || (samples[counter]?.name === '' && !rateIsStated) }
}

/** A text column that keeps changing between a few words tells rows of different signals apart. */
function isInterleaved({ rows, holdsValues }: Structure): boolean {
  return holdsValues.some((holds, column) => {
    const words = holds ? [] : rows.slice(0, 60).map(({ cells }) => cells[column] ?? '')
    const changes = words.filter((word, at) => word !== words[at - 1]).length
    return words.length >= 12 && !words.some(isMissing) && new Set(words).size <= 6 && changes > 0.6 * words.length
  })
}

/** Where the date has a column of its own, beside the time of day. */
function dayStartMs(row: CellRow | undefined, dates: Table['dates'], seconds: number): number | null {
  const date = row?.cells.map((cell) => (cell.includes(':') ? null : parseDate(cell, dates))).find(Boolean)
  return date && seconds < 1e5 ? new Date(...date, 0, 0, 0, Math.round(seconds * 1000)).getTime() : null
}

/** Works out from the first 64 kB how to read a table, apart from what `corrections` settle. */
export function guessTable(file: InputFile, corrections: JsonObject = {}): TableGuess {
  const given = checked(tableCorrections, corrections, 'The layout')
  const encoding = given.encoding ?? detectEncoding(file.head)
  const lines = headLines(file, encoding)
  const dialect = guessDialect(lines.slice((given.start ?? 1) - 1), given)
  const structure = findStructure(lines, dialect, given)
  const { header, start, rows, holdsValues } = structure
  const preamble = readPreamble(lines.slice(0, start - 1))
  const order = given.dates ?? dateOrder(rows)
  const dates =
    order === 'month-first' || (order === 'either' && /\b\d\/|[AP]M/.test(rows[0].text)) ? 'month-first' : 'day-first'
  const samples = sampleColumns(structure, dialect, dates).map((sample, at) => ({ ...sample, ...preamble.columns[at] }))
  const { time, counter, spare, byShape } = keyColumns(samples, given, preamble.rate !== null)
  const unit = time < 0 || given.timeUnit ? undefined : guessTimeUnit(samples[time], samples, preamble.rate)

  const uses = samples.map(({ name, clock }, at): Column['use'] => {
    if (at === time || at === counter) return at === time ? 'time' : 'counter'
    // A named column that is empty so far may have values further on.
    const mayFill = name !== '' && file.size > file.head.length && rows.every(({ cells }) => isMissing(cells[at] ?? ''))
    const holds = holdsValues[at] || (mayFill && !isNamedTime(samples[at]))
    return holds && !clock && !spare.includes(at) ? 'channel' : 'unused'
  })
  const channelNumber = (at: number): number => uses.slice(0, at + 1).filter((use) => use === 'channel').length
  const names = uniqueNames(
    samples.map(({ name }, at) => name || (uses[at] === 'channel' ? `ch${channelNumber(at)}` : `column ${at + 1}`)),
  )
  const columns = samples.map(({ unit, clock, role }, at): Column => {
    const leading = uses[at] === 'channel' && channelNumber(at) <= (preamble.leadingUnit?.count ?? 0)
    return {
      name: names[at],
      unit: unit || (leading ? (preamble.leadingUnit?.unit ?? '') : ''),
      use: uses[at],
      clock,
      role,
    }
  })

  const stuck =
    given.time === undefined && time < 0 && samples.length > 1
      ? samples.find((sample) => sample.values.length > 0 && isNamedTime(sample) && !isTime(sample))
      : undefined
  const doubts = [
    dialect.doubt,
    structure.skipped !== null &&
      `Line ${structure.skipped} was skipped as a title. If it holds values, set start=${structure.skipped}.`,
    byShape &&
      time >= 0 &&
      `Column ${time + 1} climbs steadily, so it was taken as the time. If it is a signal, set time=none.`,
    byShape &&
      time < 0 &&
      'Column 1 counts up by one, so it was taken as the sample number. If it is a time, set time=1.',
    stuck && `The column "${stuck.name}" does not run forwards, so it was not taken as the time.`,
    unit?.doubt,
    order === 'either' && `The dates could be either way round, and were read as ${dates}. If not, set dates.`,
    isInterleaved(structure) &&
      'A column of words changes from row to row. If the rows are of different signals, they are mixed here: split the file.',
  ].filter((doubt) => typeof doubt === 'string')
  const startedAtMs =
    preamble.startedAtMs ?? (samples[time]?.clock ? dayStartMs(rows.at(0), dates, samples[time].values[0]) : null)
  const { separator, decimal } = dialect
  const timeUnit = samples[time]?.clock ? 's' : (given.timeUnit ?? unit?.unit ?? 's')
  const table = { encoding, separator, decimal, header, start, timeUnit, dates, columns, doubts, startedAtMs } as const
  return { table: { ...table, statedRate: preamble.rate, keyIsGuess: byShape }, dialect, structure, lines, samples }
}

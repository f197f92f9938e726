import type { TableColumn } from '@shared/api/table'
import type { Role } from '@shared/model/channel'
import { isCellUnit, unitSymbol } from '@shared/protocols/text/units'
import { uniqueNames } from '../channel-names'
import { isMissing } from '../cells/cells'
import { parseDate } from '../cells/clock'
import type { KeyColumns } from './key-columns'
import { forEachChannel, type Preamble } from './preamble'
import type { Structure } from './structure'
import { type ColumnSample, isNamedTime, isTime, meanRowStep } from './time-column'

export interface Column extends TableColumn {
  readonly role?: Role
  /** Where the settings name it: its name by its heading or its place, which also finds it. */
  readonly formerName?: string
  /** Where it is unused, what it holds. */
  readonly holds?: 'clock' | 'index' | 'settings' | 'units' | 'text' | 'nothing'
  /** Where the file states a rate for each channel. */
  readonly rate?: number
  /** The column of its times, where that is not the table's. */
  readonly timeColumn?: number
}

export interface ColumnFacts {
  readonly structure: Structure
  readonly samples: readonly ColumnSample[]
  readonly keys: KeyColumns
  readonly preamble: Preamble
  readonly settingsColumns: readonly number[]
  /** There are rows beyond those that were seen. */
  readonly goesOn: boolean
}

const NO_NAME = /^(?:|value|volts?|voltage|ampl)$/i

/** A column of units, such as a meter logs beside its readings. */
export function holdsUnits({ rows, holdsValues }: Structure, column: number): boolean {
  if (holdsValues[column] || !holdsValues[column - 1]) return false
  const cells = rows.map((row) => row.cells[column] ?? '').filter(Boolean)
  // Single letters could as well be labels, such as those of beats.
  const letters = new Set(cells.filter(({ length }) => length === 1))
  return (
    cells.length > rows.length / 2 &&
    cells.every(isCellUnit) &&
    [...letters].every((letter) => /[VAs%Ω]/.test(letter)) &&
    letters.size < 2
  )
}

function unusedFor(at: number, facts: ColumnFacts): Column['holds'] {
  const { structure, samples, keys, settingsColumns, goesOn } = facts
  if (settingsColumns.includes(at)) return 'settings'
  if (keys.indexes.includes(at)) return 'index'
  // Minutes and seconds that go up and down, such as a pace, are a signal that is not read.
  if (samples[at].clock && !isTime(samples[at]) && new Set(samples[at].values).size > 1) return 'text'
  if (keys.clocks.includes(at) || samples[at].clock) return 'clock'
  if (structure.holdsValues[at]) return undefined
  if (holdsUnits(structure, at)) return 'units'
  const cells = structure.rows.map((row) => row.cells[at] ?? '').filter((cell) => !isMissing(cell))
  if (cells.length > 0) return cells.slice(0, 20).every((cell) => parseDate(cell, 'day-first')) ? 'clock' : 'text'
  // A named column that is empty so far may have values further on.
  return samples[at].name !== '' && goesOn && !isNamedTime(samples[at]) && samples[at].name !== 'X_Value'
    ? undefined
    : 'nothing'
}

/** Pairs of time and value, side by side: a channel belongs to the nearest time before it, if that runs differently. */
function ownTimeColumn(at: number, { samples, keys }: ColumnFacts): number | undefined {
  const own = keys.clocks.findLast((clock) => clock < at && clock > keys.time + 1 && !keys.clocks.includes(clock - 1))
  if (own === undefined || keys.time < 0) return undefined
  const [one, other] = [samples[keys.time], samples[own]]
  const stem = ({ name, unit, clock }: ColumnSample): string => `${name.replace(/[\d\W_]+$/, '')} ${unit} ${clock}`
  const differs =
    Math.abs(meanRowStep(other.values) / meanRowStep(one.values) - 1) > 1e-6 || one.values[0] !== other.values[0]
  return stem(one) === stem(other) && !one.clock && differs ? own : undefined
}

export function describeColumns(facts: ColumnFacts): Column[] {
  const { samples, keys, preamble } = facts
  const holds = samples.map((_, at) => (at === keys.time || at === keys.counter ? undefined : unusedFor(at, facts)))
  const uses = holds.map((held, at): Column['use'] =>
    held ? 'unused' : at === keys.time ? 'time' : at === keys.counter ? 'counter' : 'channel',
  )
  const channels = uses.flatMap((use, at) => (use === 'channel' ? [at] : []))
  const [stated, units, rates] = [preamble.names, preamble.units, preamble.rates].map((list) =>
    forEachChannel(list, channels, list !== preamble.names),
  )
  const { count = 0, unit: leadingUnit = '' } = preamble.leadingUnit ?? {}
  const leading = channels.slice(0, channels.length + count > 0 ? count : undefined)
  const plainNames = samples.map(
    ({ name }, at) => name || (channels.includes(at) ? `ch${channels.indexOf(at) + 1}` : `column ${at + 1}`),
  )
  const formerNames = uniqueNames(plainNames)
  const names = uniqueNames(
    samples.map(
      ({ name }, at) => (NO_NAME.test(name) && stated[channels.indexOf(at)]?.slice(0, 200)) || plainNames[at],
    ),
  )
  return samples.map(({ unit, clock, role }, at): Column => {
    const number = channels.indexOf(at)
    const column = { name: names[at], unit, use: uses[at], clock, holds: holds[at] }
    if (number < 0) return column
    return {
      ...column,
      unit: unitSymbol(unit) || unitSymbol(units[number]) || (leading.includes(at) ? leadingUnit : ''),
      role,
      formerName: formerNames[at] === names[at] ? undefined : formerNames[at],
      rate: Number(rates[number]) || undefined,
      timeColumn: ownTimeColumn(at, facts),
    }
  })
}

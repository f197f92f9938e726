import { SEPARATORS } from '@shared/api/table'
import { type Dialect, isSummaryWord, splitCells } from '../cells/cells'
import { isValue } from './dialect'
import { isSure, type Setting, settingOn, toSetting } from './settings'

const SEARCHED_LINES = 60

/** Settings that stand in columns beside the samples, as oscilloscopes save them. */
export interface SideSettings {
  readonly settings: readonly Setting[]
  readonly columns: readonly number[]
  /** The table's lines with those columns emptied. */
  readonly lines: readonly string[]
}

type Rows = readonly (readonly string[])[]

/** Keys down one column and values down the next, in rows that hold samples too. A unit may follow. */
function keysDown(rows: Rows, column: number, isSample: (cell: string, at: number) => boolean): Setting[] {
  const settings = rows.map((cells) => toSetting(cells[column] ?? '', [cells[column + 1] ?? '']))
  const beside = settings.some((setting, row) => isSure(setting) && rows[row].some(isSample))
  return beside ? settings.filter((setting) => setting !== null) : []
}

/** A heading that is a key with its value, or a key with one value below it. */
function keyOnTop(rows: Rows, column: number): Setting[] {
  const row = rows.findLastIndex((cells) => cells[column])
  if (row < 0 || row > rows.length - 3) return []
  const [key, value] = [rows[row - 1]?.[column] ?? '', rows[row][column]]
  const setting = value.includes('=') ? settingOn(value) : toSetting(/^start$/i.test(key) ? 't0' : key, [value])
  return setting && isSure(setting) ? [setting] : []
}

/** Each channel may have a block of settings of its own. */
function merged(settings: readonly Setting[]): Setting[] {
  const byKey = new Map<string, Setting>()
  for (const setting of settings)
    byKey.set(setting.key, { ...setting, values: [...(byKey.get(setting.key)?.values ?? []), ...setting.values] })
  return [...byKey.values()]
}

export function findSideSettings(lines: readonly string[], dialect: Dialect): SideSettings {
  const rows = lines.slice(0, SEARCHED_LINES).map((line) => splitCells(line, dialect))
  const last =
    rows.findLast((cells) => cells.some((cell) => isValue(cell, dialect)) && !cells.some(isSummaryWord)) ?? []
  const isSample = (cell: string, at: number): boolean => isValue(cell, dialect) && isValue(last[at] ?? '', dialect)
  const settings: Setting[] = []
  const columns: number[] = []
  const width = Math.max(0, ...rows.map(({ length }) => length))
  for (let column = 0; column < width && dialect.separator !== 'space'; column++) {
    if (last[column] || columns.includes(column)) continue
    const down = last[column + 1] ? [] : keysDown(rows, column, isSample)
    const found = down.length > 0 ? down : keyOnTop(rows, column)
    const hasUnits = !last[column + 2] && !rows.some((cells) => isValue(cells[column + 2] ?? '', dialect))
    if (found.length > 0) columns.push(column)
    if (down.length > 0) columns.push(column + 1, ...(hasUnits ? [column + 2] : []))
    settings.push(...found)
  }
  if (columns.length === 0) return { settings, columns, lines }
  const mark = SEPARATORS[dialect.separator]
  const emptied = rows.map((cells) =>
    cells
      .map((cell, at) => (columns.includes(at) ? '' : cell.includes(mark) ? `"${cell}"` : cell))
      .filter((cell, at) => at < last.length || cell !== '')
      .join(mark),
  )
  return { settings: merged(settings), columns, lines: [...emptied, ...lines.slice(SEARCHED_LINES)] }
}

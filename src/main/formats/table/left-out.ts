import { plural } from '@shared/util/format'
import type { Table } from './layout'

const MAX_NAMED_COLUMNS = 6
const HOLDS = {
  clock: 'another time or date',
  index: 'another numbering of the rows',
  settings: 'settings',
  nothing: 'no values',
} as const

export const quoted = (text: string): string => `"${text.slice(0, 40).replace(/\p{Cc}/gu, ' ')}"`

/** Counts and names all of a table that does not become a sample, a time or a name. */
export class LeftOut {
  private readonly cells = new Map<number, { count: number; first: string }>()
  private readonly lines = new Map<string, { count: number; first: number }>()
  private readonly emptyChannels = new Set<number>()

  constructor(private readonly table: Table) {}

  cell(column: number, text: string, count = 1): void {
    const known = this.cells.get(column)
    if (known) known.count += count
    else this.cells.set(column, { count, first: text })
  }

  line(kind: string, number: number, count = 1): void {
    const known = this.lines.get(kind)
    if (known) known.count += count
    else this.lines.set(kind, { count, first: number })
  }

  emptyChannel(column: number): void {
    this.emptyChannels.add(column)
  }

  /** Cells that hold something which no other column has. */
  warning(): string | null {
    const columns = this.unreadColumns()
    if (columns.length === 0) return null
    const more = columns.length > MAX_NAMED_COLUMNS ? `; and ${columns.length - MAX_NAMED_COLUMNS} more` : ''
    return `${plural(columns.length, 'column')} left out: ${columns.slice(0, MAX_NAMED_COLUMNS).join('; ')}${more}.`
  }

  list(): string[] {
    const { columns, titleLines } = this.table
    const spare = columns.flatMap((column, at) => {
      const holds = this.emptyChannels.has(at) ? 'nothing' : column.holds
      if (!holds || holds === 'text' || holds === 'units' || this.cells.has(at)) return []
      if (columns.some(({ timeColumn }) => timeColumn === at)) return []
      return holds === 'nothing' && this.nameOf(at) === '' ? [] : [`${this.titleOf(at)}, with ${HOLDS[holds]}`]
    })
    const lines = [...this.lines].map(([kind, { count, first }]) => `${plural(count, kind)}, from line ${first}`)
    const titles = titleLines > 0 ? [`${plural(titleLines, 'line')} of titles and settings above the values`] : []
    return [...this.unreadColumns(), ...spare, ...titles, ...lines]
  }

  private unreadColumns(): string[] {
    return [...this.cells]
      .sort(([one], [other]) => one - other)
      .map(([at, { count, first }]) => `${this.titleOf(at)}, with ${plural(count, 'cell')} such as ${quoted(first)}`)
  }

  private nameOf(at: number): string {
    const { columns, furtherNames } = this.table
    const name = columns[at]?.name ?? furtherNames[at - columns.length] ?? ''
    return name === `column ${at + 1}` ? '' : name
  }

  private titleOf(at: number): string {
    return `column ${at + 1}${this.nameOf(at) && ` ${quoted(this.nameOf(at))}`}`
  }
}

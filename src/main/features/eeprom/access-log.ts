import { NumberColumn } from '../../recording/store/columns'
import type { PageFile } from '../../recording/store/page-file'

/** An access, and the state in which it leaves its cell. */
export interface AccessRecord {
  readonly event: number
  readonly time: number
  /** See `cellKey`; -1 where the address is unknown. */
  readonly cell: number
  readonly value: number
  readonly flags: number
  readonly slotMask: number
  /** The cell's access before this one, or -1. */
  readonly previous: number
  /** The latest access that changed the cell's value, or -1. */
  readonly changedAt: number
}

const FIELDS = ['event', 'time', 'cell', 'value', 'flags', 'slotMask', 'previous', 'changedAt'] as const

/** The latest access of each cell, as of a number of accesses. */
interface Cursor {
  step: number
  readonly latest: Map<number, number>
}

// The moment shown, the one that it is compared with, and one to spare.
const KEPT_CURSORS = 3

/** Accesses on disk, each linked to the previous one of its cell, so that the history can be stepped in both directions. */
export class AccessLog {
  private readonly columns: Record<keyof AccessRecord, NumberColumn>
  private readonly newest = new Map<number, number>()
  private readonly cursors: Cursor[] = []

  constructor(pages: PageFile) {
    const columns = Object.fromEntries(FIELDS.map((field) => [field, new NumberColumn(pages)]))
    this.columns = columns as Record<keyof AccessRecord, NumberColumn>
  }

  get length(): number {
    return this.columns.event.length
  }

  get(field: keyof AccessRecord, index: number): number {
    return this.columns[field].at(index)
  }

  newestIn(cell: number): number {
    return this.newest.get(cell) ?? -1
  }

  add(record: AccessRecord): void {
    if (record.cell >= 0) this.newest.set(record.cell, this.length)
    for (const field of FIELDS) this.columns[field].push(record[field])
  }

  /** Each seen cell's latest access among the first `step`. Valid until the next call. */
  latestAt(step: number): ReadonlyMap<number, number> {
    if (step === this.length) return this.newest
    const cursor = this.cursorNear(step)
    while (cursor.step !== step) {
      const forwards = cursor.step < step
      const index = forwards ? cursor.step++ : --cursor.step
      const cell = this.get('cell', index)
      const latest = forwards ? index : this.get('previous', index)
      if (cell < 0 || latest < 0) cursor.latest.delete(cell)
      else cursor.latest.set(cell, latest)
    }
    return cursor.latest
  }

  private cursorNear(step: number): Cursor {
    const distance = (cursor: Cursor): number => Math.abs(cursor.step - step)
    const nearest = this.cursors.toSorted((one, other) => distance(one) - distance(other)).at(0)
    if (nearest && distance(nearest) <= Math.min(step, this.length - step)) return nearest
    const fromStart = step < this.length / 2
    const cursor = { step: fromStart ? 0 : this.length, latest: new Map(fromStart ? [] : this.newest) }
    this.cursors.unshift(cursor)
    this.cursors.splice(KEPT_CURSORS)
    return cursor
  }
}

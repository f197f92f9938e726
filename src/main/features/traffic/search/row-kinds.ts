import type { PackedEvent } from '@shared/model/packed-event'
import type { TextLayout } from '@shared/model/text-layout'
import type { EventBlock } from '../../../recording/store/event-block'
import type { EventLog } from '../../../recording/store/event-log'
import { ByLayout } from '../by-layout'
import { BLOCK_ROWS, type Check, passing } from './sieve'

/** What a kind of rows must pass. Null if none of them matches. */
export type Checks = readonly Check[] | null
export type ChecksByLayout = (layout: TextLayout, sample: PackedEvent) => Checks

const NO_ROW = -1
const NO_MATCH = 0
const NO_BYTES = { bytes: new Uint8Array(0), bounds: new Int32Array(0) }

// One block is searched at a time, so all filters share these.
const rowBefore = new Int32Array(BLOCK_ROWS)
const gathered = new Int32Array(BLOCK_ROWS)
const matched = new Uint8Array(BLOCK_ROWS)

function gather(last: number): Int32Array {
  let start = BLOCK_ROWS
  for (let row = last; row !== NO_ROW; row = rowBefore[row]) gathered[--start] = row
  return gathered.subarray(start)
}

function mark(rows: Int32Array): void {
  for (let n = 0; n < rows.length; n++) matched[rows[n]] = 1
}

/** Sorts rows into kinds that have the same checks, by their group and layout, and runs those on each kind in turn. */
export class RowKinds {
  private readonly checks: (readonly Check[])[] = [[]]
  /** For each kind, its last row in this block. `rowBefore` leads on to its others. */
  private readonly lastRows: number[] = [NO_ROW]
  private readonly present: number[] = []
  private readonly byGroup: (number | ByLayout<number> | undefined)[] = []
  private readonly described: number
  private needsBytes = false

  /** `checksOf` gets a group's number and the index of one of its events. `fallback` serves rows with no layout. */
  constructor(
    private readonly events: EventLog,
    private readonly checksOf: (group: number, index: number) => Checks | ChecksByLayout,
    fallback: Check,
  ) {
    this.described = this.newKind([fallback])
  }

  /** For each row of the block, 1 if it matches. Valid until the next call. */
  search(block: EventBlock): Uint8Array {
    const count = block.to - block.from
    for (let row = 0; row < count;) {
      const { bytes, bounds } = this.needsBytes ? block.bytes : NO_BYTES
      row = this.sortKnown(block.groups, bytes, bounds, row, count)
      if (row < count) this.put(row, this.learn(block, row++))
    }
    matched.fill(0)
    for (const kind of this.present.splice(0)) {
      mark(passing(this.checks[kind], block, gather(this.lastRows[kind])))
      this.lastRows[kind] = NO_ROW
    }
    return matched.subarray(0, count)
  }

  /** Stops at a row of a new kind, which keeps the rare work out of the hot loop. */
  private sortKnown(groups: Float64Array, bytes: Uint8Array, bounds: Int32Array, row: number, count: number): number {
    const { byGroup } = this
    for (; row < count; row++) {
      const known = byGroup[groups[row] | 0]
      const kind = typeof known === 'object' ? known.find(bytes, bounds[row], bounds[row + 1] - bounds[row]) : known
      if (kind === undefined) break
      this.put(row, kind)
    }
    return row
  }

  private put(row: number, kind: number): void {
    if (kind === NO_MATCH) return
    if ((rowBefore[row] = this.lastRows[kind]) === NO_ROW) this.present.push(kind)
    this.lastRows[kind] = row
  }

  private learn(block: EventBlock, row: number): number {
    const [group, index] = [block.groups[row] | 0, block.from + row]
    const known = (this.byGroup[group] ??= this.learnGroup(group, index))
    if (typeof known === 'number') return known
    return known.add(this.events.emittedAt(index) as PackedEvent) ?? this.described
  }

  private learnGroup(group: number, index: number): number | ByLayout<number> {
    const checks = this.checksOf(group, index)
    if (typeof checks !== 'function') return this.newKind(checks)
    this.needsBytes = true
    return new ByLayout((layout, sample) => this.newKind(checks(layout, sample)))
  }

  private newKind(checks: Checks): number {
    if (checks === null) return NO_MATCH
    this.lastRows.push(NO_ROW)
    return this.checks.push(checks) - 1
  }
}

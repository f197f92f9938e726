import type { Runs } from './columns'

interface Readable<Values> {
  read(from: number, to: number, room: Values): Values
}
type Columns = Record<'group' | 'latencyMs', Readable<Float64Array>> & Record<'bytes' | 'texts', Readable<Runs>>

class Reused<Values> {
  fresh = false

  constructor(private values: Values) {}

  from(column: Readable<Values>, rows: { from: number; to: number }): Values {
    if (this.fresh) return this.values
    this.fresh = true
    return (this.values = column.read(rows.from, rows.to, this.values))
  }
}

const noRuns = (): Runs => ({ bytes: new Uint8Array(0), bounds: new Int32Array(0) })

/**
 * Neighbouring rows of the event log, counted from `from`. Each column is read when first asked for, into memory that
 * serves the next rows too, and so may be longer than these.
 */
export class EventBlock {
  from = 0
  to = 0
  private readonly groupColumn = new Reused<Float64Array>(new Float64Array(0))
  private readonly latencyColumn = new Reused<Float64Array>(new Float64Array(0))
  private readonly bytesColumn = new Reused(noRuns())
  private readonly textColumn = new Reused(noRuns())

  constructor(private readonly columns: Columns) {}

  moveTo(from: number, to: number): this {
    this.from = from
    this.to = to
    for (const column of [this.groupColumn, this.latencyColumn, this.bytesColumn, this.textColumn]) column.fresh = false
    return this
  }

  get groups(): Float64Array {
    return this.groupColumn.from(this.columns.group, this)
  }

  get latencies(): Float64Array {
    return this.latencyColumn.from(this.columns.latencyMs, this)
  }

  get bytes(): Runs {
    return this.bytesColumn.from(this.columns.bytes, this)
  }

  /** The JSON of the summary and then the fields, for the events that are not packed. */
  get texts(): Runs {
    return this.textColumn.from(this.columns.texts, this)
  }
}

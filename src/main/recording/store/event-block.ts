import type { NumberColumn, Runs } from './columns'

type Numbers = 'group' | 'time' | 'exchange' | 'latencyMs'
type Columns = Record<Numbers, NumberColumn> & Record<'bytes' | 'texts', { read(from: number, to: number): Runs }>

/** Neighbouring rows of the event log, counted from `from`. Each column is read when first asked for. */
export class EventBlock {
  private readonly read: Record<Numbers, Float64Array | null> = {
    group: null,
    time: null,
    exchange: null,
    latencyMs: null,
  }
  private readBytes: Runs | null = null
  private readTexts: Runs | null = null

  constructor(
    readonly from: number,
    readonly to: number,
    private readonly columns: Columns,
  ) {}

  numbers(name: Numbers): Float64Array {
    return (this.read[name] ??= this.columns[name].read(this.from, this.to))
  }

  get bytes(): Runs {
    return (this.readBytes ??= this.columns.bytes.read(this.from, this.to))
  }

  /** The JSON of the summary and then the fields, for the events that are not packed. */
  get texts(): Runs {
    return (this.readTexts ??= this.columns.texts.read(this.from, this.to))
  }
}

import type { EventOf, StoredEvent, TrafficEvent } from '@shared/model/event'
import { described, type EmittedEvent, fieldsOf } from '@shared/model/packed-event'
import { type ColumnSnapshot, NumberColumn, RunColumn, type RunColumnSnapshot } from './columns'
import { EventBlock } from './event-block'
import { DROPPED_GROUP, type EventGroup, EventGroups } from './event-groups'
import type { PageFile } from './page-file'
import { ProblemIndex, type ProblemIndexSnapshot } from './problem-index'
import { RecordLog, type RecordLogSnapshot } from './record-log'

declare module '@shared/model/event' {
  interface DeclaredEvents {
    store: EventOf<'dropped'>
  }
}

export interface EventLogSnapshot {
  readonly groups: readonly EventGroup[]
  readonly numbers: readonly ColumnSnapshot[]
  readonly bytes: RunColumnSnapshot
  readonly texts: RecordLogSnapshot
  readonly problems: ProblemIndexSnapshot
}

type EventText = Pick<TrafficEvent, 'summary' | 'fields'>

const DROPPED = { type: 'dropped', time: NaN, name: 'dropped', summary: 'Too old to be kept' } as const
// Groups stay in memory. Past this many, as in random bytes, packed events are described at once and make no new ones.
const MAX_GROUPS = 20_000

const unlessNaN = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value)

/** The rows of the traffic table, in columns. */
export class EventLog {
  /** NaN where an event has none. Only packed events have their latency here. */
  readonly columns: Readonly<Record<'group' | 'time' | 'exchange' | 'latencyMs', NumberColumn>>
  readonly problems: ProblemIndex
  /** While set, it gets each new event, and the log does not. */
  divertTo: ((event: EmittedEvent, sourceId: string) => void) | null = null
  private groups = new EventGroups()
  private readonly bytes: RunColumn
  /** Empty for packed events. */
  private readonly texts: RecordLog<EventText | undefined>
  private readonly lastBlock: EventBlock

  constructor(private readonly file: PageFile) {
    const column = () => new NumberColumn(file)
    this.columns = { group: column(), time: column(), exchange: column(), latencyMs: column() }
    this.bytes = new RunColumn(file)
    this.texts = new RecordLog(file)
    this.lastBlock = new EventBlock({ ...this.columns, bytes: this.bytes, texts: this.texts })
    this.problems = new ProblemIndex(file)
  }

  get length(): number {
    return this.texts.length
  }

  get lastTime(): number {
    return this.texts.lastTime
  }

  add(sourceId: string, emitted: EmittedEvent): void {
    if (this.divertTo) return this.divertTo(emitted, sourceId)
    const event = this.groups.all.length < MAX_GROUPS ? emitted : described(emitted)
    const { time, severity, bytes } = event
    const packed = 'kept' in event
    const { columns } = this
    if (severity) this.problems.add(time, this.length)
    // The group goes first, so that it is the first of a row's numbers to be dropped.
    columns.group.push(this.groups.numberOf(sourceId, event))
    columns.time.push(time)
    columns.exchange.push((packed ? event : fieldsOf(event))?.exchange ?? NaN)
    columns.latencyMs.push(packed ? (event.latencyMs ?? NaN) : NaN)
    this.bytes.push(bytes)
    this.texts.add(time, packed ? undefined : { summary: event.summary, fields: event.fields })
  }

  groupAt(index: number): EventGroup {
    const held = !this.file.hasDropped || (this.bytes.holds(index) && this.texts.holds(index))
    return this.groups.all[(held && this.columns.group.at(index)) || 0]
  }

  group(number: number): EventGroup {
    return this.groups.all[number]
  }

  /** The rows [from, to), for a search, until the next call. Null once any of them has been dropped. */
  block(from: number, to: number): EventBlock | null {
    const isHeld = !this.file.hasDropped || (this.groupAt(from) !== DROPPED_GROUP && from < this.length - 1)
    return isHeld ? this.lastBlock.moveTo(from, to) : null
  }

  /** The event as it was added, which may be packed. */
  emittedAt(index: number): EmittedEvent {
    const group = this.groupAt(index)
    if (group === DROPPED_GROUP) return DROPPED
    const { type, name, direction, severity, hasBytes, kept } = group
    const { columns } = this
    const [time, bytes] = [columns.time.at(index), this.bytes.at(index)]
    if (kept) {
      const [exchange, latencyMs] = [unlessNaN(columns.exchange.at(index)), unlessNaN(columns.latencyMs.at(index))]
      return { type, time, name, direction, severity, bytes, kept, exchange, latencyMs }
    }
    const text = this.texts.at(index)
    return { type, time, name, direction, severity, bytes: hasBytes ? bytes : undefined, ...text } as TrafficEvent
  }

  at(index: number): StoredEvent {
    return { ...described(this.emittedAt(index)), sourceId: this.groupAt(index).sourceId }
  }

  countUpTo(time: number): number {
    return this.texts.countUpTo(time)
  }

  snapshot(): EventLogSnapshot {
    const numbers = Object.values(this.columns).map((column) => column.snapshot())
    const [bytes, texts, problems] = [this.bytes.snapshot(), this.texts.snapshot(), this.problems.snapshot()]
    return { groups: this.groups.all.slice(1), numbers, bytes, texts, problems }
  }

  restore({ groups, numbers, bytes, texts, problems }: EventLogSnapshot): void {
    this.groups = new EventGroups(groups)
    Object.values(this.columns).forEach((column, at) => column.restore(numbers[at]))
    this.bytes.restore(bytes)
    this.texts.restore(texts)
    this.problems.restore(problems)
  }
}

import type { StoredEvent, TrafficEvent } from '@shared/model/event'
import { toHex } from '@shared/util/bytes'
import type { PageFile } from './page-file'
import { RecordLog } from './record-log'

type Row = Omit<StoredEvent, 'bytes'> & { readonly bytes?: string }

const DROPPED: Row = { type: 'dropped', time: NaN, name: 'dropped', summary: 'Too old to be kept', sourceId: '' }

/** The rows of the traffic table. */
export class EventLog {
  readonly rows: RecordLog<Row>
  /** While set, it gets each new event, and the log does not. */
  divertTo: ((event: StoredEvent) => void) | null = null

  constructor(file: PageFile) {
    this.rows = new RecordLog(file, DROPPED)
  }

  get length(): number {
    return this.rows.length
  }

  add(sourceId: string, event: TrafficEvent): void {
    if (this.divertTo) return this.divertTo({ ...event, sourceId })
    this.rows.add(event.time, { ...event, sourceId, bytes: event.bytes && toHex(event.bytes) })
  }

  at(index: number): StoredEvent {
    const { bytes, time, ...row } = this.rows.at(index)
    // JSON has no NaN, the time of an event in a plain capture.
    const event = { ...row, time: time ?? NaN }
    return bytes === undefined ? event : { ...event, bytes: new Uint8Array(Buffer.from(bytes, 'hex')) }
  }

  countUpTo(time: number): number {
    return this.rows.countUpTo(time)
  }
}

import type { JsonObject } from '../util/json'

/** `rx` is towards the host; `tx` is from it. */
export type Direction = 'rx' | 'tx'

/** A row of the traffic table, and a line of `vitalbench decode`. */
export interface TrafficEvent {
  readonly type: string
  readonly time: number
  readonly name: string
  readonly summary: string
  readonly direction?: Direction
  readonly severity?: 'error' | 'warning'
  readonly bytes?: Uint8Array
  /** Printed beside `type` by `decode --json`, and matched by `key:value` in the table's filter. */
  readonly fields?: JsonObject
}

export interface StoredEvent extends TrafficEvent {
  readonly sourceId: string
}

/** A named span of an event's bytes; `end` is exclusive. */
export interface EventPart {
  readonly label: string
  readonly value: string
  readonly start: number
  readonly end: number
  readonly depth?: number
}

export interface Problem {
  readonly time: number
  readonly message: string
  readonly direction?: Direction
  readonly bytes?: Uint8Array
  /** Where the bytes start, counted over all bytes in that direction. */
  readonly offset?: number
}

export interface Marker {
  readonly id: string
  readonly time: number
  readonly label: string
  readonly duration?: number
}

// Enough to see what went wrong, while a flood of garbage stays cheap to keep.
const MAX_PROBLEM_BYTES = 256

export function problemEvent({ time, message, direction = 'rx', bytes, offset }: Problem): TrafficEvent {
  return {
    type: 'problem',
    time,
    name: 'problem',
    summary: message,
    direction,
    severity: 'error',
    bytes: bytes && Uint8Array.from(bytes.subarray(0, MAX_PROBLEM_BYTES)),
    fields: { message, offset, length: bytes?.length },
  }
}

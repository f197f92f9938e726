import type { JsonObject } from '../util/json'

/** `rx` is towards the host; `tx` is from it. */
export type Direction = 'rx' | 'tx'

export interface EventHead<Type extends string = string> {
  readonly type: Type
  readonly time: number
  readonly name: string
  readonly direction?: Direction
  readonly severity?: 'error' | 'warning'
  readonly bytes?: Uint8Array
}

/** Printed beside `type` by `decode --json`, and matched by `key:value` in the table's filter. */
export type EventFields = JsonObject & {
  /** Events of one source that have the same number belong together, such as a command and its response. */
  readonly exchange?: number
  // The table offers to show only the events that share one of these.
  readonly class?: string
  readonly handle?: number
  readonly error?: string | number | null
  readonly code?: string | number
  /** What most often lies behind `error`. */
  readonly cause?: string
}

/** One member of a union of events. */
export type EventOf<Type extends string, Fields extends EventFields | undefined = undefined> = EventHead<Type> & {
  readonly summary: string
} & (undefined extends Fields ? { readonly fields?: Fields } : { readonly fields: Fields })

/** Decoders add their own fields to some problems, so that the place can be found. */
export type ProblemEvent<More extends EventFields = { offset?: number; length?: number }> = EventOf<
  'problem',
  { message: string } & More
>

/** Whatever emits events adds their union here, with `declare module`, under a key of its own. */
export interface DeclaredEvents {
  problem: ProblemEvent
}

/** A row of the traffic table, and a line of `vitalbench decode`. Narrowing `type` gives the fields their types. */
export type TrafficEvent = DeclaredEvents[keyof DeclaredEvents]

export type StoredEvent = TrafficEvent & { readonly sourceId: string }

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
  /** A file's label on one beat or breath. There are thousands, so they are kept apart from the other markers. */
  readonly beat?: boolean
}

// Enough to see what went wrong, while a flood of garbage stays cheap to keep.
const MAX_PROBLEM_BYTES = 256

export function problemEvent({ time, message, direction = 'rx', bytes, offset }: Problem): ProblemEvent {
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

import { z } from 'zod'
import type { EventPart, Marker, StoredEvent } from '../model/event'
import { command } from './contract'
import { sendBytes } from './sources'

export interface TrafficRow extends Pick<
  StoredEvent,
  'time' | 'name' | 'summary' | 'direction' | 'severity' | 'sourceId'
> {
  /** Among all events, whatever the filter. */
  readonly index: number
  /** Seconds since the row above it in the list; NaN if there is none. */
  readonly since: number
  /** The label of its bookmark. */
  readonly bookmark?: string
}

export interface TrafficPage {
  /** How many rows match so far. */
  readonly total: number
  readonly offset: number
  readonly rows: readonly TrafficRow[]
  /** How much has been searched, from 0 to 1. Ask again to go on. */
  readonly searched: number
}

/** A filter's words. Quotes keep spaces within one. */
export const filterTerms = (filter: string): string[] => filter.match(/(?:[^\s"]|"[^"]*")+/g) ?? []

const filter = z.string().max(500)
const index = z.int().min(0)

/**
 * With `offset` null, gives the rows about the event `around`, or else those that lead up to the time `until` or to the
 * position shown.
 */
export const fetchTraffic = command(
  'traffic.page',
  z.object({
    filter,
    offset: index.nullable(),
    around: index.nullable().default(null),
    until: z.number().nullable().default(null),
    count: z.int().min(1).max(500),
  }),
).returns<TrafficPage>()

export const inspectEvent = command('traffic.inspect', z.object({ index })).returns<{
  event: StoredEvent
  parts: readonly EventPart[]
  /** The events nearby that have the same `exchange` field, such as a command's response. */
  related: readonly TrafficRow[]
  bookmark: Marker | null
}>()

/** The next finding or problem after the event `from`, or the last before it, that the filter lets through. */
export const findFault = command(
  'traffic.findFault',
  z.object({ filter, from: z.int().min(-1), direction: z.literal([1, -1]) }),
).returns<TrafficRow | null>()

/** A bookmark is a marker that knows its row. */
export const setBookmark = command('traffic.bookmark', z.object({ index, on: z.boolean() })).returns()

export const countEvents = command('traffic.count', z.object({})).returns<number>()

/** What has come of `bytes`, sent when there were `since` events. Null until they are listed. */
export const fetchReply = command(
  'traffic.reply',
  z.object({ sourceId: z.string(), since: index, bytes: sendBytes.args.shape.bytes }),
).returns<{ sent: TrafficRow; answers: readonly TrafficRow[]; cause: string | null } | null>()

/** By the extensions of their files. */
export const ROW_FORMATS = { txt: 'Text', csv: 'CSV', jsonl: 'JSON lines' } as const
export type RowFormat = keyof typeof ROW_FORMATS
const format = z.enum(['txt', 'csv', 'jsonl'])

/** Some of the filter's rows from `from` on, with the table's times. Ask again from `next` for more. */
export const fetchRowText = command(
  'traffic.text',
  z.object({ sessionId: z.int(), filter, format, from: index, to: index.optional() }),
).returns<{ text: string; next: number; total: number }>()

/** Gives the paths that were written. */
export const exportRows = command(
  'traffic.export',
  z.object({ path: z.string().min(1).max(4096), filter, format }),
).returns<string[]>()

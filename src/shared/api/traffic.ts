import { z } from 'zod'
import type { EventPart, StoredEvent } from '../model/event'
import { command } from './contract'

export interface TrafficRow extends Pick<
  StoredEvent,
  'time' | 'name' | 'summary' | 'direction' | 'severity' | 'sourceId'
> {
  /** Among all events, whatever the filter. */
  readonly index: number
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

/** With `offset` null, gives the rows about the event `around` or else those that lead up to the position shown. */
export const fetchTraffic = command(
  'traffic.page',
  z.object({
    filter: z.string().max(500),
    offset: z.int().min(0).nullable(),
    around: z.int().min(0).nullable().default(null),
    count: z.int().min(1).max(500),
  }),
).returns<TrafficPage>()

export const inspectEvent = command('traffic.inspect', z.object({ index: z.int().min(0) })).returns<{
  event: StoredEvent
  parts: readonly EventPart[]
  /** The events nearby that have the same `exchange` field, such as a command's response. */
  related: readonly TrafficRow[]
}>()

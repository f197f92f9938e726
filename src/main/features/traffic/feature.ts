import { fetchTraffic, inspectEvent, type TrafficRow } from '@shared/api/traffic'
import { clamp } from '@shared/util/clamp'
import { UserError } from '@shared/util/errors'
import { firstIndexWhere } from '@shared/util/search'
import { deviceById } from '../../devices/registry'
import type { EventLog } from '../../recording/store/event-log'
import type { Feature } from '../../workbench/workbench'
import { EventFilter } from './event-filter'

const KEPT_FILTERS = 4
// Some seconds of the busiest line.
const RELATED_ROWS = 3000

function rowAt(events: EventLog, index: number): TrafficRow {
  const { time, name, summary, direction, severity, sourceId } = events.at(index)
  return { index, time, name, summary, direction, severity, sourceId }
}

function relatedRows(events: EventLog, index: number): TrafficRow[] {
  const { exchange } = events.columns
  const [number, { sourceId }] = [exchange.at(index), events.groupAt(index)]
  if (Number.isNaN(number)) return []
  const rows: TrafficRow[] = []
  for (let near = Math.max(0, index - RELATED_ROWS); near < Math.min(events.length, index + RELATED_ROWS); near++) {
    if (near !== index && exchange.at(near) === number) rows.push(rowAt(events, near))
  }
  return rows.filter((row) => row.sourceId === sourceId)
}

export default ((workbench) => {
  let filters: EventFilter[] = []
  const filterFor = (text: string, events: EventLog): EventFilter => {
    const current = filters.filter((filter) => filter.events === events)
    const filter = current.find((known) => known.text === text) ?? new EventFilter(text, events)
    filters = [filter, ...current.filter((other) => other !== filter)].slice(0, KEPT_FILTERS)
    return filter
  }

  workbench.api.handle(fetchTraffic, ({ filter: text, offset: wanted, around, count }) => {
    const { session, position, live } = workbench.view
    const { events } = session
    const filter = text.trim() === '' ? null : filterFor(text, events)
    const searched = filter?.advance() ?? 1
    const total = filter?.matches.length ?? events.length
    const indexOf = (row: number): number => filter?.matches[row] ?? row
    const past = around ?? (live ? events.length : events.countUpTo(position))
    const above = around === null ? count : Math.floor(count / 2)
    const offset = clamp(
      wanted ?? firstIndexWhere(total, (row) => indexOf(row) >= past) - above,
      0,
      Math.max(0, total - count),
    )
    const rows = Array.from({ length: Math.min(count, total) }, (_, row) => rowAt(events, indexOf(offset + row)))
    return { total, offset, rows, searched }
  })

  workbench.api.handle(inspectEvent, ({ index }) => {
    const { events, sources } = workbench.view.session
    if (index >= events.length) throw new UserError('That event is no longer there.')
    const event = events.at(index)
    const device = sources.get(event.sourceId)?.description.device
    const parts = (device ? deviceById(device).explain?.(event) : undefined) ?? []
    return { event, parts, related: relatedRows(events, index) }
  })
}) satisfies Feature

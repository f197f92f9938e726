import { createHash, randomUUID } from 'node:crypto'
import type { Marker } from '@shared/model/event'
import { FRAME_BOOKMARK } from '../../recording/entry'
import { markerIndex } from '../../recording/marker-index'
import type { Session } from '../../recording/session'
import type { EventLog } from '../../recording/store/event-log'

/**
 * A bookmark is a marker, and so is kept wherever those are. Row numbers differ between the live bench, a recording
 * and a cut of it, so its id tells the row by a digest and by how many equal rows have the same time before it.
 */
const BOOKMARK_ID = /^(?:row1|frame1)\.([\da-f]+)\.(\d+|at\d+)\./
// Replay may place an event that is timed by its samples a little apart from where it was live.
const NEAR_SECONDS = { row: 0.5, frame: 0.001 }
const SAME_SECONDS = 2e-6
// Sources keep their own clocks, so a row may come this long after later ones.
const LATE_SECONDS = 10
// Reading a log with other settings adds or drops a finding here and there.
const MOVED_ROWS = 32
const MAX_LABEL = 200

function digestOf(events: EventLog, index: number): string {
  const event = events.emittedAt(index)
  const hash = createHash('sha1').update(`${event.direction} ${event.type} `)
  return hash
    .update(event.bytes ?? event.name)
    .digest('hex')
    .slice(0, 12)
}

/** The rows with that digest within `seconds` of `time`. */
function equalRows(events: EventLog, digest: string, time: number, seconds: number): number[] {
  const [from, to] = [events.countUpTo(time - seconds), events.countUpTo(time + LATE_SECONDS)]
  const rows: number[] = []
  // No row counts as earlier than 0.
  for (let index = time - seconds < 0 ? 0 : from; index < to; index++)
    if (Math.abs(events.columns.time.at(index) - time) <= seconds && digestOf(events, index) === digest)
      rows.push(index)
  return rows
}

function rowOf(events: EventLog, { id, time }: Marker): number | undefined {
  const [, digest, place] = BOOKMARK_ID.exec(id) ?? []
  if (digest === undefined) return undefined
  if (place.startsWith('at')) {
    const index = Number(place.slice(2))
    const nearby = Array.from({ length: 2 * MOVED_ROWS + 1 }, (_, at) => index + (at % 2 ? -(at + 1) : at) / 2)
    return nearby.find((near) => near >= 0 && near < events.length && digestOf(events, near) === digest)
  }
  const same = equalRows(events, digest, time, SAME_SECONDS)
  if (same.length > 0) return same[Math.min(Number(place), same.length - 1)]
  const distance = (index: number): number => Math.abs(events.columns.time.at(index) - time)
  const near = id.startsWith(FRAME_BOOKMARK) ? NEAR_SECONDS.frame : NEAR_SECONDS.row
  return equalRows(events, digest, time, near).sort((one, other) => distance(one) - distance(other))[0]
}

export function newBookmark(events: EventLog, index: number): Marker {
  const { type, time, name, direction } = events.emittedAt(index)
  const kind = events.groupAt(index).kept || type === 'finding' ? FRAME_BOOKMARK : 'row1'
  const digest = digestOf(events, index)
  const timed = !Number.isNaN(time)
  const place = timed ? Math.max(0, equalRows(events, digest, time, SAME_SECONDS).indexOf(index)) : `at${index}`
  const label = [timed ? '' : `#${index + 1}`, direction?.toUpperCase(), name].filter(Boolean).join(' ')
  return { id: `${kind}.${digest}.${place}.${randomUUID()}`, time: timed ? time : 0, label: label.slice(0, MAX_LABEL) }
}

interface Found {
  readonly changes: number
  readonly byRow: ReadonlyMap<number, Marker>
}
const found = new WeakMap<Session, Found>()

/** By the index of their events. The map is another one after any change to the markers. */
export function bookmarksOf(session: Session): ReadonlyMap<number, Marker> {
  const before = found.get(session)
  if (before?.changes === session.markerChanges) return before.byRow
  const placed = new Map([...(before?.byRow ?? [])].map(([index, { id }]) => [id, index]))
  const byRow = new Map<number, Marker>()
  for (const marker of markerIndex(session).markers) {
    const index = placed.get(marker.id) ?? rowOf(session.events, marker)
    if (index !== undefined) byRow.set(index, marker)
  }
  found.set(session, { changes: session.markerChanges, byRow })
  return byRow
}

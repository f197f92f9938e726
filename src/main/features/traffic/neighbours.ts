import type { TrafficRow } from '@shared/api/traffic'
import type { Session } from '../../recording/session'
import type { EventLog } from '../../recording/store/event-log'
import { bookmarksOf } from './bookmarks'
import type { Rows } from './search/row-set'

// Some seconds of the busiest line.
const NEAR_ROWS = 3000

/** `above` is the index of the row before it in the list. */
export function rowAt(session: Session, index: number, above = NaN): TrafficRow {
  const { events } = session
  const { time, name, summary, direction, severity, sourceId } = events.at(index)
  const since = above >= 0 ? time - events.columns.time.at(above) : NaN
  const bookmark = bookmarksOf(session).get(index)?.label
  return { index, time, since, name, summary, direction, severity, sourceId, bookmark }
}

/** The other events of its exchange, such as a command's response and their findings. */
export function relatedTo(events: EventLog, index: number): number[] {
  const { exchange } = events.columns
  const [number, { sourceId }] = [exchange.at(index), events.groupAt(index)]
  if (Number.isNaN(number)) return []
  const related: number[] = []
  for (let near = Math.max(0, index - NEAR_ROWS); near < Math.min(events.length, index + NEAR_ROWS); near++)
    if (near !== index && exchange.at(near) === number && events.groupAt(near).sourceId === sourceId) related.push(near)
  return related
}

/** The first events from `since` on that the source sent, and whose bytes follow each other within `sent`. */
export function sentEvents(events: EventLog, sourceId: string, since: number, sent: Uint8Array): number[] {
  const found: number[] = []
  let rest = Buffer.from(sent)
  for (let index = since; index < Math.min(events.length, since + NEAR_ROWS) && rest.length > 0; index++) {
    const group = events.groupAt(index)
    if (group.sourceId !== sourceId || group.direction !== 'tx') continue
    const { bytes } = events.emittedAt(index)
    const at = bytes ? rest.indexOf(bytes) : -1
    if (!bytes || at < 0) continue
    found.push(index)
    rest = rest.subarray(at + bytes.length)
  }
  return found
}

/** The event that ends what the command at `sent` began, unless a command that ends likewise comes first. */
export function conclusionOf(events: EventLog, sent: number, namesFor: (command: string) => string[]): number[] {
  const { sourceId, name } = events.groupAt(sent)
  const awaited = namesFor(name)
  for (let index = sent + 1; awaited.length > 0 && index < Math.min(events.length, sent + NEAR_ROWS); index++) {
    const group = events.groupAt(index)
    if (group.sourceId !== sourceId) continue
    if (awaited.includes(group.name)) return [index]
    if (group.direction === 'tx' && namesFor(group.name)[0] === awaited[0]) break
  }
  return []
}

/** Steps from the event `index` through `faults`. A failed frame and the finding that follows it are one stop. */
export function nextFault(events: EventLog, faults: Rows, index: number, direction: 1 | -1): number | undefined {
  let row = direction > 0 ? faults.countBefore(index + 1) : faults.countBefore(index) - 1
  for (; row >= 0 && row < faults.length; row += direction) {
    const found = faults.at(row)
    const isExplained = faults.at(row + 1) === found + 1 && events.groupAt(found + 1).type === 'finding'
    if (!isExplained || !events.groupAt(found).kept) return found
  }
  return undefined
}

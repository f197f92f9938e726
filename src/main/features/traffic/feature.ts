import { basename } from 'node:path'
import * as api from '@shared/api/traffic'
import { fieldsOf } from '@shared/model/packed-event'
import { clamp } from '@shared/util/clamp'
import { UserError } from '@shared/util/errors'
import { deviceById, findDevice } from '../../devices/registry'
import type { Session } from '../../recording/session'
import { refuseIfBeingRead } from '../../system/move-file'
import { writeStreamed } from '../../system/write-file'
import type { Feature } from '../../workbench/workbench'
import { bookmarksOf, newBookmark } from './bookmarks'
import { EventFilter, SLICE_MS } from './event-filter'
import { conclusionOf, nextFault, relatedTo, rowAt, sentEvents } from './neighbours'
import { rowsAsText } from './row-text'
import { allRows, type Rows } from './search/row-set'

const KEPT_FILTERS = 4
// A longer search shows what it has found so far.
const PAGE_SEARCH_MS = 150
const ROWS_PER_PIECE = 500
const ROWS_PER_CALL = 2000

function refuseIfClosed(session: Session): void {
  if (session.closed) throw new UserError('That traffic is no longer open.')
}

export default ((workbench) => {
  let filters: EventFilter[] = []
  function filterFor(text: string, session: Session): EventFilter {
    const [{ events }, bookmarks] = [session, bookmarksOf(session)]
    const current = filters.filter(
      (one) => one.events === events && (!one.usesBookmarks || one.bookmarks === bookmarks),
    )
    const filter = current.find((known) => known.text === text) ?? new EventFilter(text, events, bookmarks)
    filters = [filter, ...current.filter((other) => other !== filter)].slice(0, KEPT_FILTERS)
    return filter
  }

  async function search(session: Session, text: string, ms = Infinity): Promise<{ rows: Rows; searched: number }> {
    if (text.trim() === '') return { rows: allRows(session.events.length), searched: 1 }
    const [filter, deadline] = [filterFor(text, session), performance.now() + ms]
    const sliceMs = workbench.live.connected.length > 0 ? SLICE_MS.acquiring : SLICE_MS.idle
    const searched = await filter.advanceWhile(() => !session.closed && performance.now() < deadline, sliceMs)
    refuseIfClosed(session)
    return { rows: filter.rows, searched }
  }

  function sessionWith(index: number): Session {
    const { session } = workbench.view
    if (index >= session.events.length) throw new UserError('That event is no longer there.')
    return session
  }

  workbench.api.handle(api.fetchTraffic, async ({ filter, offset: wanted, around, until, count }) => {
    const { session, position, live } = workbench.view
    const { events } = session
    const { rows: found, searched } = await search(session, filter, PAGE_SEARCH_MS)
    const total = found.length
    const past = around ?? (live && until === null ? events.length : events.countUpTo(until ?? position))
    const above = around === null ? count : Math.floor(count / 2)
    const offset = clamp(wanted ?? found.countBefore(past) - above, 0, Math.max(0, total - count))
    const rows = Array.from({ length: Math.min(count, total) }, (_, row) =>
      rowAt(session, found.at(offset + row), found.at(offset + row - 1)),
    )
    return { total, offset, rows, searched }
  })

  workbench.api.handle(api.inspectEvent, ({ index }) => {
    const session = sessionWith(index)
    const event = session.events.at(index)
    const device = session.sources.get(event.sourceId)?.description.device
    const parts = (device ? deviceById(device).explain?.(event) : undefined) ?? []
    const related = relatedTo(session.events, index).map((near) => rowAt(session, near))
    return { event, parts, related, bookmark: bookmarksOf(session).get(index) ?? null }
  })

  workbench.api.handle(api.findFault, async ({ filter, from, direction }) => {
    const { session } = workbench.view
    const { rows } = await search(session, `is:error ${filter}`)
    const index = nextFault(session.events, rows, from, direction)
    return index === undefined ? null : rowAt(session, index)
  })

  workbench.api.handle(api.setBookmark, ({ index, on }) => {
    const session = sessionWith(index)
    const known = bookmarksOf(session).get(index)
    if (on && !known) workbench.annotate({ kind: 'marker', ...newBookmark(session.events, index) })
    const time = workbench.replay ? workbench.view.position : workbench.live.now()
    if (!on && known) workbench.annotate({ kind: 'marker-removed', time, id: known.id })
  })

  workbench.api.handle(api.countEvents, () => workbench.view.session.events.length)

  workbench.api.handle(api.fetchReply, ({ sourceId, since, bytes }) => {
    const { session } = workbench.view
    const { events } = session
    const commands = sentEvents(events, sourceId, since, bytes)
    if (commands.length === 0) return null
    const device = findDevice(session.sources.get(sourceId)?.description.device)
    const answers = commands.flatMap((command) => {
      const related = relatedTo(events, command)
      const hasFailed = related.some((index) => events.groupAt(index).severity === 'error')
      return hasFailed
        ? related
        : [...related, ...conclusionOf(events, command, (name) => device?.conclusionsOf?.(name) ?? [])]
    })
    const [sent] = commands
    const cause = answers.map((index) => fieldsOf(events.emittedAt(index))?.cause).find(Boolean)
    return { sent: rowAt(session, sent), answers: answers.map((index) => rowAt(session, index)), cause: cause ?? null }
  })

  workbench.api.handle(api.fetchRowText, async ({ sessionId, filter, format, from, to: wanted }) => {
    const { session } = workbench.view
    if (session.id !== sessionId) throw new UserError('That traffic is no longer shown.')
    const { rows } = await search(session, filter)
    const to = Math.min(wanted ?? Infinity, rows.length, from + ROWS_PER_CALL)
    return { text: rowsAsText(session, rows, { from, to, format, origin: 0 }), next: to, total: rows.length }
  })

  workbench.api.handle(api.exportRows, ({ path: named, filter, format }) => {
    const [{ session }, path] = [workbench.view, workbench.folder.writable(named)]
    refuseIfBeingRead(path, workbench.replay?.path)
    return workbench.activity.run(`Exporting ${basename(path)}`, async (job) => {
      const { rows } = await search(session, filter)
      const [total, { origin }] = [rows.length, session]
      if (total === 0) throw new UserError('There are no rows to export.')
      await writeStreamed(path, async (write) => {
        for (let from = 0; from < total; from += ROWS_PER_PIECE) {
          refuseIfClosed(session)
          await write(rowsAsText(session, rows, { from, to: Math.min(total, from + ROWS_PER_PIECE), format, origin }))
          await job.checkpoint(from / total)
        }
      })
      return [path]
    })
  })
}) satisfies Feature

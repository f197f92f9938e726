import type { RowFormat } from '@shared/api/traffic'
import { fieldsOf, summaryOf } from '@shared/model/packed-event'
import { toHex } from '@shared/util/bytes'
import { csvRow } from '@shared/util/csv'
import type { Session } from '../../recording/session'
import { bookmarksOf } from './bookmarks'
import { eventJson, eventText, secondsFrom } from './event-lines'
import type { Rows } from './search/row-set'

const CSV_HEAD = 'row,time_s,since_previous_s,source,direction,name,severity,summary,cause,bytes,bookmark\n'

/** The rows [from, to) as lines, with times that count from `origin`. A CSV's heading comes before row 0. */
export function rowsAsText(
  session: Session,
  rows: Rows,
  { from, to, format, origin }: { from: number; to: number; format: RowFormat; origin: number },
): string {
  const { events } = session
  const bookmarks = bookmarksOf(session)
  let text = format === 'csv' && from === 0 ? CSV_HEAD : ''
  let previous = from > 0 ? events.columns.time.at(rows.at(from - 1)) : NaN
  for (let row = from; row < to; row++) {
    const index = rows.at(row)
    const [event, { sourceId }] = [events.emittedAt(index), events.groupAt(index)]
    const time = secondsFrom(origin, event.time)
    if (format === 'jsonl') {
      text += `${eventJson(event, time, sourceId)}\n`
      continue
    }
    // With spaces, a spreadsheet does not take 000001 or 1e05 for a number.
    const bytes = event.bytes ? toHex(event.bytes, ' ') : ''
    const source = session.sources.size > 1 ? sourceId.padEnd(3) : ''
    if (format === 'txt')
      text += `${source}${eventText(event, time).replace(/\p{Cc}/gu, '?')}${bytes && `  [${bytes}]`}\n`
    else {
      const { direction = '', name, severity = '' } = event
      const [since, cause] = [secondsFrom(previous, event.time), (severity && fieldsOf(event)?.cause) ?? '']
      const label = bookmarks.get(index)?.label ?? ''
      text += csvRow([
        index + 1,
        time,
        since,
        sourceId,
        direction,
        name,
        severity,
        summaryOf(event),
        cause,
        bytes,
        label,
      ])
    }
    previous = event.time
  }
  return text
}

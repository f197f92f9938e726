import type { Capture } from '@shared/analysis/boards/capture'
import type { StoredEvent } from '@shared/model/event'
import { countsState } from '@shared/protocols/bgapi/counts'
import type { FrameEvent } from '@shared/protocols/bgapi/events'
import { type HandlePlace, sideOf } from '@shared/protocols/bgapi/payload-routes'
import { roleOf } from '@shared/protocols/bgapi/roles'
import { isNotified } from '@shared/protocols/bgapi/types'
import { parseHex } from '@shared/util/bytes'
import { firstIndexWhere } from '@shared/util/search'
import type { Session } from '../../recording/session'
import { Deliveries } from './deliveries'

// Each row is decoded to be looked at, and a live source is asked a few times a second.
const LIVE_ROWS = 4000
const FILE_ROWS = 20_000
// Counts are stored only now and then, so a handle's first rows lie before its first count.
const ROWS_BEFORE_COUNT = 2000

function valueIn(row: StoredEvent, { handle, side }: HandlePlace): { connection: number; hex: string } | null {
  if (row.type !== 'bgapi') return null
  const { kind, name, params, misfit, ...facts } = row.fields as FrameEvent['fields']
  if (facts.handle !== handle || misfit || roleOf(kind, name) !== (side === 'sent' ? 'notify' : 'value')) return null
  if (side === 'received' && !isNotified(Number(params.att_opcode ?? params.type), 'att_opcode' in params)) return null
  return { connection: Number(params.connection ?? 0xff), hex: String(Object.values(params).at(-1)) }
}

function firstRowOf({ events, sources }: Session, sourceId: string, { handle, side }: HandlePlace): number {
  const isCounted = (index: number): boolean =>
    sources
      .get(sourceId)
      ?.stateAt(countsState, events.at(index).time)
      ?.notified.some((listed) => listed.handle === handle && sideOf(listed.owner) === side) ?? false
  const lastUncounted = firstIndexWhere(events.length, isCounted) - 1
  return Math.max(0, lastUncounted - ROWS_BEFORE_COUNT)
}

/** The first or the latest values that one connection had on a handle, from a BGAPI source's rows. */
export function notificationsOf(
  session: Session,
  sourceId: string,
  place: HandlePlace,
  end: 'first' | 'last',
): Capture {
  const { events } = session
  const isShort = events.length <= FILE_ROWS
  const from =
    end === 'last' ? Math.max(0, events.length - LIVE_ROWS) : isShort ? 0 : firstRowOf(session, sourceId, place)
  const found: { connection: number; hex: string; time: number; index: number }[] = []
  for (let index = from; index < Math.min(events.length, from + FILE_ROWS); index++) {
    const row = events.at(index)
    const value = row.sourceId === sourceId && valueIn(row, place)
    if (value) found.push({ ...value, time: row.time, index })
    // Unreadable bytes straight after a frame may be its own fault.
    else if (row.type === 'problem' && found.at(-1)?.index === index - 1) found.pop()
  }
  // The lowest, so that a live preview does not flit between peers.
  const shown = Math.min(...found.map(({ connection }) => connection))
  const deliveries = new Deliveries()
  for (const value of found) if (value.connection === shown) deliveries.add(parseHex(value.hex), value.time)
  return deliveries.capture(true, end)
}

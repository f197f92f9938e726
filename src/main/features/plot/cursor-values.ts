import type { CursorValues } from '@shared/api/plot'
import type { Channel } from '../../recording/channel'
import { valueNear } from './plot-frame'

/** A cursor takes the nearest sample. One that stands in a gap takes no sample from beyond it. */
export function cursorValues(channel: Channel, cursors: readonly number[]): Omit<CursorValues, 'channelId'> {
  const values = cursors.map((time) => valueNear(channel, time))
  if (cursors.length < 2) return { values, between: null }
  const [from, to] = [Math.min(...cursors), Math.max(...cursors)]
  const [inside, end] = channel.indexRange(from, to)
  const first = valueNear(channel, from) === null ? inside : channel.nearestIndex(from)
  const last = valueNear(channel, to) === null ? end - 1 : channel.nearestIndex(to)
  return { values, between: last > first ? channel.statistics(first, last + 1) : null }
}

import type { LinkPoint } from '@shared/api/wier'
import { rssiState } from '@shared/protocols/gatt/decoder'
import { RSSI_SECONDS } from '@shared/protocols/gatt/ports'
import { meanOf } from '@shared/util/averages'
import type { Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import type { Source } from '../../recording/source'

const MAX_POINTS = 300
const MAX_RSSI_READS = 16

/** Both channels lose the same samples, so one stands for the link. */
export const streamOf = (session: Session, sourceId: string): Channel | undefined =>
  session.channels.find((channel) => channel.sourceId === sourceId)

/** The share of samples lost in a span, in percent; null if it holds none. */
export function lossPercent(channel: Channel | undefined, from: number, to: number): number | null {
  const [first, end] = channel ? [channel.indexAt(from), channel.indexAt(to)] : [0, 0]
  if (!channel || end <= first) return null
  return (100 * (channel.statistics(first, end)?.lost ?? end - first)) / (end - first)
}

/** The RSSI values within (from, to]; of a long span, some evenly spread ones. */
export function rssiValues(source: Source, from: number, to: number): number[] {
  const log = source.states.get(rssiState.name)
  if (!log) return []
  const [first, end] = [log.countUpTo(from), log.countUpTo(to)]
  const values: unknown[] = []
  for (let index = first; index < end; index += Math.ceil((end - first) / MAX_RSSI_READS)) values.push(log.at(index))
  return values.filter((value) => typeof value === 'number')
}

export const meanOrNull = (values: readonly number[]): number | null => (values.length > 0 ? meanOf(values) : null)

export function linkHistory(session: Session, source: Source, from: number, to: number): LinkPoint[] {
  const channel = streamOf(session, source.id)
  const step = Math.max(1, Math.ceil((to - from) / MAX_POINTS))
  const points: LinkPoint[] = []
  // On whole steps, so that the curves keep their shape as they scroll.
  for (let end = (Math.floor(from / step) + 1) * step; end <= to; end += step) {
    // RSSI comes a little slower than once a second, so a step may hold none of its own.
    const rssi = meanOrNull(rssiValues(source, end - Math.max(step, 1.5 * RSSI_SECONDS), end))
    points.push([end, rssi, lossPercent(channel, end - step, end)])
  }
  return points
}

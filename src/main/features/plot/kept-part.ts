import type { KeptPart } from '@shared/api/plot'
import type { Channel } from '../../recording/channel'
import type { Samples } from '../../recording/store/samples'
import { isDense } from './trace'

const serials = new WeakMap<Samples, number>()
let lastSerial = 0

function serialOf(samples: Samples): number {
  if (!serials.has(samples)) serials.set(samples, ++lastSerial)
  return serials.get(samples) ?? 0
}

/**
 * How a trace of [from, to] goes on from what the window has kept. Samples are only ever appended, and columns are
 * aligned to absolute time, so all but the last columns stay as they are.
 */
export function continuation(
  channel: Channel,
  { from, to }: { readonly from: number; readonly to: number },
  width: number,
  kept: KeptPart | undefined,
): { dense: boolean; start: number; since: number | undefined; keep: KeptPart } {
  const dense = isDense(channel, from, to, width)
  const stamp = [serialOf(channel.samples), channel.gain, channel.offset, channel.firstTime, width, dense].join()
  const [, end] = channel.indexRange(from, to)
  // The last sample's column may still grow, and with it the line that leads there from the column before.
  const until = end > 0 ? (Math.floor(channel.timeAt(end - 1) / width) - 1) * width : from
  const holds = kept?.stamp === stamp && kept.from <= from && kept.until > from + width && kept.until <= until
  // Starting a column early gives the first new column its neighbour.
  const start = holds ? kept.until - width : from
  return { dense, start, since: holds ? kept.until : undefined, keep: { stamp, from, until } }
}

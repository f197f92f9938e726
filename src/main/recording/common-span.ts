import type { Channel } from './channel'

export interface TimeSpan {
  readonly from: number
  readonly to: number
}

/** The part of a span that lies within what is kept of each channel; null if there is none. */
export function commonSpan(span: TimeSpan, channels: readonly Channel[]): TimeSpan | null {
  const from = Math.max(span.from, ...channels.map((channel) => channel.timeAt(channel.samples.firstKept)))
  const to = Math.min(span.to, ...channels.map(({ lastTime }) => lastTime))
  return to > from ? { from, to } : null
}

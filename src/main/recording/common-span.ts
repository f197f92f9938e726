import type { Channel } from './channel'

export interface TimeSpan {
  readonly from: number
  readonly to: number
}

/** The part of a span that lies within what is kept of each channel; null if there is none. */
function commonSpan(span: TimeSpan, channels: readonly Channel[]): TimeSpan | null {
  const from = Math.max(span.from, ...channels.map((channel) => channel.timeAt(channel.samples.firstKept)))
  const to = Math.min(span.to, ...channels.map(({ lastTime }) => lastTime))
  return to > from ? { from, to } : null
}

function runsOf(channel: Channel, { from, to }: TimeSpan): TimeSpan[] {
  const [first, end] = channel.indexRange(from, to)
  const starts = channel.samples.timeline.stretches.slice(channel.stretchOf(first), channel.stretchOf(end - 1) + 2)
  return starts
    .map(({ index }, at) => ({
      from: Math.max(from, channel.timeAt(index)),
      to: index < end ? Math.min(to, channel.timeAt((starts.at(at + 1)?.index ?? channel.length) - 1)) : -Infinity,
    }))
    .filter((run) => run.to > run.from)
}

/** The parts of a span in which none of the channels has paused. */
export function commonRuns(span: TimeSpan, channels: readonly Channel[]): TimeSpan[] {
  const common = commonSpan(span, channels)
  return channels.reduce((runs, channel) => runs.flatMap((run) => runsOf(channel, run)), common ? [common] : [])
}

export const secondsIn = (runs: readonly TimeSpan[]): number => runs.reduce((sum, { from, to }) => sum + to - from, 0)

import { type PlotFrame, type Trace, TRIGGER_POSITION, type Viewport } from '@shared/api/plot'
import type { Channel } from '../../recording/channel'
import type { Workbench } from '../../workbench/workbench'
import { markersWithin } from './frame-markers'
import { continuation } from './kept-part'
import { addSpan, TraceBuilder } from './trace'
import { findTrigger } from './trigger'

// The blank ahead of the write position in a sweep, as a share of the span.
const SWEEP_BLANK = 0.02
const PIXELS_PER_MARK = 6
// A rounding error must not move the plot by a column.
const COLUMN_TOLERANCE = 1e-6

/** A span of time, and how far to the right it is drawn. */
interface Pass {
  readonly from: number
  readonly to: number
  readonly shift: number
}

/** The copy that stands in for a channel, such as a filtered one, as far as it has been computed. */
export const displayedAs = (workbench: Workbench, channel: Channel): Channel =>
  workbench.displayed.get(channel) ?? channel

/** The sample nearest to `time`; null in a gap. */
export function valueNear(channel: Channel, time: number): number | null {
  const index = channel.nearestIndex(time)
  const [value] = channel.read(index, index + 1)
  return Number.isFinite(value) && Math.abs(channel.timeAt(index) - time) <= 2 / (channel.sampleRate ?? 1)
    ? value
    : null
}

function buildTrace(
  workbench: Workbench,
  channel: Channel,
  passes: readonly Pass[],
  { span, columns, kept }: Viewport,
  limit: number,
): Trace {
  const shown = displayedAs(workbench, channel)
  const trace = new TraceBuilder()
  const marks: number[] = []
  const width = span / columns
  const part = passes.length === 1 ? continuation(shown, passes[0], width, kept?.[channel.id]) : null
  for (const { from, to, shift } of passes.filter((pass) => pass.to >= pass.from)) {
    trace.shift = shift
    addSpan(trace, shown, part?.start ?? from, to, width, limit, part?.dense)
    trace.lift(to)
    for (const { times } of workbench.markProviders.flatMap((provider) =>
      provider(channel, from, to, Math.ceil(columns / PIXELS_PER_MARK)),
    )) {
      for (const time of times) marks.push(time + shift, valueNear(shown, time) ?? NaN)
    }
  }
  return { ...trace.build(channel.id, marks), since: part?.since, keep: part?.keep }
}

export function buildPlotFrame(workbench: Workbench, viewport: Viewport): Omit<PlotFrame, 'flowing'> {
  const { session, position } = workbench.view
  const { span, end, trigger, columns } = viewport
  const byId = (id: string): Channel[] => session.channels.filter((channel) => channel.id === id)
  const [source] = trigger && end === null ? byId(trigger.channelId) : []
  const triggerAt = trigger && source ? findTrigger(displayedAs(workbench, source), trigger, span, position) : null
  const sweepAt = viewport.sweep && end === null && triggerAt === null ? position : null

  // The plot scrolls by whole columns, so that the window can move its pixels instead of drawing them again.
  const scrolled = (Math.ceil((position / span - 1) * columns - COLUMN_TOLERANCE) * span) / columns
  let from = end === null ? Math.max(scrolled, workbench.replay?.start ?? 0) : end - span
  if (triggerAt !== null) from = triggerAt - TRIGGER_POSITION * span
  if (sweepAt !== null) from = Math.floor(sweepAt / span) * span
  const to = from + span
  const limit = end === null ? position : Infinity
  const passes = [{ from, to: Math.min(to, limit), shift: 0 }]
  if (sweepAt !== null) passes.push({ from: sweepAt - span * (1 - SWEEP_BLANK), to: from, shift: span })

  const labelled = markersWithin(session, from, Math.min(to, limit), span / columns)
  workbench.followedSpan = end === null ? { from, to } : null
  const { overlays } = workbench
  const traces = viewport.channelIds
    .flatMap((id) => overlays.find((overlay) => overlay.id === id) ?? byId(id))
    .map((channel) => buildTrace(workbench, channel, passes, viewport, limit))
  return { from, to, traces, ...labelled, sweepAt, triggerAt, startedAtMs: session.startedAtMs }
}

import { denseInk } from '../state/compare'
import { countsSamples } from './axis'
import { type Lane, MARGIN, type Scale, type Scene } from './geometry'
import type { WholeFrame, WholeTrace } from './kept-traces'
import { paperRange, unitsPerMillimetre } from './paper'
import type { PlacedLane, PlotBox } from './plot-box'
import { onScreen, plot } from './plot-state'
import { autoRange } from './scale'
import { type AxisCount, timeTicks } from './time-ticks'

// A dense line fills its columns anyway, and a hairline is far cheaper to draw.
const DENSE_SAMPLES_PER_PIXEL = 0.9

/** Channels of one unit share a scale: the paper's, the first fixed one, or one that holds them all. */
function scaleOf(lane: PlacedLane, unit: string, traces: Map<string, WholeTrace>, width: number): Scale | [] {
  const lines = lane.channels.flatMap((channel) => {
    const trace = channel.unit === unit && traces.get(channel.id)
    const dense = channel.roughRate * plot.span > DENSE_SAMPLES_PER_PIXEL * width
    return trace ? [{ trace, colour: dense ? denseInk(channel.id, channel.colour) : channel.colour, dense }] : []
  })
  if (lines.length === 0) return []
  const ids = lines.map(({ trace }) => trace.channelId)
  const signal = {
    min: Math.min(...lines.map(({ trace }) => trace.min)),
    max: Math.max(...lines.map(({ trace }) => trace.max)),
  }
  const current = onScreen.ranges.get(ids[0])
  const perMillimetre = lane.millimetre === null ? null : unitsPerMillimetre(unit)
  const range =
    perMillimetre && lane.millimetre
      ? paperRange(signal, ((lane.height - MARGIN.between) / lane.millimetre) * perMillimetre, current)
      : { ...(ids.map((id) => plot.layout.scales[id]).find(Boolean) ?? autoRange(signal, current)) }
  for (const id of ids) onScreen.ranges.set(id, range)
  for (const { trace } of lines) if (trace.max >= trace.min) onScreen.extents.set(trace.channelId, trace)
  return { range, perMillimetre, lines }
}

function axisCount({ startedAtMs }: WholeFrame): AxisCount {
  if (countsSamples.value) return 'samples'
  return plot.layout.axis === 'time-of-day' && startedAtMs !== null ? { startedAtMs } : 'seconds'
}

/** Lays a frame out as it is on screen, or with the height for all of its lanes. */
export function sceneOf(frame: WholeFrame, box: PlotBox, extent: 'in view' | 'all lanes' = 'in view'): Scene {
  const { width, ribbon, placed } = box
  const scrollTop = extent === 'in view' ? Math.round(box.scrollTop) : 0
  const height = extent === 'in view' ? box.height : ribbon + Math.max(placed.total, box.room) + MARGIN.bottom
  const traces = new Map(frame.traces.map((trace) => [trace.channelId, trace]))
  const lanes = placed.lanes
    .map((lane): Lane => ({
      top: ribbon + lane.top - scrollTop + MARGIN.between / 2,
      height: lane.height - MARGIN.between,
      scales: lane.units.flatMap((unit) => scaleOf(lane, unit, traces, width)),
    }))
    .filter((lane) => lane.scales.length > 0 && lane.top + lane.height > ribbon && lane.top < height - MARGIN.bottom)
  const ticks = timeTicks(axisCount(frame), frame.from, frame.to, width)
  return { frame, lanes, ticks, width, height, ribbon, ratio: Math.round(width * devicePixelRatio) / width }
}

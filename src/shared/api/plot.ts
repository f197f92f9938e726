import { z } from 'zod'
import type { Statistics } from '../model/channel'
import type { Marker } from '../model/event'
import { command, topic } from './contract'

export const MIN_SPAN_SECONDS = 1e-5
export const MAX_SPAN_SECONDS = 1e9
/** How far from the left edge a trigger is placed, as a share of the span. */
export const TRIGGER_POSITION = 0.25

/** What a window holds of a trace, so that it need not be made and sent again. */
const keptPart = z.object({
  /** The same for as long as the channel's points are: until its scale, its filter or the zoom changes. */
  stamp: z.string(),
  from: z.number(),
  /** No later sample changes a point before this time. */
  until: z.number(),
})
export type KeptPart = z.infer<typeof keptPart>

export const viewport = z.object({
  channelIds: z.array(z.string()).max(512),
  span: z.number().min(MIN_SPAN_SECONDS).max(MAX_SPAN_SECONDS),
  /** The right edge; null follows the newest sample or the replay position. */
  end: z.number().nullable(),
  columns: z.int().min(1).max(8192),
  sweep: z.boolean(),
  trigger: z
    .object({
      channelId: z.string(),
      level: z.number(),
      edge: z.enum(['rising', 'falling']),
      /** Runs free when no trigger comes. */
      auto: z.boolean(),
      /** Crossings before this time do not count. */
      armedAt: z.number(),
      /** The trigger on screen, which stays until there is a newer one. */
      held: z.number().nullable(),
    })
    .nullable(),
  /** By channel id, the `keep` of each trace of the last frame. */
  kept: z.record(z.string(), keptPart).optional(),
})
export type Viewport = z.infer<typeof viewport>

export interface Trace {
  readonly channelId: string
  /** x, y, x, y, ...: the samples, or first, min, max and last for each pixel column. NaN breaks the line. */
  readonly points: Float64Array
  readonly min: number
  readonly max: number
  /** from, to, from, to, ...: where samples are missing. */
  readonly gaps: readonly number[]
  /** x, y, x, y, ...: beats and the like. */
  readonly marks: readonly number[]
  /** The points and gaps go on from the kept ones at this time. Without it they are whole. */
  readonly since?: number
  readonly keep?: KeptPart
}

export interface PlotFrame {
  readonly from: number
  readonly to: number
  readonly traces: readonly Trace[]
  readonly markers: readonly Marker[]
  /** A file's labels of single beats, in order of time. Where they crowd, the rarest stands for its neighbours. */
  readonly beats: readonly Pick<Marker, 'time' | 'label'>[]
  /** The wall-clock time of second 0, in milliseconds since 1970, if it is known. */
  readonly startedAtMs: number | null
  /** Data is flowing: ask for the next frame without waiting for `plotChanged`. */
  readonly flowing: boolean
  /** In a sweep, the write position. Data right of it is one span older. */
  readonly sweepAt: number | null
  readonly triggerAt: number | null
}

export interface CursorValues {
  readonly channelId: string
  /** The sample nearest to each cursor; null in a gap. */
  readonly values: readonly (number | null)[]
  readonly between: Statistics | null
}

export const fetchFrame = command('plot.frame', viewport).returns<PlotFrame>()
/** While the live plot stands still, the counters around it are renewed less often. */
export const setPlotPaused = command('plot.setPaused', z.object({ paused: z.boolean() })).returns<void>()
/** Counts up once after each frame, when there is something new to draw. A slow window just asks less often. */
export const plotChanged = topic<number>('plot.changed', 0)
/** Counts up when marks and filtered copies have caught up, so that what was measured on a part of them is asked for again. */
export const plotSettled = topic<number>('plot.settled', 0)
/** By channel id, the sample at the position shown. Null if it was lost or is stale. */
export const latestValues = topic<Readonly<Record<string, number | null>>>('plot.latest', {})
export const measureCursors = command(
  'plot.measure',
  z.object({ channelIds: z.array(z.string()).max(512), cursors: z.array(z.number()).max(2) }),
).returns<CursorValues[]>()

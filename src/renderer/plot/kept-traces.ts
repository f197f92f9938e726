import type { KeptPart, PlotFrame, Trace } from '@shared/api/plot'
import { firstIndexWhere } from '@shared/util/search'

export interface WholeTrace extends Trace {
  /** Before this time it looks as it did in the last frame. */
  readonly changedFrom: number
}

export interface WholeFrame extends PlotFrame {
  readonly traces: readonly WholeTrace[]
}

/** The position in `points` of the first x at or after `time`. */
export const pointAt = (points: Float64Array, time: number): number =>
  2 * firstIndexWhere(points.length / 2, (point) => points[2 * point] >= time)

/** The time from which `points` differ from `old` ones, of which those before `seam` are known to be the same. */
function firstChange(old: Float64Array, points: Float64Array, seam: number): number {
  const isSame = (at: number): boolean =>
    Object.is(old[at + 1], points[at + 1]) && (old[at] === points[at] || Number.isNaN(points[at + 1]))
  let at = seam
  while (at < points.length && isSame(at)) at += 2
  return at === points.length && at === old.length ? Infinity : (points[at - 2] ?? -Infinity)
}

function joinGaps(old: readonly number[], added: readonly number[], from: number): number[] {
  const pairs = [old, added].flatMap((gaps) =>
    Array.from({ length: gaps.length / 2 }, (_, at) => [gaps[2 * at], gaps[2 * at + 1]]),
  )
  const gaps: number[] = []
  for (const [start, end] of pairs.sort(([one], [other]) => one - other)) {
    if (start <= (gaps.at(-1) ?? -Infinity)) gaps[gaps.length - 1] = Math.max(end, gaps[gaps.length - 1])
    else if (end >= from) gaps.push(start, end)
  }
  return gaps
}

function joined(old: Trace, tail: Trace, since: number, from: number): WholeTrace {
  // One point before the left edge takes the line there.
  const first = Math.max(0, pointAt(old.points, from) - 2)
  const head = old.points.subarray(first, pointAt(old.points, since))
  const added = tail.points.subarray(pointAt(tail.points, since))
  const points = new Float64Array(head.length + added.length)
  points.set(head)
  points.set(added, head.length)

  let min = Infinity
  let max = -Infinity
  for (let at = 1; at < points.length; at += 2) {
    if (points[at] < min) min = points[at]
    if (points[at] > max) max = points[at]
  }
  const gaps = joinGaps(old.gaps, tail.gaps, from)
  const gapsChanged = tail.gaps.some((time) => !old.gaps.includes(time))
  const changedFrom = Math.min(
    firstChange(old.points.subarray(first), points, head.length),
    gapsChanged ? tail.gaps[0] : Infinity,
  )
  return { ...tail, points, min, max, gaps, changedFrom }
}

/** The traces of the last frame. The host sends only their new ends. */
export class KeptTraces {
  private traces = new Map<string, Trace>()

  /** What to tell the host. Pass its answer to `complete` before asking again. */
  get parts(): Record<string, KeptPart> {
    return Object.fromEntries([...this.traces].flatMap(([id, { keep }]) => (keep ? [[id, keep]] : [])))
  }

  complete(frame: PlotFrame): WholeFrame {
    const traces = frame.traces.map((trace) => {
      const old = this.traces.get(trace.channelId)
      return old && trace.since !== undefined
        ? joined(old, trace, trace.since, frame.from)
        : { ...trace, changedFrom: -Infinity }
    })
    this.traces = new Map(traces.map((trace) => [trace.channelId, trace]))
    return { ...frame, traces }
  }
}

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

/** The time from which a line changes when its points from `seam` on are replaced. */
function firstChange(old: Float64Array, seam: number, added: Float64Array): number {
  const isSame = (at: number): boolean =>
    Object.is(old[seam + at + 1], added[at + 1]) && (old[seam + at] === added[at] || Number.isNaN(added[at + 1]))
  let at = 0
  while (at < added.length && isSame(at)) at += 2
  return at === added.length && seam + at === old.length ? Infinity : (old[seam + at - 2] ?? -Infinity)
}

/** Writes behind `head` while its buffer has room: a new array for each frame would keep the garbage collector busy. */
function appended(head: Float64Array, added: Float64Array, mayOverwrite: boolean): Float64Array {
  const length = head.length + added.length
  const hasRoom = mayOverwrite && head.byteOffset + head.byteLength + added.byteLength <= head.buffer.byteLength
  const points = hasRoom
    ? new Float64Array(head.buffer, head.byteOffset, length)
    : new Float64Array(2 * length).subarray(0, length)
  if (!hasRoom) points.set(head)
  points.set(added, head.length)
  return points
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
  const gapsChanged = tail.gaps.some((time) => !old.gaps.includes(time))
  const changedFrom = Math.min(
    firstChange(old.points, first + head.length, added),
    gapsChanged ? tail.gaps[0] : Infinity,
  )
  // The buffer of a whole trace is that of the message, which may hold other things.
  const points = appended(head, added, old.since !== undefined)

  let min = Infinity
  let max = -Infinity
  for (let at = 1; at < points.length; at += 2) {
    if (points[at] < min) min = points[at]
    if (points[at] > max) max = points[at]
  }
  return { ...tail, points, min, max, gaps: joinGaps(old.gaps, tail.gaps, from), changedFrom }
}

/** The traces of the last frame. The host sends only their new ends. */
export class KeptTraces {
  private traces = new Map<string, Trace>()

  /** What to tell the host. Pass its answer to `complete` before asking again. */
  get parts(): Record<string, KeptPart> {
    return Object.fromEntries([...this.traces].flatMap(([id, { keep }]) => (keep ? [[id, keep]] : [])))
  }

  /** The frame that this gave before is no longer valid. */
  complete(frame: PlotFrame): WholeFrame {
    const traces = frame.traces.map((trace) => {
      const old = this.traces.get(trace.channelId)
      if (old && trace.since !== undefined) return joined(old, trace, trace.since, frame.from)
      // The trace of a source that has ended comes whole, and the same, with each frame of the others.
      const isSame =
        old && firstChange(old.points, 0, trace.points) === Infinity && old.gaps.join() === trace.gaps.join()
      return { ...trace, changedFrom: isSame ? Infinity : -Infinity }
    })
    this.traces = new Map(traces.map((trace) => [trace.channelId, trace]))
    return { ...frame, traces }
  }
}

const POINT_SECONDS = 0.25
// A wait of up to this many of the usual ones is no sign that the count has slowed.
const USUAL_WAITS = 1.5

interface Point {
  readonly time: number
  readonly count: number
}

/**
 * How fast a count grows against the computer's clock, over the last few seconds. It goes from one rise to another, since
 * a fixed window holds now ten and now eleven of a reading that comes each second.
 */
export class RateMeter {
  private points: Point[] = []
  private last: Point | null = null
  private hasRisen = false

  constructor(private readonly windowSeconds: number) {}

  /** Notes the count, and gives its rate; null until there is a second to go by. */
  measure(time: number, count: number): number | null {
    const last = this.note(time, count)
    const { points } = this
    while (points.length > 1 && time - points[1].time >= this.windowSeconds) points.shift()
    const [first] = points
    const silence = time - last.time
    if (silence >= this.windowSeconds) return 0
    const usualWait = (last.time - first.time) / Math.max(1, points.length - 1)
    const seconds = last.time - first.time + Math.max(0, silence - USUAL_WAITS * usualWait)
    return seconds >= 1 && last !== first ? (last.count - first.count) / seconds : null
  }

  private note(time: number, count: number): Point {
    if (this.last?.count === count) return this.last
    if (!this.hasRisen || time - (this.last?.time ?? time) >= this.windowSeconds) this.points = []
    this.hasRisen = this.last !== null
    this.last = { time, count }
    if (time - (this.points.at(-1)?.time ?? -Infinity) >= POINT_SECONDS) this.points.push(this.last)
    return this.last
  }
}

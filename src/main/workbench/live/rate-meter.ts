/** How fast a count grows against the computer's clock, over the last few seconds. */
export class RateMeter {
  private readonly points: { time: number; count: number }[] = []

  constructor(private readonly windowSeconds: number) {}

  /** Notes the count, and gives its rate; null until there is a second to go by. */
  measure(time: number, count: number): number | null {
    const { points } = this
    if (points.length === 0 || time - points[points.length - 1].time >= 0.25) points.push({ time, count })
    while (points.length > 1 && time - points[1].time >= this.windowSeconds) points.shift()
    const seconds = time - points[0].time
    return seconds >= 1 ? (count - points[0].count) / seconds : null
  }
}

interface Span {
  from: number
  to: number
}

// A longer silence is not counted as watching.
const SILENCE_SECONDS = 60

/** When each source sent bytes that no file holds, on the arrival axis. */
export class UnsavedSpans {
  private readonly spans = new Map<string, Span[]>()
  private readonly growing = new Map<string, Span>()

  add(sourceId: string, time: number): void {
    const span = this.growing.get(sourceId)
    if (span && time - span.to < SILENCE_SECONDS) return void (span.to = time)
    const next = { from: time, to: time }
    this.growing.set(sourceId, next)
    this.spans.set(sourceId, [...(this.spans.get(sourceId) ?? []), next])
  }

  /** The next bytes do not continue the last, since a recording holds what lies between. */
  interrupt(): void {
    this.growing.clear()
  }

  remove(from: number, to: number): void {
    this.interrupt()
    for (const [sourceId, spans] of this.spans) {
      const rest = spans.flatMap((span) => [
        { from: span.from, to: Math.min(span.to, from) },
        { from: Math.max(span.from, to), to: span.to },
      ])
      this.spans.set(
        sourceId,
        rest.filter((span) => span.to > span.from),
      )
    }
  }

  secondsSince(sourceId: string, time: number): number {
    const spans = this.spans.get(sourceId) ?? []
    return spans.reduce((total, { from, to }) => total + Math.max(0, to - Math.max(from, time)), 0)
  }
}

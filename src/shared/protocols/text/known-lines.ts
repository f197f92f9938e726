import type { Column } from './column'
import type { Frames } from './frames'
import type { LineTemplate } from './line-template'

const MAX_TEMPLATES = 64

export interface KnownLine {
  readonly key: string
  readonly template: LineTemplate
  readonly frames: Frames
  readonly columns: readonly Column[]
}

/** The shapes of line that the fast path reads. */
export class KnownLines {
  /** How many lines it has read. */
  count = 0
  /** Where the latest line went, by this path or the other. */
  latest: Frames | null = null
  private lines: KnownLine[] = []
  private expected = 0

  /** Takes the place of the line with the same key. */
  set(key: string, line: KnownLine | null): void {
    if (!line && !this.lines.some((known) => known.key === key)) return
    const others = this.lines.filter((known) => known.key !== key)
    this.lines = line ? [...others, line].slice(-MAX_TEMPLATES) : others
    this.expected = 0
  }

  clear(): void {
    this.lines = []
    this.expected = 0
  }

  /** Reads as many lines of a known shape as follow `start`, and gives where the first other line begins. */
  read(bytes: Uint8Array, start: number, arrival: number, ends: Uint8Array): number {
    const { lines } = this
    let at = start
    let count = 0
    let frames: Frames | null = null
    for (let misses = 0; misses < lines.length && at < bytes.length;) {
      const line = lines[this.expected]
      if (++this.expected === lines.length) this.expected = 0
      const end = line.template.match(bytes, at, ends)
      if (end < 0) {
        misses++
        continue
      }
      if (line.frames !== frames) (frames = line.frames).setArrival(arrival)
      frames.add(line.columns, line.template.values)
      at = end + 1 < bytes.length && ends[bytes[end + 1]] ? end + 2 : end + 1
      misses = 0
      count++
    }
    this.count += count
    this.latest = frames ?? this.latest
    return at
  }
}

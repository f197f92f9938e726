import type { Column } from './column'
import type { Rounds } from './rounds'
import type { LineTemplate } from './line-template'

const MAX_TEMPLATES = 64

export interface KnownLine {
  readonly key: string
  readonly template: LineTemplate
  readonly rounds: Rounds
  readonly columns: readonly Column[]
}

/** The shapes of line that the fast path reads. */
export class KnownLines {
  /** How many lines it has read. */
  count = 0
  /** Where the latest line went. */
  latest: Rounds | null = null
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
    if (lines.length === 0) return start
    // One lane at a time keeps the loop tight. Lines of any other are rare, and take the slow path.
    const rounds = this.latest ?? lines[0].rounds
    const { isPlain } = rounds
    rounds.setArrival(arrival)
    let at = start
    let count = 0
    let expected = this.expected
    for (let misses = 0; misses < lines.length && at < bytes.length;) {
      const line = lines[expected]
      if (++expected === lines.length) expected = 0
      const end = line.rounds === rounds ? line.template.match(bytes, at, ends) : -1
      if (end < 0) {
        misses++
        continue
      }
      if (isPlain) rounds.add(line.columns, line.template.values)
      else rounds.addStamped(line.columns, line.template.values, NaN)
      at = end + 1 < bytes.length && bytes[end + 1] === 10 ? end + 2 : end + 1
      misses = 0
      count++
    }
    this.count += count
    this.expected = expected
    return at
  }
}

import { setImmediate as nextTurn } from 'node:timers/promises'
import { layoutOf, type PackedEvent } from '@shared/model/packed-event'
import type { EventBlock } from '../../recording/store/event-block'
import type { EventLog } from '../../recording/store/event-log'
import { ByLayout } from './by-layout'
import type { Test } from './search/piece-search'
import { RowSet } from './search/row-set'
import { WordTests } from './search/word-tests'
import { parseFilter, type Word, wordFits } from './search/words'

/** Acquisition goes on between slices. With none, only work that can wait does, such as the search for beats. */
export const SLICE_MS = { acquiring: 12, idle: 75 }
// A page of numbers.
const BLOCK_ROWS = 4096

function negation(test: Test): Test {
  return typeof test === 'boolean' ? !test : (block, row) => !test(block, row)
}

function allOf(tests: readonly Test[]): Test {
  if (tests.includes(false)) return false
  const open = tests.filter((test) => typeof test !== 'boolean')
  return open.length === 0 || open.reduce((one, other) => (block, row) => one(block, row) && other(block, row))
}

/** The events that match every word of a filter: text, `key:value`, `is:error` or `is:bookmark`, with `-` to exclude. */
export class EventFilter {
  readonly rows = new RowSet()
  private readonly words: Word[]
  private readonly wordTests: (WordTests | null)[]
  /** By the number of the group. */
  private readonly tests: (Test | undefined)[] = []
  private searched = 0

  constructor(
    readonly text: string,
    readonly events: EventLog,
    readonly bookmarks: ReadonlyMap<number, unknown> = new Map(),
  ) {
    this.words = parseFilter(text)
    this.wordTests = this.words.map((word) => ('text' in word ? new WordTests(word, events) : null))
  }

  get matches(): number[] {
    return Array.from({ length: this.rows.length }, (_, row) => this.rows.at(row))
  }

  get usesBookmarks(): boolean {
    return this.words.some(({ kind }) => kind === 'is:bookmark')
  }

  /** Searches on for a slice of time, and gives the share that is done. */
  advance(sliceMs = SLICE_MS.acquiring): number {
    const { events } = this
    const deadline = performance.now() + sliceMs
    while (this.searched < events.length) {
      const [from, to] = [this.searched, Math.min(events.length, this.searched + BLOCK_ROWS)]
      const block = events.block(from, to)
      if (block) this.search(block)
      else for (let index = from; index < to; index++) if (this.accepts(index)) this.rows.add(index)
      this.searched = to
      if (performance.now() > deadline) return to / events.length
    }
    return 1
  }

  /** Searches for as long as `goesOn` says, and gives the share that is done. */
  async advanceWhile(goesOn: () => boolean, sliceMs?: number): Promise<number> {
    let share = this.advance(sliceMs)
    while (share < 1) {
      await nextTurn()
      if (!goesOn()) break
      share = this.advance(sliceMs)
    }
    return share
  }

  private search(block: EventBlock): void {
    const { groups } = block
    for (let row = 0; row < block.to - block.from; row++) {
      const group = groups[row] | 0
      const test = (this.tests[group] ??= this.testFor(group, block.from + row))
      if (test === true || (test !== false && test(block, row))) this.rows.add(block.from + row)
    }
  }

  /** `index` is that of one of the group's events. */
  private testFor(number: number, index: number): Test {
    const { events, bookmarks, words, wordTests } = this
    const [group, sample] = [events.group(number), events.emittedAt(index)]
    const hasLayout = 'kept' in sample && layoutOf(sample) !== undefined
    const signed = (test: Test, at: number): Test => (words[at].negated ? negation(test) : test)
    const tests = words.map(({ kind }, at): Test | undefined => {
      if (kind === 'is:error') return group.severity !== undefined
      if (kind === 'is:bookmark') return bookmarks.size > 0 && ((block, row) => bookmarks.has(block.from + row))
      return wordTests[at]?.forGroup(group, sample, hasLayout)
    })
    const ofGroup = allOf(tests.map((test, at) => test === undefined || signed(test, at)))
    if (ofGroup === false || !tests.includes(undefined)) return ofGroup

    const byLayout = new ByLayout((layout, event) =>
      allOf(tests.map((test, at) => signed(test ?? wordTests[at]?.forLayout(group, event, layout) ?? false, at))),
    )
    return (block, row) => {
      const { bytes, bounds } = block.bytes
      const test =
        byLayout.find(bytes, bounds[row], bounds[row + 1] - bounds[row]) ??
        byLayout.add(events.emittedAt(block.from + row) as PackedEvent) ??
        this.accepts(block.from + row)
      return typeof test === 'boolean' ? test : test(block, row)
    }
  }

  private accepts(index: number): boolean {
    const event = this.events.at(index)
    return this.words.every((word) => {
      if (word.kind === 'is:error') return (event.severity !== undefined) !== word.negated
      return (word.kind === 'is:bookmark' ? this.bookmarks.has(index) : wordFits(word, event)) !== word.negated
    })
  }
}

import { setImmediate as nextTurn } from 'node:timers/promises'
import { layoutOf } from '@shared/model/packed-event'
import type { EventLog } from '../../recording/store/event-log'
import { type Checks, type ChecksByLayout, RowKinds } from './search/row-kinds'
import { RowSet } from './search/row-set'
import { anyOf, BLOCK_ROWS, eachRow, type Test } from './search/sieve'
import { WordTests } from './search/word-tests'
import { parseFilter, showsParam, spellingsOf, type Word, wordFits } from './search/words'

/** Acquisition goes on between slices. With none, only work that can wait does, such as the search for beats. */
export const SLICE_MS = { acquiring: 12, idle: 75 }

/** `tests` has one for each word, or undefined where it is not yet known. */
function checksFor(words: readonly Word[], tests: readonly (Test | undefined)[]): Checks {
  if (words.some(({ negated }, at) => tests[at] === negated)) return null
  return tests.flatMap((sieve, at) => (typeof sieve === 'function' ? [{ sieve, negated: words[at].negated }] : []))
}

/** The events that match every word of a filter: text, `key:value`, `is:error` or `is:bookmark`, with `-` to exclude. */
export class EventFilter {
  readonly rows = new RowSet()
  private readonly words: Word[]
  /** For each word, those of its spellings. */
  private readonly wordTests: WordTests[][]
  private readonly kinds: RowKinds
  private searched = 0

  constructor(
    readonly text: string,
    readonly events: EventLog,
    readonly bookmarks: ReadonlyMap<number, unknown> = new Map(),
  ) {
    this.words = parseFilter(text)
    this.wordTests = this.words.map((word) =>
      'text' in word ? spellingsOf(word).map((one) => new WordTests(one, events)) : [],
    )
    const sieve = eachRow((block, row) => this.accepts(block.from + row))
    this.kinds = new RowKinds(events, (group, index) => this.checksOf(group, index), { sieve, negated: false })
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
      if (block) this.rows.addMarked(from, this.kinds.search(block))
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

  /** `index` is that of one of the group's events. */
  private checksOf(number: number, index: number): Checks | ChecksByLayout {
    const { events, bookmarks, words, wordTests } = this
    const [group, sample] = [events.group(number), events.emittedAt(index)]
    const hasLayout = 'kept' in sample && layoutOf(sample) !== undefined
    const tests = words.map(({ kind }, at): Test | undefined => {
      if (kind === 'is:error') return group.severity !== undefined
      if (kind === 'is:bookmark') return bookmarks.size > 0 && eachRow((block, row) => bookmarks.has(block.from + row))
      const spelt = wordTests[at].map((one) => one.forGroup(group, sample, hasLayout))
      return spelt.every((test) => test !== undefined) ? anyOf(spelt) : spelt.includes(true) || undefined
    })
    const ofGroup = checksFor(words, tests)
    if (ofGroup === null || !tests.includes(undefined)) return ofGroup
    return (layout, event) =>
      checksFor(
        words,
        tests.map((test, at) => test ?? anyOf(wordTests[at].map((one) => one.forLayout(group, event, layout)))),
      )
  }

  private accepts(index: number): boolean {
    const { events } = this
    const [event, emitted] = [events.at(index), events.emittedAt(index)]
    return this.words.every((word) => {
      if (word.kind === 'is:error') return (event.severity !== undefined) !== word.negated
      if (word.kind === 'is:bookmark') return this.bookmarks.has(index) !== word.negated
      return spellingsOf(word).some((one) => wordFits(one, event) || showsParam(one, emitted)) !== word.negated
    })
  }
}

import { fieldsOf, layoutOf, type PackedEvent } from '@shared/model/packed-event'
import { type ParamLayout, type Piece, type TextLayout } from '@shared/model/text-layout'
import { unsignedAt } from '@shared/util/bytes'
import type { EventBlock } from '../../../recording/store/event-block'
import type { EventGroup } from '../../../recording/store/event-groups'
import type { EventLog } from '../../../recording/store/event-log'
import { ByLayout } from '../by-layout'
import { Automaton } from './automaton'
import { PieceSearch, type Test } from './piece-search'
import { type FieldWord, hasField, type Word, wordFits } from './words'

type RowTest = Exclude<Test, boolean>
type TextWord = Word & { text: string }

const SUMMARY_START = '{"summary":"'.length
const [QUOTE, BACKSLASH] = [0x22, 0x5c]

function anyOf(tests: readonly Test[]): Test {
  if (tests.includes(true)) return true
  const open = tests.filter((test) => typeof test !== 'boolean')
  return open.length > 1 ? (block, row) => open.some((test) => test(block, row)) : (open.at(0) ?? false)
}

/** Finds the cheapest test of one text or `key:value` word, for each group of events. */
export class WordTests {
  private readonly search: PieceSearch
  private readonly keySearch: Automaton
  private readonly described: RowTest = (block, row) => wordFits(this.word, this.events.at(block.from + row))

  constructor(
    private readonly word: TextWord,
    private readonly events: EventLog,
  ) {
    this.search = new PieceSearch(word.text)
    this.keySearch = new Automaton(word.kind === 'field' ? `"${word.key}":` : '')
  }

  /** `sample` is the index of one of the group's events. */
  forGroup(group: EventGroup, sample: number): Test {
    const { word, events } = this
    const event = events.emittedAt(sample)
    const layout = 'kept' in event ? layoutOf(event) : undefined
    if (word.kind !== 'field') {
      const front = `${group.direction ?? ''} ${group.name} `
      if (front.toLowerCase().includes(word.text)) return true
      if (!group.kept) return this.inStoredSummary(front, ' ')
      if (!layout) return this.described
      return this.byLayout(({ summary }, { bytes }) =>
        this.search.testFor([front, ...summary, ' ', allInHex(bytes.length)]),
      )
    }
    const { type, name, direction, severity, sourceId, hasBytes } = group
    if (hasField({ type, name, direction, severity, sourceId }, word)) return true
    const inRow = 'kept' in event ? this.inPackedFields(word, event, layout) : this.inStoredFields()
    if (word.key === 'time') return anyOf([this.inColumn('time'), inRow])
    if (word.key === 'bytes' && hasBytes) return anyOf([this.inBytes(), inRow])
    if (word.key !== 'summary') return inRow
    if (!group.kept) return anyOf([this.inStoredSummary('', null), inRow])
    return layout ? anyOf([this.byLayout(({ summary }) => this.search.testFor(summary)), inRow]) : this.described
  }

  private inColumn(name: 'time' | 'exchange' | 'latencyMs'): Test {
    const wanted = Number(this.word.text)
    return !Number.isNaN(wanted) && ((block, row) => block.numbers(name)[row] === wanted)
  }

  private inBytes(): RowTest {
    const { automaton } = this.search
    const steps = automaton.stepsOverHex('')
    return (block, row) => afterHex(steps, 0, block, row) === automaton.found
  }

  /** Reads a summary in its JSON, unless it has escapes. With `gap`, the event's bytes follow it. */
  private inStoredSummary(front: string, gap: string | null): RowTest {
    const { automaton } = this.search
    const [first, overGap, overHex] = [
      automaton.after(0, front),
      automaton.stepsOver(gap ?? ''),
      automaton.stepsOverHex(''),
    ]
    return (block, row) => {
      const { bytes, bounds } = block.texts
      const start = bounds[row] + SUMMARY_START
      let end = start
      while (end < bounds[row + 1] && bytes[end] !== QUOTE && bytes[end] !== BACKSLASH) end++
      const state = bytes[end] === QUOTE ? automaton.afterAscii(first, bytes, start, end) : -1
      if (state < 0) return this.described(block, row)
      return (gap === null ? state : afterHex(overHex, overGap[state], block, row)) === automaton.found
    }
  }

  /** Most rows lack the key or the text, and need no parsing. */
  private inStoredFields(): RowTest {
    const { text } = this.word
    // A number may have been typed in another form than it is stored in, and JSON escapes some characters.
    const number = Number(text)
    const spellings = /^[\w .:=+-]+$/.test(text) ? [text, ...(Number.isNaN(number) ? [] : [String(number)])] : ['']
    const [key, values] = [this.keySearch, spellings.map((spelling) => new Automaton(spelling))]
    return (block, row) => {
      const { bytes, bounds } = block.texts
      const mayHave = (automaton: Automaton): boolean => {
        const state = automaton.afterAscii(0, bytes, bounds[row], bounds[row + 1])
        return state < 0 || state === automaton.found
      }
      return mayHave(key) && values.some(mayHave) && this.described(block, row)
    }
  }

  private inPackedFields(word: FieldWord, sample: PackedEvent, layout: TextLayout | undefined): Test {
    if (word.key === 'exchange' || word.key === 'latencyms')
      return this.inColumn(word.key === 'exchange' ? 'exchange' : 'latencyMs')
    if (
      hasField(
        pick(fieldsOf(sample), (name) => name in sample.kept),
        word,
      )
    )
      return true
    if (!layout) return Object.keys(fieldsOf(sample) ?? {}).some((name) => !(name in sample.kept)) && this.described
    return this.byLayout(({ params }, event) => {
      if (
        hasField(
          pick(fieldsOf(event), (name) => name !== 'params'),
          word,
        )
      )
        return true
      const named = Object.entries(params).filter(([name]) => name.toLowerCase() === word.key)
      return anyOf(named.map(([, param]) => this.inParam(param)))
    })
  }

  private inParam(param: ParamLayout): Test {
    if (!('signed' in param)) return this.search.testFor(param)
    const { at, size, signed } = param
    const [wanted, range] = [Number(this.word.text), 256 ** size]
    const lowest = signed ? -range / 2 : 0
    if (!(wanted >= lowest && wanted < lowest + range)) return false
    const unsigned = wanted < 0 ? wanted + range : wanted
    return ({ bytes: { bytes, bounds } }, row) => unsignedAt(bytes, bounds[row] + at, size) === unsigned
  }

  private byLayout(testFor: (layout: TextLayout, sample: PackedEvent) => Test): RowTest {
    const tests = new ByLayout(testFor)
    return (block, row) => {
      const { bytes, bounds } = block.bytes
      const test =
        tests.find(bytes, bounds[row], bounds[row + 1] - bounds[row]) ??
        tests.add(this.events.emittedAt(block.from + row) as PackedEvent) ??
        this.described
      return typeof test === 'boolean' ? test : test(block, row)
    }
  }
}

const allInHex = (size: number): Piece => ({ kind: 'hex', at: 0, size })

const pick = <Value>(fields: Record<string, Value> | undefined, keeps: (name: string) => boolean) =>
  Object.fromEntries(Object.entries(fields ?? {}).filter(([name]) => keeps(name)))

function afterHex(steps: Uint16Array, state: number, block: EventBlock, row: number): number {
  const { bytes, bounds } = block.bytes
  for (let at = bounds[row]; at < bounds[row + 1]; at++) state = steps[(state << 8) | bytes[at]]
  return state
}

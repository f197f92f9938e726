import { type EmittedEvent, fieldsOf, type PackedEvent } from '@shared/model/packed-event'
import { type ParamLayout, type TextLayout } from '@shared/model/text-layout'
import { unsignedAt } from '@shared/util/bytes'
import type { EventBlock } from '../../../recording/store/event-block'
import type { EventGroup } from '../../../recording/store/event-groups'
import type { EventLog } from '../../../recording/store/event-log'
import { Automaton } from './automaton'
import { PieceSearch } from './piece-search'
import { anyOf, eachRow, type Sieve, type Test } from './sieve'
import { type FieldWord, hasField, shownParams, type TextWord, wordFits } from './words'

const SUMMARY_START = '{"summary":"'.length
const [QUOTE, BACKSLASH] = [0x22, 0x5c]

/** Finds the cheapest test of one text or `key:value` word, for a group of events or for one of its layouts. */
export class WordTests {
  private readonly search: PieceSearch
  private readonly keySearch: Automaton
  private readonly described = (block: EventBlock, row: number): boolean =>
    wordFits(this.word, this.events.at(block.from + row))

  constructor(
    private readonly word: TextWord,
    private readonly events: EventLog,
  ) {
    this.search = new PieceSearch(word.text)
    this.keySearch = new Automaton(word.kind === 'field' ? `"${word.key}":` : '')
  }

  /** Undefined if the answer depends on the layout. `sample` is one of the group's events. */
  forGroup(group: EventGroup, sample: EmittedEvent, hasLayout: boolean): Test | undefined {
    const { word } = this
    if (word.kind !== 'field') {
      const front = frontOf(group)
      if (front.toLowerCase().includes(word.text)) return true
      return hasLayout ? undefined : group.kept ? eachRow(this.described) : this.inStoredSummary(front, ' ')
    }
    const { type, name, direction, severity, sourceId } = group
    if (hasField({ type, name, direction, severity, sourceId }, word)) return true
    if (!('kept' in sample)) {
      const inSummary = word.key === 'summary' && this.inStoredSummary('', null)
      return anyOf([this.inHead(word, group), inSummary, this.inStoredFields()])
    }
    if (word.key === 'exchange') return this.inColumn('exchange')
    if (word.key === 'latencyms') return this.inColumn('latencyMs')
    const fields = fieldsOf(sample)
    if (
      hasField(
        pick(fields, (key) => key in sample.kept),
        word,
      )
    )
      return true
    if (hasLayout) return undefined
    const needsDescribing = word.key === 'summary' || Object.keys(fields ?? {}).some((key) => !(key in sample.kept))
    return needsDescribing ? eachRow(this.described) : this.inHead(word, group)
  }

  forLayout(group: EventGroup, sample: PackedEvent, layout: TextLayout): Test {
    const [{ word, search }, { summary, params }] = [this, layout]
    if (word.kind !== 'field')
      return search.testFor([frontOf(group), ...summary, ' ', { kind: 'hex', at: 0, size: sample.bytes.length }])
    if (
      hasField(
        pick(fieldsOf(sample), (key) => key !== 'params'),
        word,
      )
    )
      return true
    const named = Object.entries(params).filter(([name]) => name.toLowerCase() === word.key)
    const inSummary = word.key === 'summary' && search.testFor(summary)
    const inParams = named.map(([, param]) => this.inParam(param))
    const inShown = shownParams(word, layout).map((pieces) => search.testFor(pieces))
    return anyOf([this.inHead(word, group), inSummary, ...inParams, ...inShown])
  }

  private inHead({ key }: FieldWord, { hasBytes }: EventGroup): Test {
    return key === 'time' ? this.inColumn('time') : key === 'bytes' && hasBytes && this.inBytes()
  }

  private inColumn(name: 'time' | 'exchange' | 'latencyMs'): Test {
    const [wanted, column] = [Number(this.word.text), this.events.columns[name]]
    return !Number.isNaN(wanted) && eachRow((block, row) => column.at(block.from + row) === wanted)
  }

  private inBytes(): Sieve {
    const { automaton } = this.search
    const steps = automaton.stepsOverHex('')
    return eachRow((block, row) => afterHex(steps, 0, block, row) === automaton.found)
  }

  /** Reads a summary in its JSON, unless it has escapes. With `gap`, the event's bytes follow it. */
  private inStoredSummary(front: string, gap: string | null): Sieve {
    const { automaton } = this.search
    const [first, overGap, overHex] = [
      automaton.after(0, front),
      automaton.stepsOver(gap ?? ''),
      automaton.stepsOverHex(''),
    ]
    return eachRow((block, row) => {
      const { bytes, bounds } = block.texts
      const start = bounds[row] + SUMMARY_START
      let end = start
      while (end < bounds[row + 1] && bytes[end] !== QUOTE && bytes[end] !== BACKSLASH) end++
      const state = bytes[end] === QUOTE ? automaton.afterUtf8(first, bytes, start, end) : -1
      if (state < 0) return this.described(block, row)
      return (gap === null ? state : afterHex(overHex, overGap[state], block, row)) === automaton.found
    })
  }

  /** Most rows lack the key or the text, and need no parsing. */
  private inStoredFields(): Sieve {
    const { text } = this.word
    // A number may have been typed in another form than it is stored in, and JSON escapes some characters.
    const number = Number(text)
    const spellings = /^[\w .:=+-]+$/.test(text) ? [text, ...(Number.isNaN(number) ? [] : [String(number)])] : ['']
    const [key, values] = [this.keySearch, spellings.map((spelling) => new Automaton(spelling))]
    return eachRow((block, row) => {
      const { bytes, bounds } = block.texts
      const mayHave = (automaton: Automaton): boolean => {
        const state = automaton.afterUtf8(0, bytes, bounds[row], bounds[row + 1])
        return state < 0 || state === automaton.found
      }
      return mayHave(key) && values.some(mayHave) && this.described(block, row)
    })
  }

  private inParam(param: ParamLayout): Test {
    if (!('signed' in param)) return this.search.testFor(param)
    const { at, size, signed } = param
    const [wanted, range] = [Number(this.word.text), 256 ** size]
    const lowest = signed ? -range / 2 : 0
    if (!(wanted >= lowest && wanted < lowest + range)) return false
    const unsigned = wanted < 0 ? wanted + range : wanted
    return ({ bytes: { bytes, bounds } }, rows, hits) => {
      for (let n = 0; n < rows.length; n++)
        hits[n] |= Number(unsignedAt(bytes, bounds[rows[n]] + at, size) === unsigned)
    }
  }
}

const frontOf = ({ direction, name }: EventGroup): string => `${direction ?? ''} ${name} `

const pick = <Value>(fields: Record<string, Value> | undefined, keeps: (name: string) => boolean) =>
  Object.fromEntries(Object.entries(fields ?? {}).filter(([name]) => keeps(name)))

function afterHex(steps: Uint16Array, state: number, block: EventBlock, row: number): number {
  const { bytes, bounds } = block.bytes
  for (let at = bounds[row]; at < bounds[row + 1]; at++) state = steps[(state << 8) | bytes[at]]
  return state
}

import { filterTerms } from '@shared/api/traffic'
import { fieldsOf, summaryOf } from '@shared/model/packed-event'
import { toHex } from '@shared/util/bytes'
import type { Json } from '@shared/util/json'
import type { EventGroup, EventLog } from '../../recording/store/event-log'

// One call searches no longer than this, so acquisition goes on; the window asks again for the rest.
const SLICE_MS = 12

/** The answer for a whole group of events, or a test of one row. */
type Test = boolean | ((index: number) => boolean)
/** Gives the cheapest test that serves a group. `sample` is one of its rows. */
type Term = (events: EventLog, group: EventGroup, sample: number) => Test

function valuesUnder(key: string, value: Json | undefined, found: Json[] = []): Json[] {
  if (typeof value !== 'object' || value === null) return found
  for (const [name, inner] of Object.entries(value) as [string, Json][]) {
    if (name.toLowerCase() === key) found.push(...(Array.isArray(inner) ? (inner as Json[]) : [inner]))
    else valuesUnder(key, inner, found)
  }
  return found
}

/** The runs of letters and digits, which JSON spells as they are. */
const wordsIn = (text: string): string[] => text.match(/\w+/g) ?? []

/** Whether a row's JSON has all the needles. Most rows do not, and need no parsing. */
function mayMatch(events: EventLog, index: number, needles: readonly string[]): boolean {
  const json = events.textAt(index).toLowerCase()
  return needles.every((needle) => json.includes(needle))
}

function fieldTerm(key: string, wanted: string): Term {
  const number = Number(wanted)
  const fits = (value: Json): boolean =>
    typeof value === 'number'
      ? value === number
      : (typeof value === 'string' || typeof value === 'boolean') && String(value).toLowerCase().includes(wanted)
  const isIn = (value: Json | undefined): boolean => valuesUnder(key, value).some(fits)
  // A number may have been typed in another form than it is stored in, such as hex.
  const needles = [`"${key}":`, ...(Number.isNaN(number) ? wordsIn(wanted) : [])]

  return (events, { type, name, direction, severity, sourceId, kept }, sample) => {
    if (isIn({ type, name, direction, severity, sourceId })) return true
    const { time, exchange, latencyMs } = events.columns
    const column = key === 'time' ? time : key === 'exchange' ? exchange : kept && key === 'latencyms' && latencyMs
    const inColumn = (index: number): boolean => !!column && column.at(index) === number
    const inRow = (index: number): boolean => {
      const event = events.emittedAt(index)
      if (key === 'summary' && fits(summaryOf(event))) return true
      return (key === 'bytes' && !!event.bytes && fits(toHex(event.bytes))) || isIn(fieldsOf(event))
    }
    if (key === 'summary' || key === 'bytes') return inRow
    if (!kept) return (index) => inColumn(index) || (mayMatch(events, index, needles) && inRow(index))
    const fields = Object.entries(fieldsOf(events.emittedAt(sample)) ?? {})
    if (isIn(Object.fromEntries(fields.filter(([field]) => field in kept)))) return true
    const fromBytes = Object.fromEntries(fields.filter(([field]) => !(field in kept || field in events.columns)))
    if (valuesUnder(key, fromBytes).length > 0) return (index) => inColumn(index) || inRow(index)
    return !!column && inColumn
  }
}

function textTerm(text: string): Term {
  // The bytes come last, after a space, so only such a text can reach into them.
  const endsInHex = /(?:^| )[\da-f]+$/.test(text)
  return (events, { direction = '', name, kept, hasBytes }) => {
    const front = `${direction} ${name} `.toLowerCase()
    if (front.includes(text)) return true
    const mayBeHex = (word: string): boolean => hasBytes && /^[\da-f]+$/.test(word)
    const needles = kept ? null : wordsIn(text).filter((word) => !front.includes(word) && !mayBeHex(word))
    return (index) => {
      if (needles && !mayMatch(events, index, needles)) return false
      const event = events.emittedAt(index)
      const hex = endsInHex && event.bytes ? toHex(event.bytes) : ''
      return `${front}${summaryOf(event).toLowerCase()} ${hex}`.includes(text)
    }
  }
}

function termFor(text: string): Term {
  if (text === 'is:error') return (_, { severity }) => severity !== undefined
  const [, key, value] = /^([a-z_]{2,}):([^:]+|[\da-f]{2}(?::[\da-f]{2})+)$/.exec(text) ?? []
  return key !== undefined && !/^[a-f]{2}$/.test(key) ? fieldTerm(key, value) : textTerm(text)
}

function parseTerm(word: string): Term {
  const negated = word.length > 1 && word.startsWith('-')
  const term = termFor((negated ? word.slice(1) : word).replaceAll('"', ''))
  if (!negated) return term
  return (...where) => {
    const test = term(...where)
    return typeof test === 'boolean' ? !test : (index) => !test(index)
  }
}

function allOf(tests: readonly Test[]): Test {
  if (tests.includes(false)) return false
  const open = tests.filter((test) => typeof test !== 'boolean')
  return open.length === 0 || ((index) => open.every((test) => test(index)))
}

/** The events that match every word of a filter: text, `key:value` or `is:error`, with `-` to exclude. */
export class EventFilter {
  readonly matches: number[] = []
  private readonly terms: Term[]
  private readonly tests = new Map<EventGroup, Test>()
  private searched = 0

  constructor(
    readonly text: string,
    readonly events: EventLog,
  ) {
    this.terms = filterTerms(text.toLowerCase()).map(parseTerm)
  }

  /** Searches on for a slice of time, and gives the share that is done. */
  advance(): number {
    const deadline = performance.now() + SLICE_MS
    for (; this.searched < this.events.length; this.searched++) {
      if (this.searched % 256 === 255 && performance.now() > deadline) return this.searched / this.events.length
      if (this.accepts(this.searched)) this.matches.push(this.searched)
    }
    return 1
  }

  private accepts(index: number): boolean {
    const { events, tests, terms } = this
    const group = events.groupAt(index)
    let test = tests.get(group)
    if (test === undefined) tests.set(group, (test = allOf(terms.map((term) => term(events, group, index)))))
    return typeof test === 'boolean' ? test : test(index)
  }
}

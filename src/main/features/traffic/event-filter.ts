import { filterTerms } from '@shared/api/traffic'
import type { StoredEvent } from '@shared/model/event'
import type { Json } from '@shared/util/json'
import type { EventLog } from '../../recording/store/event-log'

// One call searches no longer than this, so acquisition goes on; the window asks again for the rest.
const SLICE_MS = 12

type Row = Omit<StoredEvent, 'bytes'> & { readonly bytes?: string }

interface Term {
  readonly negated: boolean
  /** Lower-case text that the row's JSON must hold for the term to match, which saves parsing most rows. */
  readonly needles: readonly string[]
  readonly matches: (row: Row) => boolean
}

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

function fieldTerm(key: string, wanted: string): Omit<Term, 'negated'> {
  const fits = (value: Json): boolean =>
    typeof value === 'number'
      ? value === Number(wanted)
      : (typeof value === 'string' || typeof value === 'boolean') && String(value).toLowerCase().includes(wanted)
  // A number may have been typed in another form than it is stored in, such as hex.
  const needles = [`"${key}":`, ...(Number.isNaN(Number(wanted)) ? wordsIn(wanted) : [])]
  return { needles, matches: (row) => valuesUnder(key, row as unknown as Json).some(fits) }
}

function parseTerm(word: string): Term {
  const negated = word.length > 1 && word.startsWith('-')
  const text = (negated ? word.slice(1) : word).replaceAll('"', '')
  if (text === 'is:error') return { negated, needles: ['"severity":'], matches: (row) => row.severity !== undefined }
  const [, key, value] = /^([a-z_]{2,}):([^:]+|[\da-f]{2}(?::[\da-f]{2})+)$/.exec(text) ?? []
  if (key !== undefined && !/^[a-f]{2}$/.test(key)) return { negated, ...fieldTerm(key, value) }
  const matches = (row: Row): boolean =>
    `${row.direction ?? ''} ${row.name} ${row.summary} ${row.bytes ?? ''}`.toLowerCase().includes(text)
  return { negated, needles: wordsIn(text), matches }
}

/** The events that match every word of a filter: text, `key:value` or `is:error`, with `-` to exclude. */
export class EventFilter {
  readonly matches: number[] = []
  private readonly terms: Term[]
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
      if (this.accepts(this.events.rows.textAt(this.searched))) this.matches.push(this.searched)
    }
    return 1
  }

  private accepts(json: string): boolean {
    const lowered = json.toLowerCase()
    let row: Row | undefined
    return this.terms.every(
      ({ negated, needles, matches }) =>
        negated !== (needles.every((needle) => lowered.includes(needle)) && matches((row ??= JSON.parse(json) as Row))),
    )
  }
}

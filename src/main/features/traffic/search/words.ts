import { filterTerms } from '@shared/api/traffic'
import type { StoredEvent } from '@shared/model/event'
import { type EmittedEvent, layoutOf } from '@shared/model/packed-event'
import { type Piece, type TextLayout, textOf } from '@shared/model/text-layout'
import { toHex } from '@shared/util/bytes'
import type { Json } from '@shared/util/json'

export interface FieldWord {
  readonly kind: 'field'
  readonly key: string
  readonly text: string
}

export type Word = { readonly negated: boolean } & (
  | { readonly kind: 'is:error' }
  | { readonly kind: 'is:bookmark' }
  | { readonly kind: 'text'; readonly text: string }
  | FieldWord
)

export type TextWord = Word & { readonly text: string }

function parseWord(typed: string): Word {
  const negated = typed.length > 1 && typed.startsWith('-')
  const text = (negated ? typed.slice(1) : typed).replaceAll('"', '')
  if (text === 'is:error' || text === 'is:bookmark') return { negated, kind: text }
  const [, key, value] = /^([a-z_][a-z_\d]+):([^:]+|[\da-f]{2}(?::[\da-f]{2})+)$/.exec(text) ?? []
  // Two hex digits begin an address.
  if (key === undefined || /^[\da-f]{2}$/.test(key)) return { negated, kind: 'text', text }
  return { negated, kind: 'field', key, text: value }
}

export const parseFilter = (filter: string): Word[] => filterTerms(filter.toLowerCase()).map(parseWord)

/** Bytes are shown with spaces between them, and so may be typed or pasted. */
export const spellingsOf = (word: TextWord): TextWord[] =>
  /^[\da-f]{2}( [\da-f]{2})+$/.test(word.text) ? [word, { ...word, text: word.text.replaceAll(' ', '') }] : [word]

/** The summary's words for the parameters that `key:value` names. A number is compared with a number by its value alone. */
export const shownParams = ({ key, text }: FieldWord, { params, shown = {} }: TextLayout): (readonly Piece[])[] =>
  Object.entries(shown).flatMap(([name, pieces]) =>
    name.toLowerCase() === key && (!('signed' in params[name]) || Number.isNaN(Number(text))) ? [pieces] : [],
  )

export function showsParam(word: TextWord, event: EmittedEvent): boolean {
  if (word.kind !== 'field' || !('kept' in event)) return false
  const layout = layoutOf(event)
  return (
    layout !== undefined &&
    shownParams(word, layout).some((pieces) => textOf(pieces, event.bytes).toLowerCase().includes(word.text))
  )
}

/** Whether `value` has the word's key, at any depth, with that number or with a text that holds the word's. */
export function hasField(value: Json | undefined, word: FieldWord): boolean {
  if (typeof value !== 'object' || value === null) return false
  const fits = (found: Json): boolean =>
    typeof found === 'number'
      ? found === Number(word.text)
      : (typeof found === 'string' || typeof found === 'boolean') && String(found).toLowerCase().includes(word.text)
  return (Object.entries(value) as [string, Json][]).some(([name, inner]) =>
    name.toLowerCase() === word.key ? [inner].flat().some((found) => fits(found as Json)) : hasField(inner, word),
  )
}

/** What a text or a `key:value` word means, before any negation. The search gives the same answers faster. */
export function wordFits(word: TextWord, { fields, bytes, ...head }: StoredEvent): boolean {
  const hex = bytes && toHex(bytes)
  if (word.kind === 'field') return hasField({ ...head, bytes: hex }, word) || hasField(fields, word)
  return `${head.direction ?? ''} ${head.name} ${head.summary} ${hex ?? ''}`.toLowerCase().includes(word.text)
}

import { computed, reactive, shallowRef, watch } from 'vue'
import { z } from 'zod'
import { draftLayout, EMPTY_DESCRIPTION } from '@shared/analysis/boards/draft-layout'
import { type BoardDescription, DescriptionError, readDescription } from '@shared/protocols/board/description'
import { type BoardLayout, layoutOf, parseDescription } from '@shared/protocols/board/layout'
import { askFirst } from '../../state/question'

const STORAGE_KEY = 'vitalbench.boardDraft'
const MAX_UNDO_STEPS = 100
const EMPTY = JSON.stringify(EMPTY_DESCRIPTION)

const storedDraft = z.object({
  version: z.literal(1),
  name: z.string(),
  /** The name that it was opened or saved under. */
  savedAs: z.string().nullable(),
  /** The description as JSON. The form keeps its shape, but it need not be valid. */
  current: z.string().refine((text) => Array.isArray((JSON.parse(text) as BoardDescription).fields)),
  /** What can be had again, by opening or proposing. Only a draft that differs from it has edits to lose. */
  base: z.string(),
  /** What was typed in the JSON view, until the form changes something. */
  typed: z.string().nullable(),
})

function restore(): z.infer<typeof storedDraft> {
  try {
    return storedDraft.parse(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? ''))
  } catch {
    return { version: 1, name: '', savedAs: null, current: EMPTY, base: EMPTY, typed: null }
  }
}

export const draft = reactive(restore())
watch(draft, () => localStorage.setItem(STORAGE_KEY, JSON.stringify(draft)), { flush: 'sync' })

export const description = computed(() => JSON.parse(draft.current) as BoardDescription)
/** What the last proposal or struct found. */
export const findings = shallowRef<readonly string[]>([])
export const past = shallowRef<readonly string[]>([])
let lastEdited = ''

function faultOf(work: () => unknown): DescriptionError | null {
  try {
    work()
    return null
  } catch (error) {
    if (error instanceof DescriptionError) return error
    throw error
  }
}

function shapeOf(text: string): BoardDescription | null {
  try {
    return readDescription(JSON.parse(text))
  } catch {
    return null
  }
}

/** The JSON view holds text that the form cannot show. */
export const isTypedAhead = computed(() => draft.typed !== null && shapeOf(draft.typed) === null)
export const isEmpty = computed(() => description.value.fields.length === 0 && !isTypedAhead.value)
export const hasEdits = computed(() => draft.current !== draft.base || isTypedAhead.value)
export const fault = computed(() =>
  isEmpty.value
    ? null
    : faultOf(() => (isTypedAhead.value ? parseDescription(draft.typed ?? '') : layoutOf(description.value))),
)

/** Of the last draft that could be laid out. */
export const previewLayout = shallowRef<BoardLayout | null>(null)
watch(
  description,
  (now) =>
    now.fields.length === 0 ? (previewLayout.value = null) : faultOf(() => (previewLayout.value = draftLayout(now))),
  { immediate: true },
)

/** Edits with the same `place` in a row, as typing makes them, are undone together. */
export function change(next: BoardDescription, place = ''): void {
  const text = JSON.stringify(next)
  if (text !== draft.current && (place === '' || place !== lastEdited))
    past.value = [...past.value, draft.current].slice(-MAX_UNDO_STEPS)
  lastEdited = place
  Object.assign(draft, { current: text, typed: null })
}

export function undo(): void {
  Object.assign(draft, { current: past.value.at(-1) ?? draft.current, typed: null })
  past.value = past.value.slice(0, -1)
  findings.value = []
  lastEdited = ''
}

export function typeJson(text: string): void {
  const read = shapeOf(text)
  if (read) change(read, 'json')
  draft.typed = text
}

/** Takes a description that can be had again. */
export function load(next: BoardDescription, names: { name: string; savedAs: string | null } | null): void {
  previewLayout.value = draft.current === JSON.stringify(next) ? previewLayout.value : null
  change(next)
  Object.assign(draft, { base: draft.current }, names)
  findings.value = []
}

export async function askBeforeReplacing(): Promise<void> {
  if (!hasEdits.value) return
  await askFirst({
    title: 'Discard your edits?',
    text: `The changes to ${draft.name || 'this description'} are not saved.`,
    action: 'Discard them',
  })
}

type Holder = Record<string, unknown>
const keysOf = (path: string): string[] => path.match(/\w+/g) ?? []
const follow = (root: unknown, keys: readonly string[]): unknown =>
  keys.reduce((holder, key) => (holder as Holder | undefined)?.[key], root)

/** A path is written as a `DescriptionError` writes it: `fields[2].type`. */
export const valueAt = (path: string): unknown => follow(description.value, keysOf(path))

/** Undefined removes the key. */
export function put(path: string, value: unknown, isTyping = false): void {
  const next = structuredClone(description.value)
  const keys = keysOf(path)
  const holder = follow(next, keys.slice(0, -1)) as Holder
  holder[keys[keys.length - 1]] = value
  change(next, isTyping ? path : '')
}

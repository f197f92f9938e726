import type { z } from 'zod'
import { tryParseJson } from '@shared/util/json'

export interface Salvaged<Value> {
  readonly value: Value
  /** Each record that was left out, with its fault. */
  readonly faults: readonly string[]
}

// A record of a list or a map, as JSON.stringify lays it out with an indent of two.
const RECORD = /^( {4}(?:".*": )?)(\{\r?\n(?: {5}.*\r?\n)*? {4}\})/gm

const isObject = (value: unknown): value is Record<PropertyKey, unknown> => typeof value === 'object' && value !== null

/** Removing the last entry by hand leaves a comma behind. A space takes its place, so that positions in errors hold. */
export const withoutTrailingCommas = (text: string): string =>
  text.replace(/"[^"\\\n]*(?:\\.[^"\\\n]*)*"|,(?=\s*(?:[\]}]|$))/g, (found) => (found === ',' ? ' ' : found))

/** Parses a stored document whose JSON is invalid inside some records, or is cut short. Such records become null. */
export function parseAroundDamage(text: string): unknown {
  const repaired = text.replace(RECORD, (whole, start: string, record: string) =>
    tryParseJson(record) ? whole : `${start}null`,
  )
  const last = [...repaired.matchAll(RECORD)].at(-1)
  const whole = last && repaired.slice(0, last.index + last[0].length)
  // Damage around the outer braces costs no record.
  const braced = repaired.slice(repaired.indexOf('{'), repaired.lastIndexOf('\n}') + 2)
  const intact = tryParseJson(repaired) ?? tryParseJson(braced) ?? tryParseJson(`${repaired}}`)
  return intact ?? (whole && (tryParseJson(`${whole},null]}`) ?? tryParseJson(`${whole},"the rest":null}}`)))
}

/**
 * The document without the records that its schema refuses. A record is an entry of a list or a map at the top; a
 * refused part that is no record is taken from `initial`. Null if the document is of another kind or version.
 */
export function salvage<Value extends object>(
  schema: z.ZodType<Value>,
  document: unknown,
  initial: Value,
): Salvaged<Value> | null {
  const result = schema.safeParse(document)
  if (result.success) return { value: result.data, faults: [] }
  if (!isObject(document)) return null
  const faults = new Map<string, string>()
  const rest = structuredClone(document)
  for (const { path, message } of result.error.issues) {
    const [part, key, ...field] = path
    if (part === undefined || part === 'version') return null
    const records = rest[part]
    const name =
      key === undefined
        ? String(part)
        : `${String(part)} ${typeof key === 'number' ? `no. ${key + 1}` : `"${String(key)}"`}`
    const cause = isObject(records) && key !== undefined && records[key] === null ? 'it is damaged' : message
    if (!faults.has(name)) faults.set(name, `${name} (${field.length > 0 ? `${field.join('.')}: ` : ''}${cause})`)
    if (key === undefined) rest[part] = structuredClone(Reflect.get(initial, part))
    else if (isObject(records)) Reflect.deleteProperty(records, key)
  }
  // `filter` skips the holes that deleting has left.
  const closed = Object.entries(rest).map(([part, value]) => [
    part,
    Array.isArray(value) ? value.filter(() => true) : value,
  ])
  const value = schema.safeParse(Object.fromEntries(closed)).data
  return value ? { value, faults: [...faults.values()] } : null
}

/** The first few faults, for a message. */
export const listFaults = (faults: readonly string[]): string =>
  faults.slice(0, 3).join('; ') + (faults.length > 3 ? `; and ${faults.length - 3} more` : '')

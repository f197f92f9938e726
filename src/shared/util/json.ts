import type { z } from 'zod'
import { decodeUtf8, encodeUtf8 } from './bytes'
import { messageOf, UserError } from './errors'

export type Json = string | number | boolean | null | readonly Json[] | JsonObject
export interface JsonObject {
  readonly [key: string]: Json | undefined
}

/** Undefined for text that is not JSON. */
export function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** Throws a message that starts with `what`. */
export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    throw new UserError(`${what} is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}.`)
  }
}

export const encodeJson = (value: unknown): Uint8Array => encodeUtf8(JSON.stringify(value))

/** Null for anything but JSON that fits the schema. */
export function decodeJson<Value>(schema: z.ZodType<Value>, bytes: Uint8Array): Value | null {
  return schema.safeParse(tryParseJson(decodeUtf8(bytes))).data ?? null
}

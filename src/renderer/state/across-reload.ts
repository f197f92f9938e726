import { watch } from 'vue'
import type { z } from 'zod'

/**
 * Keeps what `read` gives across a reload of this window. Returns what was kept before the reload, or undefined if
 * nothing was, or if it is not of this schema.
 */
export function keepAcrossReload<Value>(
  name: string,
  schema: z.ZodType<Value>,
  read: () => unknown,
): Value | undefined {
  const key = `vitalbench.${name}`
  watch(
    () => JSON.stringify(read()),
    (text) => sessionStorage.setItem(key, text),
  )
  return schema.safeParse(JSON.parse(sessionStorage.getItem(key) ?? 'null')).data
}

import type { z } from 'zod'
import { UserError } from './errors'

/** Parses `value`, or throws a message that names `what` and the first field at fault. */
export function checked<Schema extends z.ZodType>(schema: Schema, value: unknown, what: string): z.output<Schema> {
  const result = schema.safeParse(value)
  if (result.success) return result.data
  const issue = result.error.issues[0]
  const field = issue.path.length > 0 ? `${issue.path.join('.')}: ` : ''
  throw new UserError(`${what}: ${field}${issue.message.replace('expected boolean', 'expected true or false')}`)
}

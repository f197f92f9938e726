import { z } from 'zod'
import { ROLES } from '../../model/channel'
import { parseHex } from '../../util/bytes'
import { messageOf, UserError } from '../../util/errors'
import { CHECK_NAMES } from './checks'
import { INTEGER_TYPES, NUMBER_TYPES } from './numbers'

export const BOARD_FORMAT = 'vitalbench-board'
export const FRAMINGS = ['sync', 'cobs', 'slip', 'packet'] as const
export const SECONDS_PER = { s: 1, ms: 1e-3, us: 1e-6 } as const

export const BOARD_LIMITS = {
  fileBytes: 256_000,
  fields: 1000,
  depth: 4,
  frameBytes: 4096,
  kinds: 32,
  channels: 128,
  rate: 1e7,
} as const

/** Names the place in a description, such as `fields[2].type`, so that an editor can point at it. */
export class DescriptionError extends UserError {
  constructor(
    readonly path: string,
    readonly reason: string,
  ) {
    super(path === '' ? reason : `${path}: ${reason}`)
  }
}

const hex = z
  .string('write the bytes as hex in quotes, such as "aa 55"')
  .max(3 * 256)
  .superRefine((text, context) => {
    try {
      if (parseHex(text).length === 0) context.addIssue('it holds no bytes')
    } catch (error) {
      context.addIssue(messageOf(error))
    }
  })
const byteOrder = z.enum(['little', 'big'])
const label = z.string().trim().min(1, 'must not be empty').max(60)
const byteCount = z.int().min(0).max(BOARD_LIMITS.frameBytes)
const rate = z.number().min(1e-4).max(BOARD_LIMITS.rate)
const factor = z.number('must be a number, such as 0.01').min(-1e30).max(1e30)
const note = { note: z.string().max(2000).optional() }

const meaning = {
  ...note,
  name: label,
  scale: factor.refine((scale) => scale !== 0, 'must not be 0').optional(),
  offset: factor.optional(),
  unit: z.string().max(24).optional(),
  role: z.enum(ROLES).optional(),
  /** Stored values that mean "no value". */
  invalid: z.union([z.number(), z.array(z.number()).max(16)], 'give a number, or a list of them').optional(),
  /** The converter's limits as stored, where they are narrower than the type's. */
  range: z
    .tuple([factor, factor])
    .refine(([low, high]) => low < high, 'give the lower limit first')
    .optional(),
  counter: z.boolean().optional(),
  /** For a counter: what it adds with each frame, and the number at which it is 0 again. */
  step: z.int().min(1).optional(),
  wrap: z.int().min(2).optional(),
  /** The field is the board's clock, in this unit. */
  time: z.enum(['s', 'ms', 'us']).optional(),
}
const bitPlace = { from: z.int().min(0).max(31), width: z.int().min(1).max(32).optional() }

const valueField = z.strictObject({ ...meaning, type: z.enum(NUMBER_TYPES), byteOrder: byteOrder.optional() })
const constField = z.strictObject({ ...note, const: hex, mask: hex.optional(), name: label.optional() })
const skipField = z.strictObject({
  ...note,
  skip: z.union([byteCount.min(1), z.literal('rest')], `give 1 to ${BOARD_LIMITS.frameBytes} bytes, or "rest"`),
  name: label.optional(),
})
const lengthField = z.strictObject({
  ...note,
  length: z.enum(['u8', 'u16', 'u32']),
  byteOrder: byteOrder.optional(),
  /** `payload` ends before the closing check and constants; `rest` is all after this field. */
  counts: z.enum(['payload', 'rest', 'frame']).optional(),
  /** Bytes of that part which the number leaves out. */
  plus: z.int().min(-255).max(255).optional(),
  max: byteCount.optional(),
})
const checkField = z.strictObject({
  ...note,
  check: z.enum(CHECK_NAMES),
  from: byteCount.optional(),
  byteOrder: byteOrder.optional(),
})
const valueBits = z.strictObject({
  ...meaning,
  ...bitPlace,
  signed: z.boolean().optional(),
  /** Where these bits go in the value. Bits with one name are joined. */
  shift: z.int().min(0).max(31).optional(),
})
const constBits = z.strictObject({ ...note, ...bitPlace, const: z.int().min(0) })
const list = z.array(z.unknown()).min(1)
const bitsField = z.strictObject({ ...note, type: z.enum(INTEGER_TYPES), byteOrder: byteOrder.optional(), bits: list })
const repeatField = z.strictObject({
  ...note,
  repeat: z.union([byteCount.min(1), z.literal('rest')], `give a count of 1 to ${BOARD_LIMITS.frameBytes}, or "rest"`),
  fields: list,
})
const alternative = z.strictObject({
  ...note,
  name: label.optional(),
  occasional: z.boolean().optional(),
  fields: list,
})
const choiceField = z.strictObject({ ...note, choice: list })

const board = z.strictObject({
  ...note,
  format: z.literal(BOARD_FORMAT, `must be "${BOARD_FORMAT}"`),
  version: z.literal(1, 'this release reads only version 1, written as a number'),
  title: z.string().trim().min(1).max(80).optional(),
  frameRate: rate.optional(),
  /** In place of `frameRate`: the rate of the field that is repeated most. */
  sampleRate: rate.optional(),
  byteOrder: byteOrder.optional(),
  framing: z.enum(FRAMINGS).optional(),
  baudRate: z.int().min(50).max(20_000_000).optional(),
  parity: z.enum(['none', 'even', 'odd']).optional(),
  start: hex.optional(),
  stop: hex.optional(),
  keepAlive: z.strictObject({ send: hex, seconds: z.number().min(0.1).max(3600) }).optional(),
  fields: list,
})

export type Meaning = z.infer<z.ZodObject<typeof meaning>>
export type ValueField = z.infer<typeof valueField>
export type LengthField = z.infer<typeof lengthField>
export type CheckField = z.infer<typeof checkField>
export type Bits = z.infer<typeof valueBits> | z.infer<typeof constBits>
export type BitsField = Omit<z.infer<typeof bitsField>, 'bits'> & { bits: Bits[] }
export type RepeatField = Omit<z.infer<typeof repeatField>, 'fields'> & { fields: Field[] }
export type Alternative = Omit<z.infer<typeof alternative>, 'fields'> & { fields: Field[] }
export type Field =
  | ValueField
  | z.infer<typeof constField>
  | z.infer<typeof skipField>
  | LengthField
  | CheckField
  | BitsField
  | RepeatField
  | { note?: string; choice: Alternative[] }
export type BoardDescription = Omit<z.infer<typeof board>, 'fields'> & { fields: Field[] }

const within = (path: string, key: PropertyKey): string =>
  typeof key === 'number' ? `${path}[${key}]` : path === '' ? String(key) : `${path}.${String(key)}`

function parse<Schema extends z.ZodObject>(schema: Schema, value: unknown, path: string): z.output<Schema> {
  const result = schema.safeParse(value, { reportInput: true })
  if (result.success) return result.data
  const { issues } = result.error
  const known = Object.keys(schema.shape).join(', ')
  // A misspelt key also leaves its right spelling missing.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]
  const place = issue.path.reduce<string>(within, path)
  if (issue.code === 'unrecognized_keys') {
    const key = issue.keys[0].slice(0, 40)
    throw new DescriptionError(within(place, key), `unknown key.${place === path ? ` Here there are: ${known}.` : ''}`)
  }
  const reason = issue.message.replace(/^Invalid (input|option): /, '').replace(/"\|"/g, '", "')
  throw new DescriptionError(
    place,
    issue.input === undefined ? `is missing; ${reason.replace(/, received.*/, '')}` : reason,
  )
}

const has = (value: unknown, key: string): boolean => typeof value === 'object' && value !== null && key in value

function readFields(values: readonly unknown[], path: string, depth: number, count: { fields: number }): Field[] {
  if (depth > BOARD_LIMITS.depth) throw new DescriptionError(path, `groups nest at most ${BOARD_LIMITS.depth} deep.`)
  const counted = (items: readonly unknown[]): readonly unknown[] => {
    if ((count.fields += items.length) <= BOARD_LIMITS.fields) return items
    throw new DescriptionError(path, `a description has at most ${BOARD_LIMITS.fields} fields.`)
  }
  const inner = <Group extends { fields: unknown[] }>(group: Group, at: string) => ({
    ...group,
    fields: readFields(group.fields, `${at}.fields`, depth + 1, count),
  })
  return counted(values).map((value, index): Field => {
    const at = within(path, index)
    if (has(value, 'const')) return parse(constField, value, at)
    if (has(value, 'skip')) return parse(skipField, value, at)
    if (has(value, 'check')) return parse(checkField, value, at)
    if (has(value, 'length') && !Array.isArray(value) && !has(value, 'type')) return parse(lengthField, value, at)
    if (has(value, 'repeat')) return inner(parse(repeatField, value, at), at)
    if (has(value, 'choice')) {
      const field = parse(choiceField, value, at)
      const read = (one: unknown, number: number): Alternative =>
        inner(parse(alternative, one, `${at}.choice[${number}]`), `${at}.choice[${number}]`)
      return { ...field, choice: counted(field.choice).map(read) }
    }
    if (has(value, 'bits')) {
      const field = parse(bitsField, value, at)
      const read = (one: unknown, number: number): Bits =>
        parse(has(one, 'const') ? constBits : valueBits, one, `${at}.bits[${number}]`)
      return { ...field, bits: counted(field.bits).map(read) }
    }
    if (has(value, 'type') || has(value, 'name')) return parse(valueField, value, at)
    throw new DescriptionError(at, 'a field needs one of: type, const, skip, length, check, repeat, choice.')
  })
}

/** Checks each key by itself. `layoutOf` checks how they fit together. Throws a `DescriptionError`. */
export function readDescription(value: unknown): BoardDescription {
  if (!has(value, 'format'))
    throw new DescriptionError('format', `is missing. A board description has "format": "${BOARD_FORMAT}".`)
  // Another format or a later version has other keys, which are then not the fault.
  parse(z.object({ format: board.shape.format, version: board.shape.version }), value, '')
  const read = parse(board, value, '')
  return { ...read, fields: readFields(read.fields, 'fields', 0, { fields: 0 }) }
}

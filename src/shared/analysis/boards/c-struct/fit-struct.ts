import type { BoardDescription, Field } from '../../../protocols/board/description'
import { FrameBuilder } from '../../../protocols/board/frame-layout'
import { plural } from '../../../util/format'
import type { StructFields, StructPart } from './struct-fields'

export interface FittedStruct {
  readonly description: BoardDescription
  /** The struct's size agrees with the frame that was described before, or there was none. */
  readonly fits: boolean
  readonly note: string
}

const isCounter = (field: Field): boolean =>
  'bits' in field
    ? field.bits.some((bits) => 'counter' in bits && bits.counter)
    : 'counter' in field && field.counter === true
const isFraming = (field: Field): boolean =>
  'const' in field || 'check' in field || 'length' in field || isCounter(field)
const endOf = ({ offset, bytes }: StructPart): number => offset + bytes
const overlap = (one: StructPart, other: StructPart): boolean => one.offset < endOf(other) && other.offset < endOf(one)

/** Null where the frame has no fixed size, or is not valid. */
function placeFields(fields: readonly Field[]): StructPart[] | null {
  const sizeOf = (count: number): number => {
    const { fixedBytes, stride } = new FrameBuilder(true).build(
      fields.slice(0, count).map((field, at) => [field, `${at}`]),
    )
    return stride > 0 ? NaN : fixedBytes
  }
  try {
    if (fields.some((field) => 'choice' in field) || Number.isNaN(sizeOf(fields.length))) return null
    return fields.map((field, at) => ({ field, name: '', offset: sizeOf(at), bytes: sizeOf(at + 1) - sizeOf(at) }))
  } catch {
    return null
  }
}

/** The struct's own member, marked as the counter, where it has one at that place. */
function asCounter(member: StructPart, counter: StructPart): StructPart | null {
  const { field } = member
  if (member.offset !== counter.offset || !('type' in field) || field.type.startsWith('f')) return null
  if (!('bits' in field)) return 'bits' in counter.field ? null : { ...member, field: { ...field, counter: true } }
  const from = 'bits' in counter.field ? counter.field.bits[0].from : 0
  return {
    ...member,
    field: {
      ...field,
      bits: field.bits.map((bits) => (bits.from === from && 'name' in bits ? { ...bits, counter: true } : bits)),
    },
  }
}

function overlay(
  known: readonly StructPart[],
  members: readonly StructPart[],
): { fields: Field[]; replaced: string[] } {
  const [start, end] = [members[0].offset, endOf(members[members.length - 1])]
  let kept = known.filter((part) => isFraming(part.field) || endOf(part) <= start || part.offset >= end)
  const replaced: string[] = []
  const taken = members.flatMap((member) => {
    const hits = kept.filter((part) => overlap(part, member))
    if (hits.length === 0) return member
    const counter = hits.length === 1 && isCounter(hits[0].field) ? asCounter(member, hits[0]) : null
    if (counter) kept = kept.filter((part) => part !== hits[0])
    else replaced.push(member.name)
    return counter ?? []
  })
  let at = 0
  const fields = [...kept, ...taken]
    .sort((a, b) => a.offset - b.offset)
    .flatMap((part): Field[] => {
      const gap = part.offset - at
      at = endOf(part)
      return gap > 0 ? [{ skip: gap }, part.field] : [part.field]
    })
  return { fields: at < end ? [...fields, { skip: end - at }] : fields, replaced }
}

/** A struct is little-endian, so the fields that stay keep their order by saying it. */
function pinned(field: Field, byteOrder: BoardDescription['byteOrder']): Field {
  if ('repeat' in field) return { ...field, fields: field.fields.map((inner) => pinned(inner, byteOrder)) }
  const hasOrder = 'type' in field || 'check' in field || 'length' in field
  return hasOrder && byteOrder === 'big' ? { byteOrder, ...field } : field
}

/** Puts a struct's members in place of a description's values, and keeps its sync, length, counter and check. */
export function fitStruct(before: BoardDescription, struct: StructFields): FittedStruct {
  const old = before.fields.map((field) => pinned(field, before.byteOrder))
  const result = (fields: Field[], fits: boolean, note: string): FittedStruct => ({
    description: { ...before, byteOrder: 'little', fields },
    fits,
    note: `The struct has ${plural(struct.bytes, 'byte')}. ${note}`.trim(),
  })
  const firstValue = old.findIndex((field) => !isFraming(field))
  const closes = old.findLastIndex((field) => !('const' in field || 'check' in field)) + 1
  const headCount = Math.max(
    firstValue < 0 ? Math.max(closes, Number(old.length > 0 && 'const' in old[0])) : firstValue,
    old.findIndex(isCounter) + 1,
  )
  const tailFrom = Math.max(headCount, closes)
  const known = firstValue < 0 ? null : placeFields(old)
  const between = [...old.slice(0, headCount), ...struct.parts.map(({ field }) => field), ...old.slice(tailFrom)]
  if (!known) return result(between, true, '')

  const total = endOf(known[known.length - 1])
  const edges = [...known.map(({ offset }) => offset), total]
  // A proposed sync may have taken in the struct's first byte, so any start within the head will do.
  const end = edges.slice(tailFrom).find((edge) => edge - struct.bytes >= 0 && edge - struct.bytes <= edges[headCount])
  if (end === undefined) {
    const room = `The frame has ${total}, of which ${edges[tailFrom] - edges[headCount]} hold values, so it does not fit.`
    return result(between, false, room)
  }
  const start = end - struct.bytes
  const { fields, replaced } = overlay(
    known,
    struct.parts.map((part) => ({ ...part, offset: start + part.offset })),
  )
  const framing =
    replaced.length > 0 ? ` The frame's own sync, length, counter or check stands for: ${replaced.join(', ')}.` : ''
  return result(fields, true, `It fits bytes ${start} to ${end - 1} of the frame.${framing}`)
}

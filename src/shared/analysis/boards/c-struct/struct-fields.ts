import { type Bits, BOARD_LIMITS, type Field } from '../../../protocols/board/description'
import { UserError } from '../../../util/errors'
import { plural } from '../../../util/format'
import type { Member, Scalar, Struct } from './parse'

/** What the elements of an array are. The 24-bit forms take three bytes at a time. */
export type ArrayUse = 'samples' | 'channels' | 'i24-big' | 'i24-little' | 'skip'

export interface StructOptions {
  /** No padding, whatever the source says: as on an 8-bit processor. */
  readonly packed?: boolean
  readonly arrays?: Readonly<Record<string, ArrayUse>>
}

/** A field of the description, and its bytes in the struct. */
export interface StructPart {
  readonly field: Field
  readonly name: string
  readonly offset: number
  readonly bytes: number
}

export interface StructFields {
  readonly parts: readonly StructPart[]
  readonly bytes: number
  /** Padding, and sizes that were assumed. */
  readonly notes: readonly string[]
  readonly arrays: readonly { name: string; use: ArrayUse; holdsTriples: boolean }[]
}

const UNUSED_NAME = /^_*(reserved|rsvd?|pad|padding|unused|spare|dummy)_?\d*$/i
const CHANNELS_NAME = /^(ch|adc|acc|gyr|mag|axis|axes|quat|xyz|lead|eeg)/i
const ON_AVR: Readonly<Record<string, number>> = { int: 2, size_t: 2, enum: 2, double: 4 }

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step
const joined = (prefix: string, name: string): string => [prefix, name].filter(Boolean).join('_')
const fieldsOf = (parts: readonly StructPart[]): Field[] => parts.map(({ field }) => field)

interface Laid {
  readonly parts: StructPart[]
  readonly bytes: number
  readonly alignment: number
}

/** Lays out a struct as GCC does for a little-endian 32-bit processor. */
class StructLayout {
  readonly notes = new Set<string>()
  readonly arrays = new Map<string, StructFields['arrays'][number]>()
  private fields = 0

  constructor(private readonly options: StructOptions) {}

  struct({ members, pack, isUnion }: Struct, prefix: string): Laid {
    if (isUnion)
      throw new UserError(
        `${prefix || 'It'} is a union, whose bytes have several meanings. Keep only the member that is sent.`,
      )
    const limit = this.options.packed ? 1 : pack
    const parts: StructPart[] = []
    let [end, alignment] = [0, 1]
    const padTo = (offset: number, where: string): void => {
      if (offset > end) {
        parts.push({
          field: { skip: offset - end, name: 'padding' },
          name: 'padding',
          offset: end,
          bytes: offset - end,
        })
        this.notes.add(`The compiler puts ${plural(offset - end, 'byte')} of padding ${where}.`)
      }
      end = offset
    }
    const place = (laid: Omit<Laid, 'alignment'>, offset: number, name: string): void => {
      padTo(offset, `before ${name}`)
      parts.push(...laid.parts.map((part) => ({ ...part, offset: offset + part.offset })))
      end += laid.bytes
    }
    let [bit, run]: [number, Bits[]] = [0, []]
    let runStart = 0
    const endRun = (): void => {
      const bytes = Math.ceil(bit / 8) - runStart
      const name = run.flatMap((bits) => ('name' in bits ? bits.name : [])).join(', ')
      if (run.length === 0) return
      if (bytes > 4) throw new UserError(`The bit fields ${name} run over more than 4 bytes without a break at a byte.`)
      const field = { type: `u${8 * bytes}` as 'u8', bits: run }
      place({ parts: [{ field, name, offset: 0, bytes }], bytes }, runStart, name)
      run = []
    }
    for (const member of members) {
      const name = joined(prefix, member.name)
      if (member.width === null || 'members' in member.type) {
        endRun()
        const laid = this.member(member, name)
        const own = Math.min(limit, laid.alignment)
        alignment = Math.max(alignment, own)
        place(laid, roundUp(Math.ceil(bit / 8), own), name)
        bit = 8 * end
      } else {
        const { width, type } = member
        const unit = 8 * type.bytes
        const crosses = limit === Infinity && (bit % unit) + width > unit
        const from = width === 0 || crosses ? roundUp(bit, unit) : bit
        if (from % 8 === 0 || from >= roundUp(bit, 8)) endRun()
        if (member.name !== '') alignment = Math.max(alignment, Math.min(limit, type.bytes))
        if (run.length === 0) runStart = Math.floor(from / 8)
        const signed = type.number?.startsWith('i') ? { signed: true } : {}
        if (member.name !== '' && !UNUSED_NAME.test(member.name))
          run.push({ name, from: from - 8 * runStart, width, ...signed })
        bit = from + width
      }
    }
    endRun()
    padTo(roundUp(Math.ceil(bit / 8), alignment), `at the end${prefix && ` of ${prefix}`}`)
    return { parts, bytes: end, alignment }
  }

  private member({ name: own, type, sizes }: Member, name: string): Laid {
    const skipped = UNUSED_NAME.test(own) || (sizes.length > 0 && 'isText' in type)
    if (sizes.length === 0) return this.skipIf(skipped, this.element(type, name), name)
    const holdsTriples = !('members' in type) && type.bytes === 1 && sizes[sizes.length - 1] % 3 === 0
    const usual = skipped ? 'skip' : sizes.length === 1 && CHANNELS_NAME.test(own) ? 'channels' : 'samples'
    const wanted = Object.hasOwn(this.options.arrays ?? {}, name) ? this.options.arrays?.[name] : undefined
    const use = wanted && (holdsTriples || !wanted.startsWith('i24')) ? wanted : usual
    this.arrays.set(name, { name, use, holdsTriples })
    if (!use.startsWith('i24'))
      return this.skipIf(use === 'skip', this.array(type, sizes, name, use !== 'channels'), name)
    const counts = [...sizes.slice(0, -1), sizes[sizes.length - 1] / 3].filter((count) => count > 1)
    const triple = { number: 'i24', bytes: 3, big: use === 'i24-big' } as const
    return this.array(triple, counts, name, counts.length > 1 || !CHANNELS_NAME.test(own))
  }

  /** Only the outermost index can be time. */
  private array(type: Scalar | Struct, [count, ...inner]: readonly number[], name: string, inTime: boolean): Laid {
    if (count === undefined) return this.element(type, name)
    const all = Array.from({ length: inTime ? 1 : count }, (_, at) =>
      this.array(type, inner, inTime ? name : `${name}${/\d$/.test(name) ? '_' : ''}${at + 1}`, false),
    )
    const [{ parts, bytes: size, alignment }] = all
    const bytes = count * size
    if (bytes > BOARD_LIMITS.frameBytes)
      throw new UserError(`${name} has more than ${BOARD_LIMITS.frameBytes} bytes, the most that a frame has.`)
    if (inTime)
      return {
        parts: [{ field: { repeat: count, fields: fieldsOf(parts) }, name, offset: 0, bytes }],
        bytes,
        alignment,
      }
    return {
      parts: all.flatMap((one, at) => one.parts.map((part) => ({ ...part, offset: part.offset + at * size }))),
      bytes,
      alignment,
    }
  }

  private element(type: (Scalar & { big?: boolean }) | Struct, name: string): Laid {
    if (++this.fields > BOARD_LIMITS.fields)
      throw new UserError(`A description has at most ${BOARD_LIMITS.fields} fields.`)
    if ('members' in type) return this.struct(type, name)
    const { number, bytes, unsure, big } = type
    if (unsure)
      this.notes.add(
        `${unsure} is taken as ${bytes} bytes. On an 8-bit Arduino it has ${ON_AVR[unsure]}${unsure === 'enum' ? ', and ARM compilers may use 1' : ''}.`,
      )
    if (!number) this.notes.add(`${name} has 64 bits, which cannot be read, so it is skipped.`)
    const field: Field = number ? { name, type: number, ...(big && { byteOrder: 'big' }) } : { skip: bytes, name }
    return { parts: [{ field, name, offset: 0, bytes }], bytes, alignment: bytes === 3 ? 1 : bytes }
  }

  private skipIf(skipped: boolean, laid: Laid, name: string): Laid {
    const { bytes } = laid
    return skipped ? { ...laid, parts: [{ field: { skip: bytes, name }, name, offset: 0, bytes }] } : laid
  }
}

export function structFields(struct: Struct, options: StructOptions = {}): StructFields {
  const layout = new StructLayout(options)
  const { parts, bytes } = layout.struct(struct, '')
  return { parts, bytes, notes: [...layout.notes], arrays: [...layout.arrays.values()] }
}

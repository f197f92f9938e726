import { parseHex } from '../../util/bytes'
import { type CheckName, CHECKS } from './checks'
import {
  type BitsField,
  BOARD_LIMITS,
  type CheckField,
  DescriptionError,
  type Field,
  type LengthField,
  type Meaning,
  type RepeatField,
} from './description'
import { bytesOf, limitsOf, type NumberType, type StoredNumber, storedNumber } from './numbers'

/** One named number of a frame. */
export interface Slot extends StoredNumber {
  meaning: Meaning
  /** From `meaning`, with the defaults, and alike in every slot so that reading them is fast. */
  scaling: {
    readonly scale: number
    readonly offset: number
    readonly step: number
    readonly invalid: readonly number[]
  }
  readonly path: string
  /** It lies in the group that is repeated to the frame's end, and is given for the first of them. */
  readonly inRest: boolean
}

/** Bits that are the same in every frame. Like all offsets, a negative one counts from the frame's end. */
export interface Constant {
  offset: number
  readonly mask: number
  readonly value: number
}

/** The bytes of one field, for showing a frame. */
export interface FieldSpan {
  readonly use: 'const' | 'value' | 'skip' | 'length' | 'check'
  readonly label: string
  readonly path: string
  offset: number
  readonly bytes: number
  readonly inRest: boolean
}

/** One kind of frame, with every field at its place. */
export interface FrameLayout {
  /** Without the part that is repeated to the end. */
  readonly fixedBytes: number
  /** The size of one repeat of that part; 0 if there is none. */
  readonly stride: number
  readonly constants: readonly Constant[]
  /** The frame has `stored + overhead` bytes. */
  readonly length: { readonly stored: StoredNumber; readonly overhead: number; readonly max: number } | null
  /** It covers the bytes from `from` up to `to`, which is 0 for the frame's end. */
  readonly check: { readonly name: CheckName; readonly stored: StoredNumber; readonly from: number; to: number } | null
  readonly counter: Slot | null
  readonly time: Slot | null
  readonly values: readonly Slot[]
  readonly spans: readonly FieldSpan[]
}

/** A field and its place in the description. Choices have been made. */
export type PlacedField = readonly [field: Field, path: string]

const scalingOf = ({ scale = 1, offset = 0, step = 1, invalid = [] }: Meaning): Slot['scaling'] => ({
  scale,
  offset,
  step,
  invalid: [invalid].flat(),
})

/** After how many frames a counter repeats. NaN for none. */
export const countRangeOf = (counter: Slot | null | undefined): number =>
  counter ? (counter.meaning.wrap ?? 2 ** counter.bits) / counter.scaling.step : NaN

function checkSlot(slot: Slot): void {
  const { meaning, path, form, scaling, bits } = slot
  const [low, high] = limitsOf(slot)
  const unreachable = form === 'float' ? undefined : scaling.invalid.find((stored) => stored < low || stored > high)
  if (unreachable !== undefined)
    throw new DescriptionError(`${path}.invalid`, `the field holds ${low} to ${high}, so never ${unreachable}.`)
  const misplaced = (['step', 'wrap'] as const).find((key) => !meaning.counter && meaning[key] !== undefined)
  if (misplaced) throw new DescriptionError(`${path}.${misplaced}`, 'only a counter has it.')
  if ((meaning.wrap ?? 0) > 2 ** bits)
    throw new DescriptionError(`${path}.wrap`, `the field wraps at ${2 ** bits} already.`)
  if (meaning.counter && !(Number.isInteger(countRangeOf(slot)) && countRangeOf(slot) > 1))
    throw new DescriptionError(
      `${path}.step`,
      `it must be a whole part of ${meaning.wrap ?? 2 ** bits}, where the counter wraps.`,
    )
}

/** Lays out the fields of one kind of frame. */
export class FrameBuilder {
  private cursor = 0
  private rest: { offset: number; stride: number } | null = null
  private inRest = false
  private length: { field: LengthField; stored: StoredNumber; end: number } | null = null
  private check: FrameLayout['check'] = null
  private readonly constants: Constant[] = []
  private readonly slots: Slot[] = []
  private readonly spans: FieldSpan[] = []
  /** What follows the repeated rest, and so is counted from the end. */
  private readonly trailing: { offset: number }[] = []
  private readonly namePaths = new Map<string, string>()

  constructor(private readonly little: boolean) {}

  build(fields: readonly PlacedField[]): FrameLayout {
    const names = new Map<string, Slot>()
    for (const [field, path] of fields) this.add(field, path, names, false)
    const { cursor: fixedBytes, constants, check, spans } = this
    this.slots.forEach(checkSlot)
    for (const item of this.trailing) item.offset -= fixedBytes
    if (check && this.rest) check.to -= fixedBytes
    const values = this.slots.filter(({ meaning }) => !meaning.counter && !meaning.time)
    const [counter, time] = [this.only('counter'), this.only('time')]
    const stride = this.rest?.stride ?? 0
    return { fixedBytes, stride, constants, length: this.lengthRule(), check, counter, time, values, spans }
  }

  private only(use: 'counter' | 'time'): Slot | null {
    const [first = null, second] = this.slots.filter(({ meaning }) => meaning[use])
    const faulty = second ?? (first?.inRest ? first : undefined)
    if (faulty) throw new DescriptionError(`${faulty.path}.${use}`, `a frame has one ${use}, outside any repeat.`)
    if (use === 'counter' && first?.form === 'float')
      throw new DescriptionError(`${first.path}.type`, 'a counter is a whole number.')
    return first
  }

  private lengthRule(): FrameLayout['length'] {
    if (!this.length) return null
    const { field, stored, end } = this.length
    const closing = this.spans.slice(this.spans.findLastIndex(({ use }) => use !== 'const' && use !== 'check') + 1)
    const closingBytes = closing.reduce(
      (total, { bytes, use }) => total + (use === 'check' && this.check?.name === 'crc4' ? 0 : bytes),
      0,
    )
    const uncounted = { frame: 0, rest: end, payload: end + closingBytes }[field.counts ?? 'payload']
    return { stored, overhead: uncounted + (field.plus ?? 0), max: field.max ?? Infinity }
  }

  private placed<Item extends { offset: number }>(item: Item): Item {
    if (this.rest && !this.inRest) this.trailing.push(item)
    return item
  }

  /** Takes the next bytes, and gives their offset. */
  private claim(bytes: number, use: FieldSpan['use'], label: string, path: string): number {
    const offset = this.cursor
    if ((this.cursor += bytes) > BOARD_LIMITS.frameBytes)
      throw new DescriptionError(path, `a frame has at most ${BOARD_LIMITS.frameBytes} bytes.`)
    this.spans.push(this.placed({ use, label, path, offset, bytes, inRest: this.inRest }))
    return offset
  }

  private isLittle({ byteOrder }: { byteOrder?: string }): boolean {
    return byteOrder === undefined ? this.little : byteOrder === 'little'
  }

  private number(type: NumberType, offset: number, field: { byteOrder?: string }): StoredNumber {
    const stored = storedNumber(type, offset, this.isLittle(field))
    this.placed(stored.runs[0])
    return stored
  }

  private add(field: Field, path: string, names: Map<string, Slot>, inRepeat: boolean): void {
    if (inRepeat && ('choice' in field || 'check' in field || 'length' in field))
      throw new DescriptionError(path, 'a repeat holds no choice, check or length.')
    if ('const' in field) {
      const bytes = parseHex(field.const)
      const mask = field.mask === undefined ? bytes.map(() => 0xff) : parseHex(field.mask)
      if (mask.length !== bytes.length) throw new DescriptionError(`${path}.mask`, 'it needs a byte for each of const.')
      const offset = this.claim(bytes.length, 'const', field.name ?? 'constant', path)
      bytes.forEach((value, at) => this.fix(offset + at, mask[at], value, path))
    } else if ('skip' in field) {
      const label = field.name ?? 'skipped'
      if (field.skip === 'rest') this.addRest(path, inRepeat, () => this.claim(1, 'skip', label, path))
      else this.claim(field.skip, 'skip', label, path)
    } else if ('length' in field) {
      if (this.length || this.rest) throw new DescriptionError(path, 'a frame has one length, before what it counts.')
      const stored = this.number(field.length, this.claim(bytesOf(field.length), 'length', 'length', path), field)
      this.length = { field, stored, end: this.cursor }
    } else if ('check' in field) this.addCheck(field, path)
    else if ('repeat' in field) this.addRepeat(field, path, inRepeat)
    else if ('bits' in field) this.addBits(field, path, names)
    else if ('type' in field) {
      const offset = this.claim(bytesOf(field.type), 'value', field.name, path)
      this.name(this.number(field.type, offset, field), field, path, names)
    }
  }

  private fix(offset: number, mask: number, value: number, path: string): void {
    if (this.inRest) throw new DescriptionError(path, 'a group that repeats to the end holds no constant. Use skip.')
    if (mask !== 0) this.constants.push(this.placed({ offset, mask, value: value & mask }))
  }

  private name({ runs, form, bits }: StoredNumber, meaning: Meaning, path: string, names: Map<string, Slot>): void {
    const taken = this.namePaths.get(meaning.name) ?? path
    if (taken !== path)
      throw new DescriptionError(
        `${path}.name`,
        `${taken} is named "${meaning.name}" too. For several samples of one signal, use a repeat.`,
      )
    const slot = { runs, form, bits, meaning, scaling: scalingOf(meaning), path, inRest: this.inRest }
    this.namePaths.set(meaning.name, path)
    names.set(meaning.name, slot)
    this.slots.push(slot)
  }

  private addCheck(field: CheckField, path: string): void {
    const { check: name, from = 0 } = field
    if (this.check) throw new DescriptionError(path, 'a frame has one check.')
    const to = this.cursor
    if (from >= to + (this.rest ? 1 : 0) || from > (this.rest?.offset ?? to))
      throw new DescriptionError(
        `${path}.from`,
        `the check is at byte ${to}, so from byte ${from} it covers nothing fixed.`,
      )
    const { bits } = CHECKS[name]
    if (bits === 4) {
      if (to === this.rest?.offset) throw new DescriptionError(path, 'crc4 needs a byte of fixed place before it.')
      const run = this.placed({ offset: to - 1, bytes: 1, little: false, from: 0, width: 4, shift: 0 })
      this.spans.push(this.placed({ use: 'check', label: name, path, offset: to - 1, bytes: 1, inRest: false }))
      this.check = { name, from, to, stored: { runs: [run], form: 'unsigned', bits } }
    } else {
      const offset = this.claim(bits / 8, 'check', name, path)
      this.check = { name, from, to, stored: this.number(`u${bits}` as NumberType, offset, field) }
    }
  }

  private addRepeat({ repeat, fields }: RepeatField, path: string, inRepeat: boolean): void {
    const addOnce = (): void => {
      const names = new Map<string, Slot>()
      fields.forEach((field, index) => this.add(field, `${path}.fields[${index}]`, names, true))
    }
    if (repeat === 'rest') return this.addRest(path, inRepeat, addOnce)
    for (let count = 0; count < repeat; count++) addOnce()
  }

  private addRest(path: string, inRepeat: boolean, addOnce: () => void): void {
    if (this.rest || inRepeat || this.check)
      throw new DescriptionError(path, 'a frame has one "rest", outside any repeat and before the check.')
    const offset = this.cursor
    this.inRest = true
    addOnce()
    this.rest = { offset, stride: this.cursor - offset }
    this.cursor = offset
    this.inRest = false
  }

  private addBits(field: BitsField, fieldPath: string, names: Map<string, Slot>): void {
    const [bytes, little] = [bytesOf(field.type), this.isLittle(field)]
    const label = field.bits.flatMap((bits) => ('name' in bits ? bits.name : [])).join(', ')
    const offset = this.claim(bytes, label ? 'value' : 'const', label || 'constant', fieldPath)
    field.bits.forEach((bits, index) => {
      const { from, width = 1 } = bits
      const path = `${fieldPath}.bits[${index}]`
      if (from + width > 8 * bytes)
        throw new DescriptionError(path, `a ${field.type} has only bits 0 to ${8 * bytes - 1}.`)
      if ('const' in bits) {
        if (bits.const >= 2 ** width) throw new DescriptionError(`${path}.const`, `it does not fit ${width} bits.`)
        const byteOf = (value: number, byte: number): number => ((value << from) >>> (8 * byte)) & 0xff
        for (let byte = 0; byte < bytes; byte++)
          this.fix(
            offset + (little ? byte : bytes - 1 - byte),
            byteOf(2 ** width - 1, byte),
            byteOf(bits.const, byte),
            path,
          )
        return
      }
      const { shift = 0, signed } = bits
      if (shift + width > 32) throw new DescriptionError(`${path}.shift`, 'a value has at most 32 bits.')
      const run = this.placed({ offset, bytes, little, from, width, shift })
      const joined = names.get(bits.name)
      if (!joined)
        return this.name({ runs: [run], form: signed ? 'signed' : 'unsigned', bits: shift + width }, bits, path, names)
      if (
        joined.form === 'float' ||
        joined.runs.some((other) => shift < other.shift + other.width && other.shift < shift + width)
      )
        throw new DescriptionError(`${path}.shift`, `these bits overlap those of "${bits.name}" in ${joined.path}.`)
      joined.runs.push(run)
      joined.bits = Math.max(joined.bits, shift + width)
      joined.meaning = { ...joined.meaning, ...bits }
      joined.scaling = scalingOf(joined.meaning)
      if (signed) joined.form = 'signed'
    })
  }
}

import { toHex } from '../../../util/bytes'
import {
  type Field,
  type FieldName,
  type Part,
  PART_IDS,
  PARTS,
  phaseOptions,
  type RegisterName,
  REGISTERS,
} from './description'

/** All 12 registers, by address. */
export type RegisterValues = readonly number[]
/** By address, with holes for the registers that a dump leaves out. */
export type KnownValues = readonly (number | undefined)[]
export type FieldValues = Partial<Record<FieldName, number>>

const FIELDS = Object.fromEntries(
  REGISTERS.flatMap(({ fields }, address) => fields.map((field) => [field.name, { ...field, address }])),
) as Record<FieldName, Field<FieldName> & { readonly address: number }>

export const addressOf = (name: RegisterName): number => REGISTERS.findIndex((register) => register.name === name)
export const registerOf = (name: FieldName): RegisterName => REGISTERS[FIELDS[name].address].name
export const hexDigits = (byte: number): string => toHex([byte]).toUpperCase()
export const hex = (byte: number): string => `0x${hexDigits(byte)}`

export const partOf = (values: KnownValues): Part | null => PARTS.find((part) => PART_IDS[part] === values[0]) ?? null

export const resetValues = (part: Part): RegisterValues => REGISTERS.map(({ reset }) => reset).with(0, PART_IDS[part])

export const filledFrom = (base: RegisterValues, known: KnownValues): RegisterValues =>
  base.map((value, address) => known[address] ?? value)

/** NaN where the register is not known, so that no comparison with it holds. */
export function fieldOf(values: KnownValues, name: FieldName): number {
  const { address, mask, shift } = FIELDS[name]
  const value = values[address]
  return value === undefined ? NaN : (value & mask) >> shift
}

/** The byte with its fixed bits as a write must have them. */
export function withFixedBits(address: number, value: number): number {
  const { ones, zeros } = REGISTERS[address]
  return (value | ones) & ~zeros
}

/** What is sent to the chip for registers 0x01 to 0x0B. */
export const bytesToWrite = (values: RegisterValues): number[] =>
  values.map((value, address) => withFixedBits(address, value) & ~REGISTERS[address].readOnly).slice(1)

/** Sets a register as far as a write can: read-only bits stay, and fixed bits take their values. */
export function withRegister(values: RegisterValues, address: number, value: number): RegisterValues {
  const { readOnly } = REGISTERS[address]
  return values.with(address, (withFixedBits(address, value) & ~readOnly) | (values[address] & readOnly))
}

export function withFields(values: RegisterValues, changes: FieldValues): RegisterValues {
  return Object.entries(changes).reduce((changed, [name, code]) => {
    const { address, mask, shift } = FIELDS[name as FieldName]
    return withRegister(changed, address, (changed[address] & ~mask) | ((code << shift) & mask))
  }, values)
}

/** The phase codes count in steps twice as large at 64 kHz. */
export function optionsOf(values: KnownValues, name: FieldName): Field['options'] {
  return name === 'RESP_PH' && fieldOf(values, 'RESP_FREQ') === 1 ? phaseOptions(22.5) : FIELDS[name].options
}

export const meaningOf = (values: KnownValues, name: FieldName): string =>
  optionsOf(values, name)[fieldOf(values, name)] ?? 'reserved'

export const bitsOf = (mask: number): number[] => [7, 6, 5, 4, 3, 2, 1, 0].filter((bit) => mask & (1 << bit))

export function bitRange(mask: number): string {
  const bits = bitsOf(mask)
  return bits.length === 1 ? String(bits[0]) : `${bits[0]}:${bits.at(-1)}`
}

/** The registers that are known, taken apart. */
export function describeRegisters(values: KnownValues) {
  return REGISTERS.flatMap(({ name, fields }, address) => {
    const value = values[address]
    if (value === undefined) return []
    const described = fields.map(({ name, title, mask }) => ({
      name,
      title,
      bits: bitRange(mask),
      value: fieldOf(values, name),
      meaning: meaningOf(values, name),
    }))
    return [{ address, name, value, fields: described }]
  })
}

export interface Difference {
  readonly register: RegisterName
  readonly from: number
  readonly to: number
  /** Empty where only fixed bits differ. */
  readonly fields: readonly { readonly name: FieldName; readonly from: string; readonly to: string }[]
}

/** Bits that show a state rather than a setting: the read-only ones, and the levels of GPIO inputs. */
function statusBits(values: RegisterValues, address: number): number {
  return REGISTERS[address].name === 'GPIO' ? (values[address] >> 2) & 3 : REGISTERS[address].readOnly
}

/** The settings that differ. */
export function differences(from: RegisterValues, to: RegisterValues): Difference[] {
  return REGISTERS.flatMap(({ name: register, fields }, address) => {
    const changed = (from[address] ^ to[address]) & ~statusBits(to, address)
    if (changed === 0) return []
    const named = fields
      .filter(({ mask }) => mask & changed)
      .map(({ name }) => ({ name, from: meaningOf(from, name), to: meaningOf(to, name) }))
    return [{ register, from: from[address], to: to[address], fields: named }]
  })
}

export function describeDifference({ from, to, fields }: Difference): string {
  const changes = fields.map((field) => `${field.name} ${field.from} → ${field.to}`)
  return `${hex(from)} → ${hex(to)} (${changes.join(', ') || 'a fixed bit'})`
}

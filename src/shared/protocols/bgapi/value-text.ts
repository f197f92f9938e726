import { toHex } from '../../util/bytes'
import { uuidName } from '../gatt/names'
import { dashedUuid, shortUuid } from '../gatt/profile'
import { hexNumber } from './errors'
import { type ParamType, WIRE_SIZES } from './types'

const reversed = (hex: string): string => (hex.match(/../g) ?? []).reverse().join('')

/** UUIDs travel with their low byte first. */
export const uuidFromWire = (hex: string): string => shortUuid(reversed(hex))
export const uuidToWire = reversed

export function uuidText(uuid: string): string {
  const name = uuidName(uuid)
  return name ? `${dashedUuid(uuid)} (${name})` : dashedUuid(uuid)
}

export const wireUuidText = (bytes: Uint8Array): string => uuidText(uuidFromWire(toHex(bytes)))

const maskOf = (flags: ParamType['flags'] = {}): number =>
  Object.keys(flags).reduce((mask, bit) => mask | Number(bit), 0)

/** Bits that have no name are given as a number. */
export function flagNames(flags: Readonly<Record<number, string>>, value: number): string[] {
  const names = Object.entries(flags).flatMap(([bit, name]) => (value & Number(bit) ? [name] : []))
  const unnamed = value & ~maskOf(flags)
  return unnamed ? [...names, hexNumber(unnamed, 2)] : names
}

/** The name of an enum's value, whatever flags are added to it. */
export const nameOf = ({ names, flags }: ParamType, value: number): string | undefined =>
  names?.[value & ~maskOf(flags)]

/** A number's name, flags or quantity. Null for a plain number. */
export function meaningOf(type: ParamType, value: number): string | null {
  const { names, flags, unit, step = 1 } = type
  if (unit) return `${value * step} ${unit}`
  if (!names) return flags ? flagNames(flags, value).join('+') || 'none' : null
  const name = nameOf(type, value)
  return name === undefined ? null : [name, ...flagNames(flags ?? {}, value & maskOf(flags))].join('+')
}

export const numberText = ({ hex, wire }: ParamType, value: number): string =>
  hex ? hexNumber(value, 2 * WIRE_SIZES[wire]) : String(value)

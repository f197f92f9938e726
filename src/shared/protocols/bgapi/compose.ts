import { parseHex, toHex } from '../../util/bytes'
import { messageOf, UserError } from '../../util/errors'
import { encodeFrame, encodeParam } from './codec'
import type { MessageSpec, ParamSpec } from './messages'
import { brokenRules, valueFault } from './rules'
import { isArray, isHex, type Wire } from './types'

/** A command's parameters as they were typed. */
export type Draft = Readonly<Record<string, string>>

// Values that the module accepts, where 0 is not one. Scanning has the module's own defaults.
const STARTING_VALUES: Draft = {
  conn_interval_min: '24',
  conn_interval_max: '40',
  interval_min: '24',
  interval_max: '40',
  timeout: '400',
  scan_interval: '75',
  scan_window: '50',
  adv_interval_min: '160',
  adv_interval_max: '240',
  adv_channels: '0x07',
  min_interval: '24',
  max_interval: '40',
  interval: '16',
  window: '16',
  scanning_phy: '1',
  initiating_phy: '1',
  max_ce_length: '0xffff',
  start: '0x0001',
  end: '0xffff',
}

function startingValue({ name, type, wire, size }: ParamSpec): string {
  if (wire === 'fixed') return '00'.repeat(size)
  if (type === 'uuid') return '00 28'
  return isArray(wire) || isAddress(wire) ? '' : Object.hasOwn(STARTING_VALUES, name) ? STARTING_VALUES[name] : '0'
}

const isAddress = (wire: Wire): boolean => wire === 'address' || wire === 'mac' || wire === 'ipv4'

function integerIn(text: string, size: number): number | string {
  if (!/^(-?\d+|0x[\da-f]+)$/.test(text)) return NaN
  return size === 8 ? String(BigInt(text)) : Number(text)
}

export const newDraft = (spec: MessageSpec): Draft =>
  Object.fromEntries(spec.params.map((param) => [param.name, startingValue(param)]))

/** Throws a `UserError` if the wire cannot carry the value or the module does not accept it. */
export function readTyped(param: ParamSpec, typed: string): number | string {
  const text = typed.trim().toLowerCase()
  const value = isHex(param.wire) ? toHex(parseHex(text)) : isAddress(param.wire) ? text : integerIn(text, param.size)
  encodeParam(param, value)
  const fault = valueFault(param, value)
  if (fault) throw new UserError(fault)
  return value
}

/** `faults` are rules between the values that the frame breaks; it may be sent all the same, to see what happens. */
export type Composed = { readonly frame: Uint8Array; readonly faults: string[] } | { readonly error: string }

export function compose(spec: MessageSpec, draft: Draft): Composed {
  try {
    const params = Object.fromEntries(spec.params.map((param) => [param.name, readTyped(param, draft[param.name])]))
    return { frame: encodeFrame(spec, params), faults: brokenRules(spec, params) }
  } catch (error) {
    return { error: messageOf(error) }
  }
}

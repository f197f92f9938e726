import { parseHex, toHex } from '../../util/bytes'
import { messageOf, UserError } from '../../util/errors'
import { encodeFrame, encodeParam } from './codec'
import type { MessageSpec, ParamSpec } from './messages'
import { brokenRules, valueFault } from './rules'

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
  start: '0x0001',
  end: '0xffff',
}

function startingValue({ name, type, wire }: ParamSpec): string {
  if (type === 'uuid') return '00 28'
  return STARTING_VALUES[name] ?? (wire === 'bytes' || wire === 'address' ? '' : '0')
}

export const newDraft = (spec: MessageSpec): Draft =>
  Object.fromEntries(spec.params.map((param) => [param.name, startingValue(param)]))

/** Throws a `UserError` if the wire cannot carry the value or the module does not accept it. */
export function readTyped(param: ParamSpec, typed: string): number | string {
  const text = typed.trim().toLowerCase()
  const number = /^(-?\d+|0x[\da-f]+)$/.test(text) ? Number(text) : NaN
  const value = param.wire === 'bytes' ? toHex(parseHex(text)) : param.wire === 'address' ? text : number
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

import { unsignedAt } from './codec'
import type { MessageSpec, Params, ParamSpec } from './messages'
import { TYPES } from './types'
import { nameOf } from './value-text'

/** Why the module would refuse a value that the wire can carry. Null if it is fine. */
export function valueFault(param: ParamSpec, value: number | string): string | null {
  const { name, range, names, open } = param
  if (typeof value === 'string') {
    const count = value.length / 2
    if (param.type === 'uuid' && param.wire !== 'fixed' && count !== 2 && count !== 16)
      return `${name} has ${count} bytes; a UUID has 2 or 16.`
    return range && count > range[1] ? `${name} has ${count} bytes; the most is ${range[1]}.` : null
  }
  if (names && !open && nameOf(param, value) === undefined) return `${name} is ${value}, which names no mode.`
  const outside = range && (value < range[0] || value > range[1])
  return outside ? `${name} is ${value}, outside ${range[0]} to ${range[1]}.` : null
}

export const isLimited = ({ type, range, names, open }: ParamSpec): boolean =>
  type === 'uuid' || range !== undefined || (names !== undefined && !open)

/** A quick look at the frame at `start`, which spares decoding where no value can be at fault. */
export function mayBreakLimit(limited: readonly ParamSpec[], bytes: Uint8Array, start: number): boolean {
  for (const { range, offset, size } of limited) {
    const value = range ? unsignedAt(bytes, start + offset, size) : 0
    if (!range || value < range[0] || value > range[1]) return true
  }
  return false
}

/** The first of each may not exceed the second. */
const ORDERS = [
  ['scan_window', 'scan_interval', 'The scan window is longer than the scan interval.'],
  ['window', 'interval', 'The scan window is longer than the scan interval.'],
  ['adv_interval_min', 'adv_interval_max', 'The minimum advertising interval is above the maximum.'],
  ['interval_min', 'interval_max', 'The minimum advertising interval is above the maximum.'],
] as const

const ordersOf = (spec: MessageSpec) =>
  hasConnectionParameters(spec) ? [] : ORDERS.filter(([name]) => spec.params.some((param) => param.name === name))

/** Whether there are rules between its values. */
export const hasJointRules = (spec: MessageSpec): boolean => hasConnectionParameters(spec) || ordersOf(spec).length > 0

const valuesOf = (spec: MessageSpec, params: Params, type: ParamSpec['type']): number[] =>
  spec.params.filter((param) => param.type === type).map(({ name }) => Number(params[name]))

export const hasConnectionParameters = (spec: MessageSpec): boolean =>
  spec.params.some(({ type }) => type === 'timeout')

function connectionFaults(spec: MessageSpec, params: Params): string[] {
  const [shortest, longest = shortest] = valuesOf(spec, params, 'interval')
  const faults = shortest > longest ? [`The minimum interval (${shortest}) is above the maximum (${longest}).`] : []
  const latency = Number(params.latency)
  const intervalMs = longest * TYPES.interval.step
  const timeoutMs = Number(params.timeout) * TYPES.timeout.step
  const neededMs = 2 * (1 + latency) * intervalMs
  if (timeoutMs > neededMs) return faults
  return [
    ...faults,
    `The supervision timeout of ${timeoutMs} ms must exceed 2 × (1 + latency ${latency}) × interval ${intervalMs} ms = ${neededMs} ms. Raise the timeout or lower the latency.`,
  ]
}

/** Each rule that the parameters break, as a sentence. */
export function brokenRules(spec: MessageSpec, params: Params): string[] {
  const faults = spec.params.flatMap((param) => valueFault(param, params[param.name]) ?? [])
  if (hasConnectionParameters(spec)) faults.push(...connectionFaults(spec, params))
  for (const [lesser, greater, fault] of ordersOf(spec)) if (params[lesser] > params[greater]) faults.push(fault)
  return faults
}

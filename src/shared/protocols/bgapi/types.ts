import { ERROR_NAMES, namesByCode } from './errors'
import { STATUS_NAMES } from './silabs/status'

/**
 * Bytes on the wire. `bytes` and `longBytes` are a count and then that many; only the count is fixed. `fixed` has its
 * size after the type, as in `key:fixed:16`.
 */
// prettier-ignore
export const WIRE_SIZES = {
  u8: 1, i8: 1, u16: 2, i16: 2, u32: 4, i32: 4, u64: 8, i64: 8,
  address: 6, mac: 6, ipv4: 4, bytes: 1, longBytes: 2, fixed: 0,
} as const
export type Wire = keyof typeof WIRE_SIZES

export const isArray = (wire: Wire): boolean => wire === 'bytes' || wire === 'longBytes'
/** Its value is hex, in wire order. */
export const isHex = (wire: Wire): boolean => isArray(wire) || wire === 'fixed'

/** How a parameter travels, and what its value means. */
export interface ParamType {
  readonly wire: Wire
  /** The type whose meaning it has, with another form or other limits. */
  readonly like?: 'error' | 'uuid' | 'advert'
  readonly hex?: boolean
  /** All the values that it may take; with `open`, just those that are special. */
  readonly names?: Readonly<Record<number, string>>
  readonly open?: boolean
  /** By mask. Beside `names`, the bits that may be added to a named value. */
  readonly flags?: Readonly<Record<number, string>>
  readonly unit?: string
  /** Units for each count. */
  readonly step?: number
  /** The values, or for an array the lengths, that the module accepts. */
  readonly range?: readonly [low: number, high: number]
}

const named = (...names: string[]) => ({ wire: 'u8', names: { ...names } }) as const
const bits = (...names: string[]) =>
  ({ wire: 'u8', flags: Object.fromEntries(names.map((name, bit) => [1 << bit, name])) }) as const

// The Bluetooth specification's, as far as a module reports them.
export const ATT_OPCODE = {
  read_by_type_request: 0x08,
  read_by_type_response: 0x09,
  read_request: 0x0a,
  read_response: 0x0b,
  read_blob_request: 0x0c,
  read_blob_response: 0x0d,
  read_multiple_request: 0x0e,
  read_multiple_response: 0x0f,
  write_request: 0x12,
  write_response: 0x13,
  prepare_write_request: 0x16,
  prepare_write_response: 0x17,
  execute_write_request: 0x18,
  execute_write_response: 0x19,
  handle_value_notification: 0x1b,
  handle_value_indication: 0x1d,
  write_command: 0x52,
} as const

export const TYPES = {
  u8: { wire: 'u8' },
  u16: { wire: 'u16' },
  i16: { wire: 'i16' },
  u32: { wire: 'u32' },
  i8: { wire: 'i8' },
  i32: { wire: 'i32' },
  u64: { wire: 'u64' },
  i64: { wire: 'i64' },
  mac: { wire: 'mac' },
  ipv4: { wire: 'ipv4' },
  longBytes: { wire: 'longBytes' },
  fixed: { wire: 'fixed' },
  fixedUuid: { wire: 'fixed', like: 'uuid' },
  longAdvert: { wire: 'bytes', like: 'advert' },
  status: { wire: 'u16', like: 'error', hex: true, names: STATUS_NAMES, open: true },
  opcode: { wire: 'u8', hex: true, names: namesByCode(ATT_OPCODE), open: true },
  hex8: { wire: 'u8', hex: true },
  hex16: { wire: 'u16', hex: true },
  hex32: { wire: 'u32', hex: true },
  address: { wire: 'address' },
  bytes: { wire: 'bytes' },
  uuid: { wire: 'bytes' },
  advert: { wire: 'bytes', range: [0, 31] },
  value20: { wire: 'bytes', range: [0, 20] },
  handle: { wire: 'u16', hex: true },
  error: { wire: 'u16', hex: true, names: ERROR_NAMES, open: true },
  dbm: { wire: 'i8', unit: 'dBm' },
  ms: { wire: 'u16', unit: 'ms' },
  interval: { wire: 'u16', unit: 'ms', step: 1.25, range: [6, 3200] },
  timeout: { wire: 'u16', unit: 'ms', step: 10, range: [10, 3200] },
  latency: { wire: 'u16', unit: 'intervals', range: [0, 500] },
  scanTime: { wire: 'u16', unit: 'ms', step: 0.625, range: [4, 0x4000] },
  advTime: { wire: 'u16', unit: 'ms', step: 0.625 },
  bond: { wire: 'u8', names: { 255: 'none' }, open: true },
  recipient: { wire: 'u8', names: { 255: 'all subscribers' }, open: true },
  discoverable: {
    ...named('non_discoverable', 'limited', 'general', 'broadcast', 'user_data'),
    flags: { 0x80: 'enhanced_broadcasting' },
  },
  connectable: named('non_connectable', 'directed', 'undirected', 'scannable_non_connectable'),
  scanMode: named('limited', 'generic', 'observation'),
  packetType: named(
    'connectable_advert',
    'directed_advert',
    'non_connectable_advert',
    'scan_request',
    'scan_response',
    'connect_request',
    'discoverable_advert',
  ),
  addressType: named('public', 'random'),
  valueType: named('read', 'notify', 'indicate', 'read_by_type', 'read_blob', 'indicate_rsp_req'),
  writeReason: named('write_request', 'write_command', 'write_request_user'),
  advPolicy: named('all', 'whitelist_scan', 'whitelist_connect', 'whitelist_all'),
  scanPolicy: named('all', 'whitelist'),
  io: named('display_only', 'display_yes_no', 'keyboard_only', 'no_input_output', 'keyboard_display'),
  endpoint: named('api', 'test', 'script', 'usb', 'uart0', 'uart1'),
  linkFlags: bits('connected', 'encrypted', 'completed', 'parameters_change'),
  subscription: bits('notify', 'indicate'),
  keys: bits('ltk', 'addr_public', 'addr_static', 'irk', 'edivrand', 'csrk', 'masterid'),
  properties: bits('broadcast', 'read', 'write_without_response', 'write', 'notify', 'indicate'),
} as const satisfies Record<string, ParamType>
export type TypeName = keyof typeof TYPES

export const LINK_FLAG = { connected: 1, encrypted: 2, completed: 4, parametersChange: 8 } as const
export const VALUE_TYPE = { read: 0, notify: 1, indicate: 2, byType: 3, blob: 4, indicateAndConfirm: 5 } as const
export const NO_BOND = 0xff

export const isNotification = (type: number): boolean =>
  type === VALUE_TYPE.notify || type === VALUE_TYPE.indicate || type === VALUE_TYPE.indicateAndConfirm

/** Whether a value from a peer was notified or indicated, by Silicon Labs' ATT opcode or by Bluegiga's value type. */
export const isNotified = (kind: number | undefined, isOpcode: boolean): boolean =>
  isOpcode
    ? kind === ATT_OPCODE.handle_value_notification || kind === ATT_OPCODE.handle_value_indication
    : isNotification(kind ?? -1)

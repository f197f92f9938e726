// What the messages of Silicon Labs' stacks tell of a module. A user's file names their fields, so any may be missing.
import type { Handles } from '../handles'
import type { Params, Said } from '../messages'
import { AFTER_RESET, type ModuleState, versionOf } from '../module-state'
import { uuidFromWire } from '../value-text'

const ACTIVITIES: Readonly<Record<string, ModuleState['activity'] | undefined>> = {
  advertiser_start: 'advertising',
  legacy_advertiser_start: 'advertising',
  extended_advertiser_start: 'advertising',
  scanner_start: 'scanning',
  connection_open: 'connecting',
}
const ENDS: Readonly<Record<string, ModuleState['activity'] | undefined>> = {
  advertiser_stop: 'advertising',
  advertiser_timeout: 'advertising',
  scanner_stop: 'scanning',
}

const has = (params: Params, ...names: string[]): boolean => names.every((name) => name in params)
const tellsVersion = (name: string): boolean => name === 'system_boot' || name === 'system_get_version'

/** The stack's version, if the message gives it. */
export const stackVersionIn = ({ name, params }: Said): string | null =>
  tellsVersion(name) && has(params, 'major', 'minor', 'patch')
    ? `${params.major}.${params.minor}.${params.patch}`
    : null

function withConnection(state: ModuleState, { name, params }: Said): ModuleState {
  const connection = Number(params.connection)
  const known = state.connections.find((link) => link.connection === connection)
  const others = state.connections.filter((link) => link !== known)
  if (name === 'connection_closed') return { ...state, connections: others }
  if (name === 'connection_opened' && has(params, 'address')) {
    const opened = {
      connection,
      address: String(params.address),
      encrypted: false,
      interval: 0,
      latency: 0,
      timeout: 0,
    }
    return { ...state, activity: state.activity === 'scanning' ? 'scanning' : 'idle', connections: [...others, opened] }
  }
  if (name !== 'connection_parameters' || !has(params, 'interval', 'latency', 'timeout')) return state
  const [interval, latency, timeout] = [params.interval, params.latency, params.timeout].map(Number)
  const encrypted = Number(params.security_mode) > 0
  const address = known?.address ?? 'address not seen'
  return { ...state, connections: [...others, { connection, address, encrypted, interval, latency, timeout }] }
}

/** The state after an event, a response that reports no failure, or a command that the module accepted. */
export function afterSilabs(state: ModuleState, said: Said): ModuleState {
  const { kind, name, params } = said
  if (name === 'system_boot' || name === 'system_reset' || name === 'system_reboot')
    state = { ...state, ...AFTER_RESET }
  if (stackVersionIn(said) && has(params, 'build')) return { ...state, version: versionOf(params) }
  if (name === 'system_get_identity_address' && has(params, 'address'))
    return { ...state, address: String(params.address) }
  if (name === 'advertiser_set_timing' && has(params, 'interval_min', 'interval_max'))
    return { ...state, advertisingInterval: [Number(params.interval_min), Number(params.interval_max)] }
  const activity = ACTIVITIES[name] ?? (ENDS[name] && ENDS[name] === (state.activity ?? ENDS[name]) ? 'idle' : null)
  if (activity) return { ...state, activity }
  return kind === 'event' && has(params, 'connection') ? withConnection(state, said) : state
}

/** `asked` is the command that a response answers. */
export function learnSilabsHandles(handles: Handles, { kind, name, params }: Said, asked: Params | undefined): void {
  const learn = (owner: number | null, handle: unknown, uuid: unknown): void => {
    if (typeof handle === 'number' && typeof uuid === 'string' && uuid) handles.learn(owner, handle, uuidFromWire(uuid))
  }
  const connection = Number(params.connection)
  if (kind === 'response' && name === 'gatt_server_read_attribute_type') learn(null, asked?.attribute, params.type)
  if (kind === 'response' && name === 'gatt_server_find_attribute') learn(null, params.attribute, asked?.type)
  if (kind !== 'event' || !has(params, 'connection')) return
  if (name === 'connection_opened') handles.meet(connection, String(params.address))
  // A service's number is opaque: the manual promises nothing about which handles it holds.
  if (name === 'gatt_characteristic') learn(connection, params.characteristic, params.uuid)
  if (name === 'gatt_descriptor') learn(connection, params.descriptor, params.uuid)
}

import { z } from 'zod'
import { stateKey } from '../decoder'
import type { MessageCount } from './counts'
import type { Command, Event, Message, Params } from './messages'
import { LINK_FLAG, TYPES } from './types'

const MAX_CONNECTIONS = 256

const connection = z.object({
  connection: z.int(),
  address: z.string(),
  encrypted: z.boolean(),
  /** In the wire's units, as are `timeout` and `advertisingInterval`. 0 until it is seen. */
  interval: z.int(),
  latency: z.int(),
  timeout: z.int(),
})

/** What the traffic has shown of the module. Null is not known. It is stored in recordings. */
export const moduleStateSchema = z.object({
  generation: z.enum(['bluegiga', 'silabs']).nullable().default(null),
  wrapper: z.enum(['plain', 'crc']).nullable().default(null),
  version: z.string().nullable(),
  address: z.string().nullable(),
  packetMode: z.boolean().nullable(),
  activity: z.enum(['idle', 'advertising', 'scanning', 'connecting']).nullable(),
  advertisingInterval: z.tuple([z.int(), z.int()]).nullable(),
  connections: z.array(connection).max(MAX_CONNECTIONS),
})
export type ModuleState = z.infer<typeof moduleStateSchema>

export const moduleState = stateKey<ModuleState>('bgapi.module')

export const UNKNOWN_MODULE: ModuleState = {
  generation: null,
  wrapper: null,
  version: null,
  address: null,
  packetMode: null,
  activity: null,
  advertisingInterval: null,
  connections: [],
}

export const AFTER_RESET = {
  activity: 'idle',
  advertisingInterval: null,
  connections: [],
} satisfies Partial<ModuleState>

/** What the module is doing, in words. */
export function activityText(
  { activity, connections, advertisingInterval }: ModuleState,
  messages: readonly MessageCount[],
): string {
  const [min, max] = (advertisingInterval ?? []).map((count) => count * TYPES.advTime.step)
  const doing = activity === 'advertising' && advertisingInterval ? `advertising every ${min} to ${max} ms` : activity
  if (connections.length > 0) return doing && doing !== 'idle' ? `connected, ${doing}` : 'connected'
  const isHeard = messages.some(({ response, event }) => response + event > 0)
  return doing ?? (isHeard ? 'heard, state unknown' : 'not heard yet')
}

export const versionOf = ({ major, minor, patch, build }: Params): string => `${major}.${minor}.${patch} build ${build}`

function withMode(state: ModuleState, { discover, connect }: Record<'discover' | 'connect', number>): ModuleState {
  if (discover !== 0 || connect !== 0) return { ...state, activity: 'advertising' }
  return state.activity === 'scanning' || state.activity === 'connecting' ? state : { ...state, activity: 'idle' }
}

function afterEvent(state: ModuleState, event: Event): ModuleState {
  const others = (handle: number) => state.connections.filter(({ connection }) => connection !== handle)
  switch (event.name) {
    case 'system_boot':
      return { ...state, ...AFTER_RESET, version: versionOf(event.params) }
    case 'gap_mode_changed':
      return withMode(state, event.params)
    case 'connection_disconnected':
      return { ...state, connections: others(event.params.connection) }
    case 'connection_status': {
      const { connection, flags, address, conn_interval: interval, latency, timeout } = event.params
      if (!(flags & LINK_FLAG.connected)) return { ...state, connections: others(connection) }
      const entry = { connection, address, encrypted: (flags & LINK_FLAG.encrypted) !== 0, interval, latency, timeout }
      const activity = flags & LINK_FLAG.completed ? 'idle' : state.activity
      return { ...state, activity, connections: [...others(connection), entry] }
    }
    default:
      return state
  }
}

/** The state after a command that the module accepted. */
export function afterCommand(state: ModuleState, command: Command): ModuleState {
  if (command.name === 'gap_set_mode') return withMode(state, command.params)
  if (command.name === 'gap_set_adv_parameters')
    return { ...state, advertisingInterval: [command.params.adv_interval_min, command.params.adv_interval_max] }
  return command.name === 'system_reset' ? { ...state, ...AFTER_RESET } : afterSuccess(state, command.name)
}

function afterSuccess(state: ModuleState, name: string): ModuleState {
  if (name === 'gap_discover') return { ...state, activity: 'scanning' }
  if (name === 'gap_connect_direct' || name === 'gap_connect_selective') return { ...state, activity: 'connecting' }
  return name === 'gap_end_procedure' ? { ...state, activity: 'idle' } : state
}

/** The state after an event, or a response that reports no failure. It is the same object if nothing changed. */
export function afterAnswer(state: ModuleState, message: Message): ModuleState {
  if (message.kind === 'event') return afterEvent(state, message)
  if (message.kind === 'command') return state
  if (message.name === 'system_get_info') return { ...state, version: versionOf(message.params) }
  if (message.name === 'system_address_get') return { ...state, address: message.params.address }
  return afterSuccess(state, message.name)
}

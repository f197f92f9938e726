import type { EventOf } from '../../model/event'
import { plural } from '../../util/format'
import { likelyCause } from './causes'
import { neededBytes, readFields } from './codec'
import { type CodeNames, errorInWords, errorName } from './errors'
import type { BgapiFrame } from './framer'
import { HEADER_BYTES, MAX_PAYLOAD, type MessageSpec, type Params, type ParamSpec } from './messages'
import type { Role } from './roles'
import { brokenRules, hasConnectionParameters } from './rules'

export const FINDING_TITLES = {
  'failed-result': 'Failed result',
  'missing-response': 'Missing response',
  'early-command': 'Command sent too early',
  'wrong-prefix': 'Wrong length prefix',
  'unexpected-reboot': 'Unexpected reboot',
  'connection-parameters': 'Bad connection parameters',
  'bad-parameter': 'Bad parameter',
  'protocol-error': 'Command dropped',
  'connection-lost': 'Connection lost',
  'payload-length': 'Payload of another length',
  'swapped-wires': 'Swapped wires',
  payload: 'Notification does not fit',
  'wier-stream': 'WiER stream',
} as const
export type FindingCode = keyof typeof FINDING_TITLES

/** Something wrong in a conversation whose bytes could be read. */
export interface Finding {
  readonly code: FindingCode
  readonly message: string
  /** Set where a working system does this too. */
  readonly mild?: boolean
  readonly exchange?: number
  readonly error?: string
}

export type FindingEvent = EventOf<'finding', Omit<Finding, 'mild'> & { cause?: string }>

export function findingEvent({ code, message, mild, exchange, error }: Finding, time: number): FindingEvent {
  return {
    type: 'finding',
    time,
    name: FINDING_TITLES[code],
    summary: message,
    severity: mild ? 'warning' : 'error',
    fields: { code, message, error, cause: likelyCause(error), exchange },
  }
}

// Failures that hosts provoke on purpose, to reach a known state or the end of a discovery.
const ROUTINE_FAILURES: Readonly<Record<string, readonly [error: string, why: string] | undefined>> = {
  connection_disconnect: ['not_connected', 'There was no connection to close'],
  gap_end_procedure: ['device_in_wrong_state', 'There was no procedure to end'],
  scanner_stop: ['invalid_state', 'There was no scan to stop'],
  attclient_procedure_completed: ['attribute_not_found', 'The range holds nothing more of the kind'],
  gatt_procedure_completed: ['attribute_not_found', 'The range holds nothing more of the kind'],
}
const DELIBERATE_ENDS: readonly string[] = [
  'success',
  'remote_user_terminated_connection',
  'connection_terminated_by_local_host',
]

/** A connection that was closed on purpose is no error. */
export const isDeliberateEnd = (code: number, names: CodeNames | undefined): boolean =>
  DELIBERATE_ENDS.includes(errorName(code, names))

export function failureFinding(
  { name, role, error: param }: { name: string; role: Role | null; error: ParamSpec | null },
  code: number,
): Finding {
  const [cause, error] = [errorInWords(code, param?.names), errorName(code, param?.names)]
  if (role === 'closed')
    return { code: 'connection-lost', error, message: `The connection ended without either side closing it: ${cause}.` }
  if (name === 'system_error' && !error.includes('command'))
    return { code: 'failed-result', error, message: `The module reports an error of its own: ${cause}.` }
  if (role === 'dropped')
    return { code: 'protocol-error', error, message: `The module dropped a bad or unfinished command: ${cause}.` }
  const [routine, why] = ROUTINE_FAILURES[name] ?? []
  const what = name.endsWith('_procedure_completed') ? 'The GATT procedure' : name
  const mild = error === routine
  const message = `${what} failed: ${cause}.${mild ? ` ${why}, which is often harmless.` : ''}`
  return { code: 'failed-result', error, mild, message }
}

export function misfitFinding(spec: MessageSpec, frame: Uint8Array): Finding {
  const [payload, needed] = [frame.length - HEADER_BYTES, neededBytes(spec, frame, 0, frame.length)]
  const lacking = spec.params.slice(readFields(spec, frame).length).map(({ name }) => name)
  const outcome =
    payload > needed
      ? `It is ${plural(payload - needed, 'byte')} too long`
      : `It is ${plural(needed - payload, 'byte')} short${lacking.length > 0 ? `, and lacks ${lacking.join(', ')}` : ''}`
  const message = `${spec.name} has a payload of ${plural(payload, 'byte')}, but its parameters take ${needed}. ${outcome}. The API file may be of another version, or the sender miscounts. Further ones like it are marked, but not listed.`
  return { code: 'payload-length', mild: true, message }
}

export function parameterFinding(spec: MessageSpec, params: Params): Finding | null {
  const { kind, name } = spec
  const aboutConnection = hasConnectionParameters(spec)
  // The status of an idle connection is all zeros.
  const isIdleStatus = name === 'connection_status' && params.flags === 0
  if ((kind !== 'command' && !aboutConnection) || isIdleStatus) return null
  const faults = brokenRules(spec, params)
  if (faults.length === 0) return null
  return { code: aboutConnection ? 'connection-parameters' : 'bad-parameter', message: `${name}: ${faults.join(' ')}` }
}

export function prefixFinding({ prefix, length }: BgapiFrame, name: string): Finding | null {
  if (prefix === null || prefix === length) return null
  const sent = prefix === 'missing' ? 'has no length prefix' : `has a length prefix of ${prefix}`
  const rule = `${HEADER_BYTES} for the header and ${length - HEADER_BYTES} for the payload`
  return { code: 'wrong-prefix', message: `${name} ${sent}. Packet mode needs ${length}: ${rule}.` }
}

export function sizeFinding({ length }: BgapiFrame, name: string): Finding | null {
  const payload = length - HEADER_BYTES
  if (payload <= MAX_PAYLOAD) return null
  return { code: 'bad-parameter', message: `${name} has ${payload} bytes of payload; the module takes ${MAX_PAYLOAD}.` }
}

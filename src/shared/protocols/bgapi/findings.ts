import type { EventOf } from '../../model/event'
import { likelyCause } from './causes'
import { payloadLength } from './codec'
import { ERROR, errorInWords, errorName } from './errors'
import type { BgapiFrame } from './framer'
import { HEADER_BYTES, MAX_PAYLOAD, type Message, type MessageSpec, type Params } from './messages'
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
const ROUTINE_FAILURES: Readonly<Record<string, readonly [code: number, why: string] | undefined>> = {
  connection_disconnect: [ERROR.not_connected, 'There was no connection to close'],
  gap_end_procedure: [ERROR.device_in_wrong_state, 'There was no procedure to end'],
  attclient_procedure_completed: [ERROR.attribute_not_found, 'The range holds nothing more of the kind'],
}
const DELIBERATE_ENDS: readonly number[] = [
  ERROR.success,
  ERROR.remote_user_terminated_connection,
  ERROR.connection_terminated_by_local_host,
]

/** The error code that a message reports, or 0. A connection that was closed on purpose is no error. */
export function failureOf({ name, params }: Message, spec: MessageSpec): number {
  const param = spec.params.find(({ type }) => type === 'error')
  const code = param ? Number((params as Params)[param.name]) : 0
  return name === 'connection_disconnected' && DELIBERATE_ENDS.includes(code) ? 0 : code
}

export function failureFinding({ name }: Message, code: number): Finding {
  const [cause, error] = [errorInWords(code), errorName(code)]
  if (name === 'connection_disconnected')
    return { code: 'connection-lost', error, message: `The connection ended without either side closing it: ${cause}.` }
  if (name === 'system_protocol_error')
    return { code: 'protocol-error', error, message: `The module dropped a bad or unfinished command: ${cause}.` }
  const [routine, why] = ROUTINE_FAILURES[name] ?? []
  const what = name === 'attclient_procedure_completed' ? 'The GATT procedure' : name
  const mild = code === routine
  const message = `${what} failed: ${cause}.${mild ? ` ${why}, which is often harmless.` : ''}`
  return { code: 'failed-result', error, mild, message }
}

export function parameterFinding({ kind, name, params }: Message, spec: MessageSpec): Finding | null {
  const aboutConnection = hasConnectionParameters(spec)
  // The status of an idle connection is all zeros.
  const isIdleStatus = name === 'connection_status' && params.flags === 0
  if ((kind !== 'command' && !aboutConnection) || isIdleStatus) return null
  const faults = brokenRules(spec, params)
  if (faults.length === 0) return null
  return { code: aboutConnection ? 'connection-parameters' : 'bad-parameter', message: `${name}: ${faults.join(' ')}` }
}

export function prefixFinding({ prefix, bytes }: BgapiFrame, name: string): Finding | null {
  if (prefix === null || prefix === bytes.length) return null
  const sent = prefix === 'missing' ? 'has no length prefix' : `has a length prefix of ${prefix}`
  const rule = `${HEADER_BYTES} for the header and ${payloadLength(bytes)} for the payload`
  return { code: 'wrong-prefix', message: `${name} ${sent}. Packet mode needs ${bytes.length}: ${rule}.` }
}

export function sizeFinding({ bytes }: BgapiFrame, name: string): Finding | null {
  const payload = bytes.length - HEADER_BYTES
  if (payload <= MAX_PAYLOAD) return null
  return { code: 'bad-parameter', message: `${name} has ${payload} bytes of payload; the module takes ${MAX_PAYLOAD}.` }
}

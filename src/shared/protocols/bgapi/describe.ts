import type { EventPart, StoredEvent } from '../../model/event'
import { definePacked, type PackedEvent } from '../../model/packed-event'
import { parseHex, printable, toHex } from '../../util/bytes'
import { formatDuration } from '../../util/format'
import { uuidName } from '../gatt/names'
import { decodeConfig, describeConfig, lacksGain } from '../wier/config'
import { CONTACT_LOST_BIT, COUNTER_MASK, PACKET_BYTES, RESP_OFFSET, STATUS_OFFSET, statusOf } from '../wier/packet'
import { WIER } from '../wier/profile'
import { advertFields, advertFieldText, advertFieldTitle } from './advert'
import { likelyCause } from './causes'
import { decodeMessage, kindOf, payloadLength } from './codec'
import type { FrameEvent, FrameFacts } from './events'
import { readHeader, WAIT } from './header'
import { CLASSES, HEADER_BYTES, type MessageSpec, type Params, type ParamSpec, specNamed } from './messages'
import { WIRE_SIZES } from './types'
import { meaningOf, numberText, uuidFromWire, uuidText } from './value-text'

function advertSummary(hex: string): string {
  const fields = advertFields(parseHex(hex)).map((field) => `${advertFieldTitle(field)}: ${advertFieldText(field)}`)
  return `[${fields.join('; ')}]`
}

function briefValue(param: ParamSpec, value: number | string, uuid: string | undefined): string {
  if (typeof value === 'string') {
    if (param.type === 'uuid') return uuidText(uuidFromWire(value))
    return param.type === 'advert' ? advertSummary(value) : value || '(empty)'
  }
  const name = param.type === 'handle' && uuid ? uuidName(uuid) : undefined
  return name ? `${numberText(param, value)} (${name})` : (meaningOf(param, value) ?? numberText(param, value))
}

/** One line for the table. `uuid` is that of the attribute which the message is about. */
function summarise(spec: MessageSpec, params: Params, uuid?: string): string {
  return spec.params.map((param) => `${param.name}=${briefValue(param, params[param.name], uuid)}`).join(', ')
}

function unpack({ bytes, kept: { kind, name, prefix } }: PackedEvent<'bgapi', FrameFacts>) {
  const frame = prefix === undefined ? bytes : bytes.subarray(1)
  const spec = specNamed(kind, name)
  const params: Params = spec
    ? decodeMessage(spec, frame).params
    : { class: frame[2], id: frame[3], payload: toHex(frame.subarray(HEADER_BYTES)) }
  return { frame, spec, params }
}

export const packFrame = definePacked<FrameEvent, FrameFacts>('bgapi', {
  summary(event) {
    const { frame, spec, params } = unpack(event)
    const text = spec
      ? summarise(spec, params, event.kept.attribute)
      : `class ${frame[2]}, id ${frame[3]}, payload ${toHex(frame.subarray(HEADER_BYTES), ' ') || 'empty'}`
    return event.latencyMs === undefined ? text : `${text}${text && ' '}after ${formatDuration(event.latencyMs / 1000)}`
  },
  fields(event) {
    const { kind, name, class: className, prefix, handle, attribute, error } = event.kept
    const { params } = unpack(event)
    const latencyMs = kind === 'response' ? (event.latencyMs ?? null) : undefined
    return {
      kind,
      name,
      class: className,
      params,
      prefix,
      handle,
      attribute,
      error,
      cause: likelyCause(error),
      exchange: event.exchange,
      latencyMs,
    }
  },
})

function fullValue(param: ParamSpec, value: number | string, uuid: string | undefined): string {
  if (typeof value === 'string')
    return param.type === 'advert' ? `${value.length / 2} bytes` : briefValue(param, value, uuid)
  const meaning = param.type === 'handle' && uuid ? uuidText(uuid) : meaningOf(param, value)
  if (param.unit && !param.step) return meaning ?? ''
  return meaning ? `${numberText(param, value)}: ${meaning}` : numberText(param, value)
}

/** Spans count from the start of the array's content. */
function contentParts(param: ParamSpec, content: Uint8Array, uuid: string | undefined): EventPart[] {
  const part = (label: string, value: string, start = 0, end = content.length) => ({ label, value, start, end })
  if (param.type === 'advert')
    return advertFields(content).map((field) =>
      part(advertFieldTitle(field), advertFieldText(field), field.start, field.end),
    )
  if (uuid === WIER.samples && content.length === PACKET_BYTES) {
    const status = statusOf(content)
    const counter = `${status & COUNTER_MASK}${status & CONTACT_LOST_BIT ? ', contact lost' : ''}`
    const codes = (start: number): string =>
      toHex(content.subarray(start, start + RESP_OFFSET)).replace(/.{6}\B/g, '$& ')
    return [
      part('ECG', codes(0), 0, RESP_OFFSET),
      part('respiration', codes(RESP_OFFSET), RESP_OFFSET, STATUS_OFFSET),
      part('packet counter', counter, STATUS_OFFSET),
    ]
  }
  if (uuid === WIER.config && content.length === 1) {
    const doubt = lacksGain(content[0]) ? ' (code 7 is no gain: 6 is assumed)' : ''
    return [part('configuration', describeConfig(decodeConfig(content[0])) + doubt)]
  }
  const isText = param.type !== 'uuid' && content.length > 2 && content.every((byte) => byte >= 0x20 && byte < 0x7f)
  return isText ? [part('as text', printable(content))] : []
}

const shifted = (part: EventPart, by: number): EventPart => ({ ...part, start: part.start + by, end: part.end + by })

function paramParts(spec: MessageSpec, frame: Uint8Array, uuid: string | undefined): EventPart[] {
  const params: Params = decodeMessage(spec, frame).params
  return spec.params.flatMap((param) => {
    const { name: label, offset: start, wire } = param
    const value = fullValue(param, params[label], uuid)
    if (wire !== 'bytes') return [{ label, value, start, end: start + WIRE_SIZES[wire] }]
    const inner = contentParts(param, frame.subarray(start + 1), uuid)
    return [
      { label, value, start, end: frame.length },
      ...inner.map((part) => ({ ...shifted(part, start + 1), depth: 1 })),
    ]
  })
}

/** The fields of a `bgapi` event, each with its bytes. */
export function explainFrame({ type, bytes, fields, direction = 'rx' }: StoredEvent): EventPart[] {
  if (type !== 'bgapi' || !bytes) return []
  const lead = fields.prefix === undefined ? 0 : 1
  const frame = bytes.subarray(lead)
  const header = readHeader(frame, 0, direction)
  const spec = header === WAIT ? null : header?.spec
  const byteField = (label: string, value: string, start: number) => ({ label, value, start, end: start + 1 })
  const parts = [
    byteField('kind', kindOf(frame[0], direction), 0),
    byteField('payload length', String(payloadLength(frame)), 1),
    byteField('class', `${frame[2]}: ${CLASSES.at(frame[2]) ?? 'unknown'}`, 2),
    byteField('id', `${frame[3]}: ${spec?.name ?? 'unknown'}`, 3),
    ...(spec
      ? paramParts(spec, frame, fields.attribute)
      : [
          { label: 'payload', value: toHex(frame.subarray(HEADER_BYTES), ' '), start: HEADER_BYTES, end: frame.length },
        ]),
  ]
  const prefix = `${bytes[0]}${bytes[0] === frame.length ? '' : `, should be ${frame.length}`}`
  return [...(lead ? [byteField('length prefix', prefix, 0)] : []), ...parts.map((part) => shifted(part, lead))]
}

import type { EventPart, StoredEvent } from '../../model/event'
import { definePacked } from '../../model/packed-event'
import { textOf } from '../../model/text-layout'
import { printable, toHex } from '../../util/bytes'
import { decodeConfig, describeConfig, lacksGain } from '../wier/config'
import { CONTACT_LOST_BIT, COUNTER_MASK, PACKET_BYTES, RESP_OFFSET, STATUS_OFFSET, statusOf } from '../wier/packet'
import { WIER } from '../wier/profile'
import { advertFields, advertFieldText, advertFieldTitle } from './advert'
import { likelyCause } from './causes'
import { decodeParams, payloadLength, readFields } from './codec'
import type { FrameEvent, FrameFacts } from './events'
import { extraStart, frameIn, frameLayout, layoutFor, leadOf } from './frame-layout'
import { HEADER_BYTES, type Layout, type Params, type ParamSpec } from './messages'
import { WRAPPER_BYTES } from './silabs/wrapper'
import { isArray } from './types'
import { meaningOf, numberText, uuidFromWire, uuidText } from './value-text'

function rawParams(frame: Uint8Array, name: string): Params {
  // Encryption may cover the class and the id.
  if (name === 'encrypted') return { payload: toHex(frame.subarray(2)) }
  return { class: frame[2], id: frame[3], payload: toHex(frame.subarray(HEADER_BYTES)) }
}

export const packFrame = definePacked<FrameEvent, FrameFacts>('bgapi', {
  summary: (event) => textOf(frameLayout(event).summary, event.bytes, event.latencyMs),
  layout: frameLayout,
  fields({ bytes, kept, exchange, latencyMs }) {
    const { kind, name, class: className, prefix, handle, attribute, error, wrapper, misfit, layout: stated } = kept
    const [frame, layout] = [frameIn(bytes, kept), layoutFor(kept)]
    return {
      kind,
      name,
      class: className,
      params: layout ? decodeParams(layout, frame) : rawParams(frame, name),
      prefix,
      handle,
      attribute,
      error,
      cause: likelyCause(error),
      exchange,
      latencyMs: kind === 'response' ? (latencyMs ?? null) : undefined,
      wrapper,
      misfit,
      layout: stated,
    }
  },
})

function fullValue(param: ParamSpec, value: number | string, uuid: string | undefined): string {
  if (typeof value === 'string') {
    if (param.type === 'uuid') return uuidText(uuidFromWire(value))
    return param.type === 'advert' ? `${value.length / 2} bytes` : value || '(empty)'
  }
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

function paramParts(layout: Layout, frame: Uint8Array, uuid: string | undefined): EventPart[] {
  const fields = readFields(layout, frame)
  const parts = fields.flatMap(({ param, value, start, end }) => {
    const part = { label: param.name, value: fullValue(param, value, uuid), start, end }
    const inner = isArray(param.wire) ? contentParts(param, frame.subarray(start + param.size, end), uuid) : []
    return [part, ...inner.map((content) => ({ ...shifted(content, start + param.size), depth: 1 }))]
  })
  const start = extraStart(fields)
  return start < frame.length ? [...parts, rest('extra bytes', frame, start)] : parts
}

const rest = (label: string, frame: Uint8Array, start: number): EventPart => ({
  label,
  value: toHex(frame.subarray(start), ' '),
  start,
  end: frame.length,
})

const byteField = (label: string, value: string, start: number): EventPart => ({ label, value, start, end: start + 1 })

function frameParts(frame: Uint8Array, facts: FrameFacts): EventPart[] {
  const layout = layoutFor(facts)
  const head = [byteField('kind', facts.kind, 0), byteField('payload length', String(payloadLength(frame)), 1)]
  if (facts.name === 'encrypted') return [...head, rest('encrypted', frame, 2)]
  return [
    ...head,
    byteField('class', `${frame[2]}: ${facts.class ?? 'unknown'}`, 2),
    byteField('id', `${frame[3]}: ${facts.name}`, 3),
    ...(layout ? paramParts(layout, frame, facts.attribute) : [rest('payload', frame, HEADER_BYTES)]),
  ]
}

/** The fields of a `bgapi` event, each with its bytes. */
export function explainFrame({ type, bytes, fields }: StoredEvent): EventPart[] {
  if (type !== 'bgapi' || !bytes) return []
  const frame = frameIn(bytes, fields)
  const parts = frameParts(frame, fields).map((part) => shifted(part, leadOf(fields)))
  if (fields.wrapper) {
    const crc = fields.wrapper === 'crc' ? [byteField('CRC', 'right', bytes.length - 1)] : []
    return [{ label: 'robust wrapper', value: `${frame.length} bytes`, start: 0, end: WRAPPER_BYTES }, ...parts, ...crc]
  }
  const prefix = `${bytes[0]}${bytes[0] === frame.length ? '' : `, should be ${frame.length}`}`
  return fields.prefix === undefined ? parts : [byteField('length prefix', prefix, 0), ...parts]
}

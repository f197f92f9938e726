import type { PackedEvent } from '../../model/packed-event'
import type { ParamLayout, Piece, TextLayout } from '../../model/text-layout'
import { viewOf } from '../../util/bytes'
import { formatDuration, NO_VALUE } from '../../util/format'
import { uuidName } from '../gatt/names'
import { advertFields, advertFieldTitle, advertPieces } from './advert'
import { type Field, readFields } from './codec'
import type { FrameFacts } from './events'
import { HEADER_BYTES, type Layout, layoutFrom, type ParamSpec, specNamed } from './messages'
import { WRAPPER_BYTES } from './silabs/wrapper'
import { isArray } from './types'
import { meaningOf, numberText, wireUuidText } from './value-text'

const MAX_LAYOUTS = 2000
const layouts = new Map<string, Layout>()

export function layoutFor({ kind, name, layout }: FrameFacts): Layout | undefined {
  if (layout === undefined) return specNamed(kind, name)
  if (layouts.size >= MAX_LAYOUTS) layouts.clear()
  if (!layouts.has(layout)) layouts.set(layout, layoutFrom(layout))
  return layouts.get(layout)
}

export const leadOf = ({ prefix, wrapper }: FrameFacts): number =>
  wrapper ? WRAPPER_BYTES : prefix === undefined ? 0 : 1

/** An event's bytes without their prefix or wrapper. */
export function frameIn(bytes: Uint8Array, facts: FrameFacts): Uint8Array {
  const lead = leadOf(facts)
  return lead === 0 ? bytes : bytes.subarray(lead, bytes.length - Number(facts.wrapper === 'crc'))
}

/** The bytes after the last parameter, in a frame that is too long. */
export const extraStart = (fields: readonly Field[]): number => fields.at(-1)?.end ?? HEADER_BYTES

type NumberTexts = Record<'plain' | 'meant', (unsigned: number) => string>
const numberTexts = new WeakMap<ParamSpec, NumberTexts>()

function numberTextsOf(param: ParamSpec): NumberTexts {
  const shift = 32 - 8 * param.size
  const valueOf = (unsigned: number): number => (param.wire.startsWith('i') ? (unsigned << shift) >> shift : unsigned)
  const plain = (unsigned: number): string => numberText(param, valueOf(unsigned))
  if (!numberTexts.has(param))
    numberTexts.set(param, { plain, meant: (unsigned) => meaningOf(param, valueOf(unsigned)) ?? plain(unsigned) })
  return numberTexts.get(param) as NumberTexts
}

const hex = (at: number, end: number, spaced = false): Piece => ({ kind: 'hex', at, size: end - at, spaced })
const decimalByte = (at: number): Piece => ({ kind: 'number', at, size: 1, text: String })
const joined = (parts: readonly (readonly Piece[])[], gap: string): Piece[] =>
  parts.flatMap((part, number) => (number > 0 ? [gap, ...part] : part))

const LONG_NUMBERS = {
  u64: (bytes: Uint8Array) => String(viewOf(bytes).getBigUint64(0, true)),
  i64: (bytes: Uint8Array) => String(viewOf(bytes).getBigInt64(0, true)),
}
const latencyPiece = (front: string): Piece => ({
  kind: 'latency',
  characters: `after -0123456789.e+ µs ms min h ${NO_VALUE}`,
  text: (ms) => `${front}after ${formatDuration(ms / 1000)}`,
})
const LATENCY = { alone: latencyPiece(''), appended: latencyPiece(' ') }

/** A parameter whose value is a text, and whose content lies in [at, end). */
function textValue({ wire }: ParamSpec, at: number, end: number): Piece[] {
  const eachByte = (piece: (place: number) => Piece): Piece[][] =>
    Array.from({ length: end - at }, (_, n) => [piece(at + n)])
  if (wire === 'u64' || wire === 'i64') return [{ kind: 'bytes', at, size: end - at, text: LONG_NUMBERS[wire] }]
  if (wire === 'ipv4') return joined(eachByte(decimalByte), '.')
  if (wire !== 'address' && wire !== 'mac') return [hex(at, end)]
  const bytes = eachByte((place) => hex(place, place + 1))
  return joined(wire === 'address' ? bytes.reverse() : bytes, ':')
}

function advertSummary(data: Uint8Array, at: number, shapedBy: number[]): Piece[] {
  const fields = advertFields(data)
  // Each structure's length and type, and the zero that starts any padding.
  const places = [...fields.flatMap(({ start }) => [start, start + 1]), fields.at(-1)?.end ?? 0]
  shapedBy.push(...places.filter((place) => place < data.length).map((place) => at + place))
  const texts = fields.map((field) => [`${advertFieldTitle(field)}: `, ...advertPieces(field, at + field.start + 2)])
  return ['[', ...joined(texts, '; '), ']']
}

function namedLayout(bytes: Uint8Array, facts: FrameFacts, layout: Layout): TextLayout {
  const [frame, lead] = [frameIn(bytes, facts), leadOf(facts)]
  const fields = readFields(layout, frame)
  const shapedBy: number[] = []
  const params: Record<string, ParamLayout> = {}

  function brief({ param, value, start, end: frameEnd }: Field): Piece[] {
    const { size, type, wire } = param
    const [first, end] = [lead + start, lead + frameEnd]
    if (typeof value === 'number') {
      params[param.name] = { at: first, size, signed: wire.startsWith('i') }
      const name = type === 'handle' && facts.attribute ? uuidName(facts.attribute) : undefined
      const text = numberTextsOf(param)[name ? 'plain' : 'meant']
      // These hardly differ within a group, and a search has no work with fixed words.
      const isFixed = size === 2 && (type === 'handle' ? value === facts.handle : type === 'error' && value === 0)
      if (isFixed) shapedBy.push(first, first + 1)
      const number: Piece = isFixed ? text(value) : { kind: 'number', at: first, size, text }
      return name ? [number, ` (${name})`] : [number]
    }
    const at = isArray(wire) ? first + size : first
    for (let place = first; place < at; place++) shapedBy.push(place)
    const plain = (params[param.name] = textValue(param, at, end))
    if (type === 'uuid') return [{ kind: 'bytes', at, size: end - at, text: wireUuidText }]
    if (type === 'advert') return advertSummary(bytes.subarray(at, end), at, shapedBy)
    return at === end ? ['(empty)'] : plain
  }

  const briefs = fields.map((field) => [field.param.name, brief(field)] as const)
  const words = briefs.map(([name, pieces]) => [`${name}=`, ...pieces])
  const shown = Object.fromEntries(briefs.filter(([name, pieces]) => pieces !== params[name]))
  if (facts.misfit === 'short') words.push(['cut short'])
  if (facts.misfit === 'long') words.push(['extra bytes ', hex(lead + extraStart(fields), lead + frame.length)])
  return { shapedBy, summary: joined(words, ', '), params, shown }
}

function rawLayout(bytes: Uint8Array, facts: FrameFacts): TextLayout {
  const [{ length }, lead] = [frameIn(bytes, facts), leadOf(facts)]
  const [payload, end] = [lead + HEADER_BYTES, lead + length]
  // Encryption may cover the class and the id.
  if (facts.name === 'encrypted')
    return {
      shapedBy: [],
      summary: [`an encrypted ${facts.kind} of ${length} bytes`],
      params: { payload: [hex(lead + 2, end)] },
    }
  const byte = (at: number): ParamLayout => ({ at, size: 1, signed: false })
  const rest = end > payload ? hex(payload, end, true) : 'empty'
  return {
    shapedBy: [],
    summary: ['class ', decimalByte(lead + 2), ', id ', decimalByte(lead + 3), ', payload ', rest],
    params: { class: byte(lead + 2), id: byte(lead + 3), payload: [hex(payload, end)] },
  }
}

/** A frame's line in the table, and its parameters, as pieces of its bytes. */
export function frameLayout({ bytes, kept }: PackedEvent<'bgapi', FrameFacts>): TextLayout {
  const layout = kept.name === 'encrypted' ? undefined : layoutFor(kept)
  const { summary, ...rest } = layout ? namedLayout(bytes, kept, layout) : rawLayout(bytes, kept)
  const latency = summary.length > 0 ? LATENCY.appended : LATENCY.alone
  return { ...rest, summary: kept.kind === 'response' ? [...summary, latency] : summary }
}

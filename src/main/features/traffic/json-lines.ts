import { type EmittedEvent, fieldsOf, type PackedEvent } from '@shared/model/packed-event'
import { type Piece, type TextLayout, textOf } from '@shared/model/text-layout'
import { unsignedAt } from '@shared/util/bytes'
import { EventGroups } from '../../recording/store/event-groups'
import { ByLayout } from './by-layout'
import { eventJson } from './event-lines'

const Op = { none: 0, time: 1, exchange: 2, latency: 3, unsigned: 4, signed: 5, hex: 6, text: 7 } as const

/** Fixed bytes of a line, and then something of the event's own. */
interface Step {
  readonly before: Uint8Array
  readonly op: (typeof Op)[keyof typeof Op]
  readonly at: number
  readonly size: number
  readonly piece: Piece
}

const MAX_GROUPS = 20_000
const BUFFER_BYTES = 1 << 20
const HEX_PAIRS = Uint16Array.from({ length: 256 }, (_, byte) =>
  Buffer.from(byte.toString(16).padStart(2, '0')).readUInt16BE(),
)
const MAX_NUMBER_BYTES = 25

/** JSON leaves these two ranges of control codes as they are, and they must not reach a terminal. */
const plain = (json: string): string => json.replace(/[\u007f-\u009f]/g, '?')

/** The line of a sample, with holes for what differs between the events of its layout. */
function stepsFor({ params }: TextLayout, sample: PackedEvent, source: string): Step[] {
  const steps: Step[] = []
  let text = ''
  const hole = (op: Step['op'], at = 0, size = 0, piece: Piece = ''): void => {
    steps.push({ before: Buffer.from(plain(text)), op, at, size, piece })
    text = ''
  }
  function string(pieces: readonly Piece[]): void {
    text += '"'
    for (const piece of pieces) {
      if (typeof piece === 'string') text += JSON.stringify(piece).slice(1, -1)
      else if (piece.kind === 'hex' && !piece.spaced) hole(Op.hex, piece.at, piece.size)
      else hole(Op.text, 0, 0, piece)
    }
    text += '"'
  }
  function object<Value>(entries: Readonly<Record<string, Value>>, write: (key: string, value: Value) => void): void {
    const given = Object.entries(entries).filter(([, value]) => value !== undefined)
    text += '{'
    given.forEach(([key, value], at) => {
      text += `${at > 0 ? ',' : ''}${JSON.stringify(key)}:`
      write(key, value)
    })
    text += '}'
  }
  const { type, direction, bytes, exchange, latencyMs } = sample
  object({ type, time: 0, source, direction, ...fieldsOf(sample), bytes }, (key, value) => {
    if (key === 'time') hole(Op.time)
    else if (key === 'exchange' && exchange !== undefined) hole(Op.exchange)
    else if (key === 'latencyMs' && latencyMs !== undefined) hole(Op.latency)
    else if (key === 'bytes') string([{ kind: 'hex', at: 0, size: bytes.length }])
    else if (key !== 'params') text += JSON.stringify(value)
    else
      object(params, (_, one) =>
        'signed' in one ? hole(one.signed ? Op.signed : Op.unsigned, one.at, one.size) : string(one),
      )
  })
  text += '\n'
  hole(Op.none)
  return steps
}

/** Writes the lines of `eventJson` as bytes, and several times as fast where events have a layout. */
export class JsonLines {
  private buffer = Buffer.allocUnsafe(BUFFER_BYTES)
  private used = 0
  private full: Uint8Array[] = []
  private readonly groups = new EventGroups()
  /** By the group, and by whether the event has an exchange and a latency. */
  private readonly templates: (ByLayout<Step[]> | undefined)[] = []

  add(event: EmittedEvent, time: number, source: string): void {
    if ('kept' in event && this.groups.all.length < MAX_GROUPS) {
      const kind = (event.exchange === undefined ? 0 : 1) + (event.latencyMs === undefined ? 0 : 2)
      const templates = (this.templates[4 * this.groups.numberOf(source, event) + kind] ??= templatesFor(source))
      const steps = templates.find(event.bytes, 0, event.bytes.length) ?? templates.add(event)
      if (steps) return this.fill(steps, event, time)
    }
    this.write(`${plain(eventJson(event, time, source))}\n`)
  }

  /** All that has been written since the last call. */
  take(): Uint8Array[] {
    const pieces = [...this.full, this.buffer.subarray(0, this.used)].filter(({ length }) => length > 0)
    this.buffer = this.buffer.subarray(this.used)
    this.used = 0
    this.full = []
    return pieces
  }

  private reserve(bytes: number): void {
    if (this.used + bytes <= this.buffer.length) return
    this.full.push(this.buffer.subarray(0, this.used))
    this.buffer = Buffer.allocUnsafe(Math.max(BUFFER_BYTES, bytes))
    this.used = 0
  }

  private write(text: string): void {
    this.reserve(3 * text.length)
    this.used += this.buffer.write(text, this.used)
  }

  private fill(steps: readonly Step[], { bytes, exchange = 0, latencyMs = 0 }: PackedEvent, time: number): void {
    for (const { before, op, at, size, piece } of steps) {
      this.reserve(before.length + 2 * size + MAX_NUMBER_BYTES)
      const { buffer } = this
      let { used } = this
      if (before.length > 24) buffer.set(before, used)
      else for (let place = 0; place < before.length; place++) buffer[used + place] = before[place]
      used += before.length
      for (let place = at; op === Op.hex && place < at + size; place++) {
        const pair = HEX_PAIRS[bytes[place]]
        buffer[used++] = pair >> 8
        buffer[used++] = pair
      }
      this.used = used
      if (op === Op.time) this.number(time)
      else if (op === Op.exchange) this.number(exchange)
      else if (op === Op.latency) this.number(latencyMs)
      else if (op === Op.unsigned) this.number(unsignedAt(bytes, at, size))
      else if (op === Op.signed) this.number((unsignedAt(bytes, at, size) << (32 - 8 * size)) >> (32 - 8 * size))
      else if (op === Op.text) this.write(plain(JSON.stringify(textOf([piece], bytes)).slice(1, -1)))
    }
  }

  private number(value: number): void {
    const text = Number.isFinite(value) ? String(value) : 'null'
    for (let at = 0; at < text.length; at++) this.buffer[this.used++] = text.charCodeAt(at)
  }
}

const templatesFor = (source: string): ByLayout<Step[]> =>
  new ByLayout((layout, sample) => stepsFor(layout, sample, source))

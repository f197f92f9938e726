import { busAddressOf, isRead, MAX_MESSAGE_BYTES, type Message } from '@shared/protocols/i2c/decoder'
import { parseByte } from './byte-text'
import type { LogicRow } from './rows'

/** A message's positions are in nanoseconds. */
export const POSITIONS_PER_SECOND = 1e9
// A new transfer sends an address first, so its first byte comes at least two bytes' time after the last.
const NEW_TRANSFER_BYTES = 1.8
// A chip that stores a write does not answer this soon.
const REPEATED_START_SECONDS = 1e-3

/** Logic 1 shows the address with its read bit, unless it is told not to. */
function hasReadBit(rows: readonly LogicRow[], ascii: boolean): boolean {
  const sent = rows.flatMap(({ address, read }) => (address ? { value: parseByte(address, ascii) ?? 0, read } : []))
  const tellsDirection = sent.every(({ value, read }) => value % 2 === Number(read))
  const paired = sent.some(({ value, read }) => read && sent.some((other) => other.value === value - 1))
  return sent.some(({ value }) => value > 0x7f) || (tellsDirection && paired)
}

/** Puts rows together into messages. Only the data table has rows for START and STOP; elsewhere they are inferred. */
export class I2cRows {
  /** The export numbers no packets, so pauses tell where a transfer ends. */
  readonly splitsByTime: boolean
  private readonly readBit: boolean
  private readonly hasConditions: boolean
  private readonly byteSeconds: number
  private message: Message | null = null
  private last: LogicRow | null = null
  private start: { time: number; repeated: boolean } | null = null

  constructor(
    opening: readonly LogicRow[],
    private readonly ascii: boolean,
    private readonly emit: (message: Message) => void,
  ) {
    this.readBit = hasReadBit(opening, ascii)
    this.hasConditions = opening.some(({ kind }) => kind === 'start' || kind === 'stop')
    const bytes = opening.filter(({ kind }) => kind === 'data')
    this.splitsByTime = new Set(bytes.map(({ packet }) => packet)).size === 1 && bytes[0].packet !== undefined
    const steps = bytes.slice(1).map(({ time }, at) => time - bytes[at].time)
    this.byteSeconds = Math.min(...steps.filter((step) => step > 0))
  }

  /** Gives the reason if the row cannot be used. */
  add(row: LogicRow): string | null {
    const { kind, time, ack = false } = row
    if (kind === 'start' || kind === 'stop') {
      this.start = kind === 'start' ? { time, repeated: this.message !== null } : null
      this.close(kind)
      return null
    }
    if (kind === 'address' || (row.address && this.opensTransfer(row))) {
      const address = parseByte(row.address ?? '', this.ascii)
      if (address === null) return this.abandon('its address is no byte')
      this.open(row, (this.readBit || address > 0x7f ? address & 0xfe : address << 1) | Number(row.read))
    }
    this.last = row
    if (kind === 'address') return null
    const byte = parseByte(row.data ?? '', this.ascii)
    if (byte === null) return this.abandon('its data is no byte')
    if (!this.message) return 'its transfer has no address'
    this.push(byte, ack, time)
    if (this.message.bytes.length >= MAX_MESSAGE_BYTES) this.close('cut')
    return null
  }

  /** After a row that is lost, the rest of its transfer would land at the wrong addresses. */
  abandon(reason: string): string {
    this.close('cut')
    return reason
  }

  finish(): void {
    this.close(this.hasConditions ? 'cut' : 'stop')
  }

  private opensTransfer({ address, packet, read, time }: LogicRow): boolean {
    const { last } = this
    if (!last || last.packet !== packet || (last.address && (last.address !== address || last.read !== read)))
      return true
    return !last.ack || (this.splitsByTime && time - last.time > NEW_TRANSFER_BYTES * this.byteSeconds)
  }

  private open({ kind, time, ack = false }: LogicRow, address: number): void {
    const { message } = this
    const soon =
      time - (this.last?.time ?? NaN) < Math.max(REPEATED_START_SECONDS, Math.min(0.01, 4 * this.byteSeconds))
    const setsAddress =
      message !== null && !isRead(message) && busAddressOf(message) === address >> 1 && message.bytes.length <= 3
    const answered = kind === 'data' || ack
    const repeated = this.start?.repeated ?? (setsAddress && soon && answered && address % 2 === 1)
    this.close(repeated ? 'start' : 'stop')
    const start = Math.round((this.start?.time ?? time) * POSITIONS_PER_SECOND)
    this.message = { start, repeated, bytes: [], acks: [], positions: [], end: 'cut', strayBits: 0 }
    this.start = null
    this.push(address, answered, time)
  }

  private push(byte: number, ack: boolean, time: number): void {
    this.message?.bytes.push(byte)
    this.message?.acks.push(ack)
    this.message?.positions.push(Math.round(time * POSITIONS_PER_SECOND))
  }

  private close(end: Message['end']): void {
    if (this.message) this.emit({ ...this.message, end })
    this.message = null
  }
}

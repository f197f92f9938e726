// The bridge's packets. resources/firmware/ads1292r_bridge/README.md is their specification.
import { REGISTERS } from './registers/description'
import { hex, type RegisterValues } from './registers/values'
import type { Measure } from '../packet-scanner'

export const PROTOCOL_VERSION = 1
export const COMMANDS = { read: 0x01, write: 0x02, start: 0x03, stop: 0x04, reset: 0x05, calibrate: 0x06 } as const
export type CommandName = keyof typeof COMMANDS
export const STATE = 0x81
export const FRAME = 0x82
export const RESULTS = ['done', 'fresh', 'damaged', 'unknown', 'refused', 'mismatch'] as const
export type Result = (typeof RESULTS)[number]

export const FAILURES: Partial<Record<Result, string>> = {
  damaged: 'The bridge received a damaged command.',
  unknown: 'The bridge does not know the command. Flash the sketch of this release.',
  refused: 'The bridge refused: the command breaks a rule of the chip.',
  mismatch: 'The chip reads back other values than were written. Check its power and the SPI wiring.',
}

const SYNC = 0xa5
export const HEADER_BYTES = 3
const CRC_BYTES = 2
const STATE_PAYLOAD = 5 + REGISTERS.length
const FRAME_PAYLOAD = 12
const MAX_COMMAND_PAYLOAD = 13
export const FRAME_PACKET_BYTES = HEADER_BYTES + FRAME_PAYLOAD + CRC_BYTES
export const COUNTER_MASK = 0xffff
/** The top four bits of every status word. */
export const STATUS_MARK = 0xc

/** CRC-16/CCITT-FALSE of bytes [from, to). */
export function crc16(bytes: Uint8Array, from = 0, to = bytes.length): number {
  let crc = 0xffff
  for (let at = from; at < to; at++) {
    let mixed = (crc >> 8) ^ bytes[at]
    mixed ^= mixed >> 4
    crc = ((crc << 8) ^ (mixed << 12) ^ (mixed << 5) ^ mixed) & 0xffff
  }
  return crc
}

function encodePacket(type: number, payload: readonly number[]): Uint8Array {
  const packet = Uint8Array.from([SYNC, type, payload.length, ...payload, 0, 0])
  const crc = crc16(packet, 1, packet.length - CRC_BYTES)
  packet.set([crc >> 8, crc], packet.length - CRC_BYTES)
  return packet
}

function measurer(fits: (type: number, length: number) => boolean): Measure {
  return (bytes, at) => {
    if (bytes[at] !== SYNC) return 'These bytes are no packet of the bridge. Check the baud rate and the sketch.'
    if (at + HEADER_BYTES > bytes.length) return 0
    const length = bytes[at + 2]
    if (!fits(bytes[at + 1], length)) return `No packet has type ${hex(bytes[at + 1])} and length ${length}.`
    const end = at + HEADER_BYTES + length
    if (end + CRC_BYTES > bytes.length) return 0
    const intact = crc16(bytes, at + 1, end) === ((bytes[end] << 8) | bytes[end + 1])
    return intact ? end + CRC_BYTES - at : 'A packet was damaged: its checksum does not match.'
  }
}

export const measureCommand = measurer((_, length) => length > 0 && length <= MAX_COMMAND_PAYLOAD)
export const measureReport = measurer((type, length) =>
  type === FRAME ? length === FRAME_PAYLOAD : type === STATE && length === STATE_PAYLOAD,
)

export const encodeCommand = (name: CommandName, tag: number, data: readonly number[] = []): Uint8Array =>
  encodePacket(COMMANDS[name], [tag, ...data])

export interface BridgeCommand {
  readonly name: CommandName | 'unknown'
  readonly tag: number
  /** Of a write: the first address, then the values. */
  readonly data: readonly number[]
}

export function readCommand(packet: Uint8Array): BridgeCommand {
  const [tag, ...data] = packet.subarray(HEADER_BYTES, -CRC_BYTES)
  const name = (Object.keys(COMMANDS) as CommandName[]).find((known) => COMMANDS[known] === packet[1])
  return { name: name && (name === 'write' ? data.length > 1 : data.length === 0) ? name : 'unknown', tag, data }
}

export interface BridgeState {
  /** That of the command which this answers; 0 if none. */
  readonly tag: number
  readonly result: Result
  readonly version: number
  readonly streaming: boolean
  readonly run: number
  readonly registers: RegisterValues
}

export const encodeState = ({ tag, result, version, streaming, run, registers }: BridgeState): Uint8Array =>
  encodePacket(STATE, [tag, RESULTS.indexOf(result), version, Number(streaming), run, ...registers])

export function readState(packet: Uint8Array): BridgeState {
  const [tag, result, version, streaming, run, ...registers] = packet.subarray(HEADER_BYTES, -CRC_BYTES)
  return { tag, result: RESULTS[result] ?? 'unknown', version, streaming: streaming === 1, run, registers }
}

export interface Conversion {
  readonly run: number
  readonly counter: number
  /** The chip's 24-bit status word. */
  readonly status: number
  readonly ch1: number
  readonly ch2: number
}

export function encodeFrame({ run, counter, status, ch1, ch2 }: Conversion): Uint8Array {
  const words = [status, ch1, ch2].flatMap((word) => [word >> 16, word >> 8, word])
  return encodePacket(FRAME, [run, counter >> 8, counter, ...words])
}

const signedAt = (bytes: Uint8Array, at: number): number =>
  ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8)) >> 8

export const readFrame = (packet: Uint8Array): Conversion => ({
  run: packet[3],
  counter: (packet[4] << 8) | packet[5],
  status: signedAt(packet, 6) & 0xffffff,
  ch1: signedAt(packet, 9),
  ch2: signedAt(packet, 12),
})

// The "robust" wrapper: 5A, two bytes with the length, a flag and their check, the frame, and a CRC-8 if flagged.
import { payloadLength } from '../codec'
import { WAIT, type Wait } from '../header'
import { HEADER_BYTES } from '../messages'
import type { Wrapper } from '../scan'

export const WRAPPER_BYTES = 3
const PREAMBLE = 0x5a
const CRC_FLAG = 0x10
// No polynomial that the vendor names gives this table, so it cannot be computed.
const CHECK_STEPS = [0, 7, 0xe, 9, 5, 2, 0xb, 0xc, 0xa, 0xd, 4, 3, 0xf, 8, 1, 6]

const CRC_STEPS = Uint8Array.from({ length: 256 }, (_, byte) => {
  let crc = byte
  for (let bit = 0; bit < 8; bit++) crc = crc & 0x80 ? (crc << 1) ^ 0x07 : crc << 1
  return crc
})

export interface Wrapped {
  readonly wrapper: Wrapper
  /** Of the content. */
  readonly start: number
  readonly length: number
  /** After the CRC. */
  readonly end: number
}

const headerCheck = (low: number, high: number): number =>
  CHECK_STEPS[CHECK_STEPS[CHECK_STEPS[0xa ^ (low >> 4)] ^ (low & 0xf)] ^ (high >> 4)]

function crcOf(bytes: Uint8Array, start: number, length: number): number {
  let crc = 0
  for (let at = start; at < start + length; at++) crc = CRC_STEPS[crc ^ bytes[at]]
  return crc
}

/** Reads only the wrapper's header: its content may still be to come. */
export function readWrapper(bytes: Uint8Array, at: number): Wrapped | null | Wait {
  if (bytes[at] !== PREAMBLE) return null
  if (at + WRAPPER_BYTES > bytes.length) return WAIT
  const [low, high] = [bytes[at + 1], bytes[at + 2]]
  if (headerCheck(low, high) !== (high & 0xf)) return null
  const [start, length] = [at + WRAPPER_BYTES, low | ((high >> 5) << 8)]
  return {
    wrapper: high & CRC_FLAG ? 'crc' : 'plain',
    start,
    length,
    end: start + length + Number(!!(high & CRC_FLAG)),
  }
}

export const hasRightCrc = (bytes: Uint8Array, { wrapper, start, length }: Wrapped): boolean =>
  wrapper === 'plain' || crcOf(bytes, start, length) === bytes[start + length]

/** Whether a wrapper begins here whose length is that of the Silicon Labs frame in it. */
export function wrapsFrame(bytes: Uint8Array, at: number): boolean | Wait {
  const wrapped = readWrapper(bytes, at)
  if (wrapped === null || wrapped === WAIT) return wrapped ?? false
  const { start, length } = wrapped
  if (start + 2 > bytes.length) return WAIT
  return (bytes[start] & 0x20) !== 0 && HEADER_BYTES + payloadLength(bytes, start) === length
}

export function wrap(frame: Uint8Array, wrapper: Wrapper): Uint8Array {
  const { length } = frame
  const high = ((length >> 8) << 5) | (wrapper === 'crc' ? CRC_FLAG : 0)
  const crc = wrapper === 'crc' ? [crcOf(frame, 0, length)] : []
  return Uint8Array.from([PREAMBLE, length, high | headerCheck(length & 0xff, high), ...frame, ...crc])
}

import { clamp } from '../../util/clamp'
import { LOW_REFERENCE_VOLTS, millivoltsPerCount } from '../ads1292r/registers/meaning'

export const PACKET_BYTES = 20
export const SAMPLES_PER_PACKET = 3
export const RESP_OFFSET = 9
export const STATUS_OFFSET = 18
export const COUNTER_MASK = 0x7fff
export const CONTACT_LOST_BIT = 0x8000

/** Samples are offset binary: this code is zero volts. */
export const ZERO_CODE = 2 ** 23
export const MAX_CODE = 2 ** 24 - 1
export const OHMS_PER_CODE = 10_000 / MAX_CODE

export const millivoltsPerCode = (gain: number): number => millivoltsPerCount(LOW_REFERENCE_VOLTS, gain)

/** The code for a voltage at the input; the converter saturates beyond its range. */
export const codeForMillivolts = (millivolts: number, gain: number): number =>
  clamp(ZERO_CODE + Math.round(millivolts / millivoltsPerCode(gain)), 0, MAX_CODE)

export const codeAt = (bytes: Uint8Array, at: number): number =>
  (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2]

export const statusOf = (packet: Uint8Array): number => (packet[STATUS_OFFSET] << 8) | packet[STATUS_OFFSET + 1]

export interface Packet {
  /** Three codes each, oldest first. */
  readonly ecg: ArrayLike<number>
  readonly resp: ArrayLike<number>
  readonly counter: number
  readonly contactLost: boolean
}

function putCode(bytes: Uint8Array, at: number, code: number): void {
  bytes[at] = code >> 16
  bytes[at + 1] = code >> 8
  bytes[at + 2] = code
}

export function encodePacket(
  { ecg, resp, counter, contactLost }: Packet,
  bytes: Uint8Array = new Uint8Array(PACKET_BYTES),
): Uint8Array {
  for (let sample = 0; sample < SAMPLES_PER_PACKET; sample++) {
    putCode(bytes, 3 * sample, ecg[sample])
    putCode(bytes, RESP_OFFSET + 3 * sample, resp[sample])
  }
  const status = (counter & COUNTER_MASK) | (contactLost ? CONTACT_LOST_BIT : 0)
  bytes[STATUS_OFFSET] = status >> 8
  bytes[STATUS_OFFSET + 1] = status
  return bytes
}

import { encodePacket } from '@shared/protocols/wier/packet'
import { WIER } from '@shared/protocols/wier/profile'

/** A packet whose three ECG samples stand `counts` above zero volts. */
export const packet = (counter: number, counts = 0, contactLost = false) =>
  encodePacket({ ecg: Array(3).fill(0x800000 + counts), resp: [1, 2, 3], counter, contactLost })

export const notification = (bytes: Uint8Array | number[], time = 0) => ({ bytes, time, port: WIER.samples })

export const configWrite = (byte: number, time = 0) => ({
  bytes: [byte],
  time,
  port: WIER.config,
  direction: 'tx' as const,
})

import type { EventPart } from '../../model/event'
import { codeAt, CONTACT_LOST_BIT, COUNTER_MASK, RESP_OFFSET, STATUS_OFFSET, statusOf, ZERO_CODE } from './packet'

export function packetParts(packet: Uint8Array): EventPart[] {
  const samples = [0, 3, 6, 9, 12, 15].map((start) => ({
    label: `${start < RESP_OFFSET ? 'ECG' : 'Respiration'} ${(start % RESP_OFFSET) / 3 + 1}`,
    value: `${codeAt(packet, start) - ZERO_CODE} counts`,
    start,
    end: start + 3,
  }))
  const status = statusOf(packet)
  return [
    ...samples,
    {
      label: 'Contact',
      value: status & CONTACT_LOST_BIT ? 'lost' : 'good',
      start: STATUS_OFFSET,
      end: STATUS_OFFSET + 1,
    },
    { label: 'Counter', value: String(status & COUNTER_MASK), start: STATUS_OFFSET, end: STATUS_OFFSET + 2 },
  ]
}

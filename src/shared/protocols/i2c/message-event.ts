import type { EventOf } from '../../model/event'
import { toHex } from '../../util/bytes'
import { busAddressOf, isRead, type Message } from './decoder'

type I2cEvent = EventOf<
  'i2c',
  { sample: number; busAddress: number; read: boolean; repeated: boolean; stop: boolean; nacks: number[] }
>

declare module '../../model/event' {
  interface DeclaredEvents {
    i2c: I2cEvent
  }
}

const SHOWN_BYTES = 24

function kindOf(message: Message): string {
  if (!message.acks[0]) return 'no answer'
  if (message.bytes.length === 1) return 'poll'
  return isRead(message) ? 'read' : 'write'
}

/** A message with at least its address byte, as a row such as `S a0+ 10+ 05+ P`. */
export function messageEvent(message: Message, sampleRate: number): I2cEvent {
  const { start, repeated, bytes, acks, end } = message
  const shown = bytes.slice(0, SHOWN_BYTES).map((byte, at) => toHex([byte]) + (acks[at] ? '+' : '-'))
  if (bytes.length > SHOWN_BYTES) shown.push(`and ${bytes.length - SHOWN_BYTES} more`)
  return {
    type: 'i2c',
    time: start / sampleRate,
    name: `i2c ${kindOf(message)}`,
    summary: `${repeated ? 'Sr' : 'S'} ${shown.join(' ')}${end === 'stop' ? ' P' : ''}`,
    bytes: Uint8Array.from(bytes),
    fields: {
      sample: start,
      busAddress: busAddressOf(message),
      read: isRead(message),
      repeated,
      stop: end === 'stop',
      nacks: acks.flatMap((ack, at) => (ack ? [] : [at])),
    },
  }
}

import { type EventOf, problemEvent, type ProblemEvent } from '../../model/event'
import type { Sink } from '../decoder'
import { hexAddress, hexByte, MAX_CHIP_BYTES } from './chips'

export type AccessEvent = EventOf<'eeprom', Omit<Access, 'time' | 'bytes'> & SlotPlace & { expected?: number }>

declare module '../../model/event' {
  interface DeclaredEvents {
    eeprom: AccessEvent | ProblemEvent<Pick<Access, 'address' | 'chip'>>
  }
}

/** One data byte read from or written to an EEPROM. */
export interface Access {
  readonly time: number
  readonly op: 'read' | 'write'
  /** Null for a read that goes on from an address which was not seen. */
  readonly address: number | null
  readonly value: number
  /** The chip's bus address, where the source tells it. */
  readonly chip?: number
  /** The text that it was read from. */
  readonly bytes?: Uint8Array
}

/** Where a device keeps records in slots: the slot of this byte, and which of its bytes are known. */
type SlotPlace = Readonly<{ slot?: number; slotMask?: number }>

export type EventSink = Pick<Sink, 'event' | 'problem'>

export const cellKey = (chip: number | null | undefined, address: number): number =>
  (chip ?? 0) * MAX_CHIP_BYTES + address

/** Turns accesses into events, and flags a read that contradicts the last write. */
export class AccessReporter {
  private readonly written = new Map<number, number>()

  constructor(protected readonly sink: EventSink) {}

  access(access: Access, extra: SlotPlace = {}): void {
    const { time, op, address, value, chip, bytes } = access
    const expected = this.contradicted(access)
    const place = address === null ? 'unknown address' : `0x${hexAddress(address)}`
    const onChip = chip === undefined ? '' : ` on chip 0x${hexByte(chip)}`
    this.sink.event({
      type: 'eeprom',
      time,
      name: op,
      summary: `${place} = ${hexByte(value)}${onChip}`,
      severity: expected === undefined ? undefined : 'warning',
      bytes,
      fields: { op, address, value, chip, expected, ...extra },
    })
    if (expected === undefined) return
    const message =
      `${place}${onChip} reads ${hexByte(value)}, which contradicts the last write of ${hexByte(expected)}. ` +
      'Traffic was missed, or the cell is write-protected.'
    this.sink.event({ ...problemEvent({ time, message }), fields: { message, address, chip } })
  }

  /** Some traffic is known to be missing here. */
  gap(): void {}

  finish(_time: number): void {}

  /** The written value that a read disagrees with. It is flagged once; from then on the value that was read is used. */
  private contradicted({ op, address, value, chip }: Access): number | undefined {
    if (address === null) return undefined
    const key = cellKey(chip, address)
    if (op === 'write') this.written.set(key, value)
    const expected = this.written.get(key)
    if (expected === value) return undefined
    this.written.delete(key)
    return expected
  }
}

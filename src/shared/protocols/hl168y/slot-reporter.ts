import { type EventOf, type EventPart, problemEvent, type ProblemEvent, type StoredEvent } from '../../model/event'
import { type Access, AccessReporter } from '../eeprom/access'
import { hexAddress } from '../eeprom/chips'
import { clockTime, dayAndMonth } from './dates'
import {
  decodeSlot,
  type Field,
  FIELD_OFFSETS,
  FIRST_SLOT_ADDRESS,
  marksEmpty,
  SLOT_BYTES,
  SLOT_COUNT,
  slotAddress,
  type SlotValues,
  WHOLE_SLOT,
} from './slot'
import { SlotTracker } from './slot-tracker'

export type ReadingEvent = EventOf<'reading', SlotValues & { slot: number; written: boolean }>

declare module '../../model/event' {
  interface DeclaredEvents {
    hl168y:
      | ReadingEvent
      | EventOf<'slot', { slot: number; status: 'partial'; slotMask: number }>
      | ProblemEvent<{ slot: number; status: 'invalid' }>
  }
}

/** Adds the monitor's readings to the accesses of its EEPROM. */
export class SlotReporter extends AccessReporter {
  private readonly slots = Array.from({ length: SLOT_COUNT }, () => new SlotTracker())
  /** The monitor has one chip: the first that appears in the traffic. */
  private chip: number | undefined

  override access(access: Access): void {
    const { time, op, address, value, chip } = access
    const slot = Math.floor(((address ?? 0) - FIRST_SLOT_ADDRESS) / SLOT_BYTES)
    this.chip ??= chip
    if (address === null || slot < 0 || slot >= SLOT_COUNT || chip !== this.chip) return super.access(access)
    const tracker = this.slots[slot]
    const offset = address % SLOT_BYTES
    const whole = op === 'write' ? tracker.write(offset, value, time) : tracker.read(offset, value)
    super.access(access, { slot, slotMask: tracker.mask })
    if (whole) this.report(access, slot, whole)
  }

  override gap(): void {
    for (const tracker of this.slots) tracker.gap()
  }

  override finish(time: number): void {
    this.slots.forEach(({ mask, month }, slot) => {
      if (mask === 0 || mask === WHOLE_SLOT || (month !== undefined && marksEmpty(month))) return
      const summary = `Slot ${slot} was seen only in part.`
      const fields = { slot, status: 'partial', slotMask: mask } as const
      this.sink.event({ type: 'slot', time, name: 'partial slot', summary, severity: 'warning', fields })
    })
  }

  private report({ time, op }: Access, slot: number, whole: readonly number[]): void {
    const content = decodeSlot(whole)
    const bytes = Uint8Array.from(whole)
    if (content.status === 'invalid') {
      const message = `Slot ${slot} at 0x${hexAddress(slotAddress(slot))} is invalid: ${content.reason}.`
      this.sink.event({ ...problemEvent({ time, message, bytes }), fields: { message, slot, status: 'invalid' } })
    } else if (content.status === 'reading') {
      const { reading } = content
      const values = `${reading.systolic}/${reading.diastolic} mmHg, pulse ${reading.pulse}`
      const summary = `Slot ${slot}: ${dayAndMonth(reading)} ${clockTime(reading)}, ${values}`
      const fields = { slot, ...reading, written: op === 'write' }
      this.sink.event({ type: 'reading', time, name: 'reading', summary, bytes, fields })
    }
  }
}

/** The fields of a reading and their bytes, for the traffic table. */
export function explainReading({ type, fields }: StoredEvent): EventPart[] {
  if (type !== 'reading') return []
  return (Object.keys(FIELD_OFFSETS) as Field[]).flatMap((label) =>
    FIELD_OFFSETS[label].map((start, at, { length }) => {
      const value = fields[label]
      const part = { label, value: String(value), start, end: start + 1 }
      return at < length - 1 ? { ...part, label: `${label} hundreds`, value: String(Math.floor(value / 100)) } : part
    }),
  )
}

import type { FaultySlot, Moment, SlotTable } from '@shared/api/eeprom'
import { cellKey } from '@shared/protocols/eeprom/access'
import {
  COUNT_ADDRESS,
  decodeSlot,
  marksEmpty,
  SLOT_BYTES,
  SLOT_COUNT,
  slotAddress,
  WHOLE_SLOT,
} from '@shared/protocols/hl168y/slot'
import type { MemoryIndex } from './memory-index'

/** Every reading up to the moment, and what is wrong with the other slots then. */
export function slotTable(index: MemoryIndex, moment: Moment): SlotTable {
  const { log } = index
  const latest = log.latestAt(moment.step)
  const chip = index.chips[0].address
  const accessAt = (address: number): number => latest.get(cellKey(chip, address)) ?? -1
  const faulty: FaultySlot[] = []
  const holdsReading = new Set<number>()
  let empty = 0

  for (let slot = 0; slot < SLOT_COUNT; slot++) {
    const accesses = Array.from({ length: SLOT_BYTES }, (_, offset) => accessAt(slotAddress(slot) + offset))
    if (Math.max(...accesses) < 0) continue
    const mask = log.get('slotMask', Math.max(...accesses))
    const bytes = accesses.flatMap((access, offset) => (mask & (1 << offset) ? log.get('value', access) : []))
    const content = mask === WHOLE_SLOT ? decodeSlot(bytes) : null
    if (mask & 1 && marksEmpty(bytes[0])) empty++
    else if (!content) faulty.push({ slot, status: 'partial', reason: `${bytes.length} of ${SLOT_BYTES} bytes seen` })
    else if (content.status === 'invalid') faulty.push({ slot, ...content })
    else holdsReading.add(slot)
  }

  const past = index.readings.filter(({ step }) => step <= moment.step)
  const lastInSlot = new Map(past.map((reading) => [reading.slot, reading]))
  const readings = past.map((one) => ({
    ...one,
    current: holdsReading.has(one.slot) && lastInSlot.get(one.slot) === one,
  }))
  const count = accessAt(COUNT_ADDRESS) < 0 ? null : log.get('value', accessAt(COUNT_ADDRESS))
  return { ...moment, readings, leftOut: index.readingsLeftOut, faulty, empty, count }
}

import { hexByte } from '../eeprom/chips'

export const CHIP_BYTES = 1024
export const FIRST_SLOT_ADDRESS = 0x010
export const COUNT_ADDRESS = 0x007
export const SLOT_BYTES = 8
export const SLOT_COUNT = (CHIP_BYTES - FIRST_SLOT_ADDRESS) / SLOT_BYTES
/** A mask with a bit for each byte of a slot. */
export const WHOLE_SLOT = 0xff

export const slotAddress = (slot: number): number => FIRST_SLOT_ADDRESS + slot * SLOT_BYTES

/** The offsets in a slot that each field is read from. */
export const FIELD_OFFSETS = {
  month: [0],
  day: [1],
  hour: [2],
  minute: [3],
  systolic: [4, 5],
  diastolic: [4, 6],
  pulse: [7],
} as const

export type Field = keyof typeof FIELD_OFFSETS
export type SlotValues = Readonly<Record<Field, number>>

export type SlotContent =
  | { readonly status: 'reading'; readonly reading: SlotValues }
  | { readonly status: 'invalid'; readonly reason: string }
  | { readonly status: 'empty' }

// No year is stored, so 29 February is allowed.
const DAYS_IN_MONTH = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
const PM = 0x80

export const marksEmpty = (month: number): boolean => month === 0 || month === 0xff

const isBcd = (byte: number): boolean => byte >> 4 <= 9 && (byte & 15) <= 9
const fromBcd = (byte: number): number => (byte >> 4) * 10 + (byte & 15)
const toBcd = (value: number): number => (Math.floor((value % 100) / 10) << 4) | (value % 10)

function faultIn([month, day, hour, minute, ...pressures]: readonly number[]): string | null {
  if (month > 12) return `there is no month ${month}`
  if (day < 1 || day > DAYS_IN_MONTH[month - 1]) return `month ${month} has no day ${day}`
  if ((hour & 15) > 12) return `hour ${hour & 15} is not on a 12-hour clock`
  if (minute > 59) return `there is no minute ${minute}`
  const at = pressures.slice(0, 3).findIndex((byte) => !isBcd(byte))
  return at < 0 ? null : `the ${['hundreds', 'systolic', 'diastolic'][at]} byte ${hexByte(pressures[at])} is not BCD`
}

export function decodeSlot(bytes: readonly number[]): SlotContent {
  const [month, day, hour, minute, hundreds, systolic, diastolic, pulse] = bytes
  if (marksEmpty(month)) return { status: 'empty' }
  const reason = faultIn(bytes)
  if (reason !== null) return { status: 'invalid', reason }
  const reading = {
    month,
    day,
    // Right whether twelve o'clock is stored as 0 or as 12.
    hour: ((hour & 15) % 12) + (hour & PM ? 12 : 0),
    minute,
    systolic: (hundreds >> 4) * 100 + fromBcd(systolic),
    diastolic: (hundreds & 15) * 100 + fromBcd(diastolic),
    pulse,
  }
  return { status: 'reading', reading }
}

export function encodeSlot({ month, day, hour, minute, systolic, diastolic, pulse }: SlotValues): number[] {
  const hundreds = (Math.floor(systolic / 100) << 4) | Math.floor(diastolic / 100)
  return [month, day, (hour % 12) | (hour >= 12 ? PM : 0), minute, hundreds, toBcd(systolic), toBcd(diastolic), pulse]
}

import { Cell, type ChipMap } from '@shared/api/eeprom'
import { hexByte } from '@shared/protocols/eeprom/chips'

export const CELL_STATES = ['unseen', 'read', 'written', 'just changed'] as const

export function cellState(flags: number): (typeof CELL_STATES)[number] {
  if (flags & Cell.justChanged) return 'just changed'
  return flags & Cell.written ? 'written' : flags & Cell.seen ? 'read' : 'unseen'
}

export const shownValue = ({ values, flags }: ChipMap, address: number): string =>
  flags[address] ? hexByte(values[address]) : '··'

/** The addresses whose value differs, or is known at only one of the two moments. */
export const differences = (one: ChipMap, other: ChipMap): number[] =>
  [...one.values.keys()].filter((address) => shownValue(one, address) !== shownValue(other, address))

import { toHex } from '../../util/bytes'
import { stateKey } from '../decoder'

export interface Chip {
  readonly name: ChipName
  readonly bytes: number
  readonly pageBytes: number
}

/** A chip and the lowest 7-bit bus address that it answers to. A snooper's log does not tell the address. */
export interface PlacedChip extends Chip {
  readonly address: number | null
}

export const chipsState = stateKey<readonly PlacedChip[]>('eeprom-chips')

/** The size, and the page sizes that makers give the part, the usual one first. */
const PARTS = {
  '24c01': [128, [16, 8, 4]],
  '24c02': [256, [16, 8, 4]],
  '24c04': [512, [16]],
  '24c08': [1024, [16]],
  '24c16': [2048, [16]],
  '24c32': [4096, [32]],
  '24c64': [8192, [32]],
  '24c128': [16_384, [64]],
  '24c256': [32_768, [64]],
  '24c512': [65_536, [128]],
  '24lc02b': [256, [8]],
  at24c02: [256, [8]],
  x24c02: [256, [4]],
} as const

export type ChipName = keyof typeof PARTS
export const CHIP_NAMES = Object.keys(PARTS) as ChipName[]
/** The HL168Y's, which the snooper was made for. */
export const DEFAULT_CHIP = '24c08'
export const MAX_CHIP_BYTES = 65_536
export const FIRST_BUS_ADDRESS = 0x50

/** The listed name for a maker's part number, such as 24c256 for CAT24C256. Other text comes back as it is. */
export function listedName(partNumber: string): string {
  const name = partNumber.trim().toLowerCase()
  const kilobits = /^[a-z]{0,3}24[a-z]{1,2}(0[1248]|16|32|64|128|256|512)5?(?:[a-z-][\w-]*)?$/.exec(name)?.[1]
  return Object.hasOwn(PARTS, name) || kilobits === undefined ? name : `24c${kilobits}`
}

export const variantsOf = (name: ChipName): Chip[] =>
  PARTS[name][1].map((pageBytes) => ({ name, bytes: sizeOf(name), pageBytes }))

export const sizeOf = (name: ChipName): number => PARTS[name][0]

export const addressBytesOf = ({ bytes }: Chip): 1 | 2 => (bytes > 2048 ? 2 : 1)

/** The bits of the bus address that carry the high bits of the cell's address. */
export const blockMaskOf = (chip: Chip): number => (addressBytesOf(chip) === 1 ? (chip.bytes - 1) >> 8 : 0)

export const isEepromAddress = (busAddress: number): boolean => busAddress >> 3 === FIRST_BUS_ADDRESS >> 3

export const hexByte = (value: number): string => toHex([value])
export const hexAddress = (address: number): string => address.toString(16).padStart(address > 0xfff ? 4 : 3, '0')

import { extname } from 'node:path'
import { InvalidArgumentError, Option } from 'commander'
import { hexByte as formatByte } from '@shared/protocols/eeprom/chips'
import { seenCount, toBinary, toIntelHex } from '@shared/protocols/eeprom/image-files'
import { DATE_STYLES, dateReadings, type DateStyle, MAX_YEAR, MIN_YEAR } from '@shared/protocols/hl168y/dates'
import { toSpreadsheet } from '@shared/protocols/hl168y/spreadsheet'
import { UserError } from '@shared/util/errors'
import type { Session } from '../../../recording/session'
import { writeAtomically } from '../../../system/write-file'
import { MemoryIndex } from '../../../features/eeprom/memory-index'
import { slotTable } from '../../../features/eeprom/slot-table'
import { hexByte, wholeNumber } from '../arguments'
import { addInputFlags, type InputFlags, withInput } from '../input'
import type { CliCommand } from '../main'
import { print, refuseOverwrite, say, warn } from '../output'

interface ImageFlags extends InputFlags {
  readonly out: string
  readonly busAddress?: number
  readonly force?: boolean
}

interface ReadingsFlags extends InputFlags {
  readonly year: number
  readonly dates: DateStyle
}

function imagePath(path: string): string {
  if (!/\.(bin|hex)$/i.test(path)) throw new InvalidArgumentError('End it with .bin or .hex.')
  return path
}

function year(text: string): number {
  const value = wholeNumber(text)
  if (value < MIN_YEAR || value > MAX_YEAR) throw new InvalidArgumentError(`It must be ${MIN_YEAR} to ${MAX_YEAR}.`)
  return value
}

function indexOf(session: Session, devices: readonly string[]): MemoryIndex {
  const source = [...session.sources.values()].find(({ description }) => devices.includes(description.device ?? ''))
  const index = source && new MemoryIndex(session, source, session.pages)
  index?.catchUp(Infinity)
  if (!index?.log.length) throw new UserError(`The file holds no traffic of ${devices.join(' or ')}. See --device.`)
  return index
}

function writeImage(session: Session, { out, busAddress }: ImageFlags): void {
  const index = indexOf(session, ['eeprom', 'hl168y'])
  const map = index.map(index.moment(null, Infinity), busAddress ?? null)
  const known = map.chips.flatMap(({ address }) => (address === null ? [] : `0x${formatByte(address)}`))
  if (busAddress !== undefined && map.chip.address !== busAddress)
    throw new UserError(`No chip is at 0x${formatByte(busAddress)}. The file names: ${known.join(', ') || 'none'}.`)
  if (busAddress === undefined && known.length > 1)
    warn(`There are chips at ${known.join(', ')}. The first is written; choose with --bus-address.`)
  writeAtomically(out, extname(out).toLowerCase() === '.hex' ? toIntelHex(map) : toBinary(map))
  say(`Wrote ${out}: ${seenCount(map)} of ${map.chip.bytes} cells were seen.`)
}

async function printReadings(session: Session, flags: ReadingsFlags): Promise<void> {
  const index = indexOf(session, ['hl168y'])
  const { readings, faulty, leftOut } = slotTable(index, index.moment(null, Infinity))
  const dated = dateReadings(readings, flags.year)
  for (const { slot, status, reason } of faulty) warn(`Slot ${slot} is ${status}: ${reason}.`)
  for (const { slot, year, timeMs } of dated)
    if (timeMs === null) warn(`Slot ${slot} is invalid: ${year} has no 29 February.`)
  if (leftOut > 0) warn(`The oldest ${leftOut} readings are left out. The decode command lists all.`)
  await print(toSpreadsheet(dated, flags.dates, ',').trimEnd())
}

export default ((program) => {
  const eeprom = program.command('eeprom').description('what snooper logs and logic captures show of an EEPROM')
  addInputFlags(eeprom.command('image <FILE>').description('write the chip’s content as binary or Intel HEX'))
    .requiredOption('--out <OUT>', 'a .bin or .hex file', imagePath)
    .option('--bus-address <BYTE>', 'which chip of a capture, by its 7-bit address in hex', hexByte)
    .option('--force', 'overwrite an existing file')
    .action((path: string, flags: ImageFlags) => {
      refuseOverwrite(flags.out, flags.force)
      return withInput(path, flags, async (session) => writeImage(session, flags))
    })
  addInputFlags(eeprom.command('readings <FILE>').description('print the HL168Y’s readings as CSV'))
    .requiredOption('--year <YEAR>', 'the year of the newest reading', year)
    .addOption(new Option('--dates <STYLE>', 'how dates are written').choices(DATE_STYLES).default('iso'))
    .action((path: string, flags: ReadingsFlags) => withInput(path, flags, (session) => printReadings(session, flags)))
}) satisfies CliCommand

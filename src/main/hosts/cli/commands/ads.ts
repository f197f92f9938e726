import { type Command, Option } from 'commander'
import { type Board, boardFacts, checkRegisters, UNKNOWN_BOARD } from '@shared/protocols/ads1292r/registers/constraints'
import { REGISTERS } from '@shared/protocols/ads1292r/registers/description'
import { fromBytes } from '@shared/protocols/ads1292r/registers/dump'
import { EXPORTS } from '@shared/protocols/ads1292r/registers/export'
import { meaningOfSettings, meaningRows } from '@shared/protocols/ads1292r/registers/meaning'
import { notesOn } from '@shared/protocols/ads1292r/registers/notes'
import { PRESET_IDS, type PresetId, PRESETS, presetValues } from '@shared/protocols/ads1292r/registers/presets'
import { MAX_DUMP_BYTES, readRegisters, type RegisterSource } from '@shared/protocols/ads1292r/registers/register-file'
import {
  describeDifference,
  describeRegisters,
  differences,
  filledFrom,
  hex,
  type KnownValues,
  partOf,
} from '@shared/protocols/ads1292r/registers/values'
import { parseHex } from '@shared/util/bytes'
import { checked } from '@shared/util/checked'
import { messageOf } from '@shared/util/errors'
import { readText } from '../../../formats/text-file'
import { hexByte, positiveNumber, wholeNumber } from '../arguments'
import type { CliCommand } from '../main'
import { print, printJson, table, warn } from '../output'

interface Flags {
  readonly file?: string
  readonly preset?: PresetId
  readonly from?: number
  readonly supply?: number
  readonly clock?: number
  readonly reference?: number
  readonly diff?: PresetId | 'reset'
  readonly as?: keyof typeof EXPORTS
  readonly json?: boolean
}

async function registersFrom(
  words: string[],
  { file, preset, from = 0 }: Flags,
  command: Command,
): Promise<RegisterSource> {
  if ([words[0], file, preset].filter((given) => given !== undefined).length !== 1)
    command.error('error: give the bytes, --file or --preset: one of them')
  if (from >= REGISTERS.length) command.error(`error: the last address is ${hex(REGISTERS.length - 1)}`)
  if (file !== undefined) return readRegisters(await readText(file, MAX_DUMP_BYTES), from)
  if (preset !== undefined) return { values: PRESETS[preset].values, board: null }
  try {
    return { values: fromBytes(parseHex(words.join(' ').replace(/[{}[\]]/g, '')), from), board: null }
  } catch (error) {
    return command.error(`error: ${messageOf(error)}`)
  }
}

function boardFrom({ supply, clock, reference }: Flags, saved: Board): Board {
  const stated = {
    supplyVolts: supply ?? saved.supplyVolts,
    clockKilohertz: clock ?? saved.clockKilohertz,
    externalReferenceVolts: reference ?? saved.externalReferenceVolts,
  }
  return checked(boardFacts, stated, 'The board')
}

function explain(values: KnownValues, board: Board, against: Flags['diff']) {
  const part = partOf(values)
  const base = against && presetValues(against, part)
  return {
    part,
    registers: describeRegisters(values),
    problems: checkRegisters(values, board),
    meaning: meaningOfSettings(values, board.externalReferenceVolts),
    notes: notesOn(values),
    differences: base && differences(base, filledFrom(base, values)),
  }
}

function asText({ part, registers, problems, meaning, notes, differences }: ReturnType<typeof explain>): string {
  const rows = registers.flatMap(({ address, name, value, fields }) => [
    [hex(address), name, hex(value), value.toString(2).padStart(8, '0')],
    ...fields.map((field) => [
      '',
      `  ${field.name}`,
      `[${field.bits}] = ${field.value}`,
      `${field.title}: ${field.meaning}`,
    ]),
  ])
  const found = problems.map(({ severity, register, message }) => `${severity}: ${register}: ${message}`)
  const changes = differences?.map((difference) => `${difference.register}: ${describeDifference(difference)}`)
  return [
    table(rows),
    table([['Part', part ?? 'not known'], ...meaningRows(meaning)]),
    notes.join('\n'),
    changes && (changes.join('\n') || 'No differences.'),
    found.join('\n') || 'No problems.',
  ]
    .filter(Boolean)
    .join('\n\n')
}

async function decode(words: string[], flags: Flags, command: Command): Promise<void> {
  const { values, board: saved } = await registersFrom(words, flags, command)
  const board = boardFrom(flags, saved ?? UNKNOWN_BOARD)
  const explained = explain(values, board, flags.diff)
  if (!flags.as) return flags.json ? printJson(explained) : print(asText(explained))
  for (const { register, message } of explained.problems.filter(({ severity }) => severity === 'error'))
    warn(`${register}: ${message}`)
  await print(EXPORTS[flags.as].text(filledFrom(presetValues('reset', explained.part), values), board).trimEnd())
}

export default ((program) => {
  program
    .command('ads')
    .description('ADS1292R, ADS1292 and ADS1291 registers')
    .command('decode [BYTE...]')
    .description('explain and check registers, given in hex from address 0x00')
    .option('--file <FILE>', 'read a saved register file or a dump')
    .addOption(new Option('--preset <NAME>', 'take a preset').choices(PRESET_IDS))
    .option('--from <ADDRESS>', 'the address of the first byte, in hex', hexByte)
    .option('--supply <VOLTS>', 'the board’s analog supply', positiveNumber)
    .option('--clock <KHZ>', 'its master clock: 512 or 2048', wholeNumber)
    .option('--reference <VOLTS>', 'its external reference; 0 for none', (text) =>
      text === '0' ? 0 : positiveNumber(text),
    )
    .addOption(
      new Option('--diff <NAME>', 'list what differs from reset or a preset').choices(['reset', ...PRESET_IDS]),
    )
    .addOption(
      new Option('--as <FORM>', 'print as C, SPI bytes or a register file')
        .choices(Object.keys(EXPORTS))
        .conflicts('json'),
    )
    .option('--json', 'print JSON')
    .action(decode)
}) satisfies CliCommand

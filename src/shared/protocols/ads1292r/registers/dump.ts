import { parseHex } from '../../../util/bytes'
import { UserError } from '../../../util/errors'
import { REGISTERS } from './description'
import { literalIn, writesIn } from './dump-code'
import { addressNamedBy, isName, type Line, linesOf, NAMES, refuse } from './dump-lines'
import { hex, type KnownValues } from './values'

export const WREG = 0x40
export const SDATAC = 0x11
// WAKEUP, STANDBY, RESET, START, STOP, RDATAC, SDATAC and OFFSETCAL: the commands that are one byte long.
const SHORT_COMMANDS = [0x02, 0x04, 0x06, 0x08, 0x0a, 0x10, SDATAC, 0x1a]
const C_ARRAY = /\]\s*=\s*\{/
const BINARY = /^(?:0?b([01]{3,8})|([01]{8}))$/i
const HEX = /^(?:0x|\$)?([0-9a-f]{1,2})[hu]?$/i

const isByte = (word: string): boolean => BINARY.test(word) || HEX.test(word)
const isHexRun = (word: string): boolean => /^(0x)?([0-9a-f]{2})+$/i.test(word)

function byteIn(word: string, line: Line): number {
  const binary = BINARY.exec(word)
  if (binary) return parseInt(binary[1] ?? binary[2], 2)
  const digits = HEX.exec(word)?.[1]
  if (digits === undefined)
    throw refuse(line, `"${word.slice(0, 20)}" is not a byte in hex (0xA0, A0) or binary (0b10100000).`)
  return parseInt(digits, 16)
}

const isNumber = (word: string): boolean => /^[\d$]/.test(word) || isByte(word)

/** Several registers on one line, as in `ID=73 CONFIG1=02`, become a line each. */
function splitAtNames(line: Line): Line[] {
  const starts = line.words.flatMap((word, at) => (isName(word) ? [at] : []))
  return starts.length < 2
    ? [line]
    : starts.map((start, at) => ({ ...line, words: line.words.slice(start, starts[at + 1]) }))
}

/** A title, a table's heading or a line of code: words with no byte among them, or few. */
function isProse({ words }: Line): boolean {
  if (words.some((word) => /^0x/i.test(word)) || words.every((word) => isNumber(word) || isHexRun(word))) return false
  return words.filter((word) => isByte(word) || /^[01]{3,7}$/.test(word)).length * 2 < words.length
}

const numbersIn = (line: Line): number[] => line.words.filter(isNumber).map((word) => byteIn(word, line))

/** A line with a register's name has its value, perhaps beside its address and perhaps again in binary. */
function namedEntry(line: Line): [address: number, value: number] {
  const address = addressNamedBy(line.words.find(isName) ?? '')
  if (address < 0) throw refuse(line, `it names no register. The names are ${NAMES.join(', ')}.`)
  const after = line.words[line.words.findIndex(isName) + 1] ?? ''
  if (NAMES[address] === 'LOFF' && /^(?:sen|sta)/i.test(after))
    throw refuse(line, `"LOFF ${after.slice(0, 20)}" names no register. The names are ${NAMES.join(', ')}.`)
  // The value may be there again in decimal.
  const isRepeat = (word: string): boolean =>
    /^[1-9]\d+$/.test(word) && line.words.some((other) => /^0x/i.test(other) && Number(other) === Number(word))
  // Eight bits may stand apart, a column each.
  const numbers = numbersIn({
    ...line,
    words: line.words
      .filter((word) => !isRepeat(word))
      .join(' ')
      .replace(/(?: [01]){8}$/, (bits) => ` ${bits.replaceAll(' ', '')}`)
      .split(' '),
  })
  const addressAt = numbers.length > 1 ? numbers.indexOf(address) : -1
  const values = new Set(numbers.filter((_, at) => at !== addressAt))
  if (values.size === 1) return [address, [...values][0]]
  throw refuse(line, `expected one value for ${NAMES[address]}, alone or with its address ${hex(address)}.`)
}

function fromEntries<Entry extends Line>(
  lines: readonly Entry[],
  entryOf: (line: Entry) => readonly number[],
): KnownValues {
  const values = REGISTERS.map((): number | undefined => undefined)
  for (const line of lines) {
    const [address, value] = entryOf(line)
    if ((values[address] ?? value) !== value) throw refuse(line, `${NAMES[address]} has another value further up.`)
    values[address] = value
  }
  return values
}

/** Lines of address and value. Addresses may count in hex (0A, 0B) or in decimal (10, 11). */
function addressedEntry(line: Line): number[] | null {
  const [written, value, ...more] = numbersIn(line)
  const address = written === 0x10 || written === 0x11 ? written - 6 : written
  return value !== undefined && more.every((again) => again === value) && address < NAMES.length
    ? [address, value]
    : null
}

/** Null unless the bytes are whole SPI commands with a WREG among them. */
function fromCommands(bytes: readonly number[]): KnownValues | null {
  const values: (number | undefined)[] = []
  for (let at = 0; at < bytes.length;) {
    const opcode = bytes[at++]
    if (SHORT_COMMANDS.includes(opcode)) continue
    const [first, count] = [opcode - WREG, bytes[at++] + 1]
    if (!(first >= 0 && first + count <= NAMES.length && at + count <= bytes.length)) return null
    for (let index = 0; index < count; index++) values[first + index] = bytes[at++]
  }
  return values.length > 0 ? NAMES.map((_, address) => values[address]) : null
}

/** Consecutive registers. */
export function fromBytes(bytes: ArrayLike<number>, firstAddress = 0): KnownValues {
  const room = NAMES.length - firstAddress
  if (bytes.length === 0) throw new UserError('There are no register values. Give them in hex, such as 73 02 A0.')
  if (bytes.length > room)
    throw new UserError(
      `That is ${bytes.length} bytes, but there are only ${room} registers from address ${hex(firstAddress)}.`,
    )
  return NAMES.map((_, address) => bytes[address - firstAddress])
}

function bytesIn(line: Line): number[] {
  const labelled = line.text.includes(':') && !isByte(line.words[0]) && !isHexRun(line.words[0])
  const words = labelled ? line.words.slice(line.words.findIndex(isByte)) : line.words
  return words.flatMap((word) => (isHexRun(word) && !isByte(word) ? [...parseHex(word)] : [byteIn(word, line)]))
}

/** The words of a line that stand for values. None where it gives a value twice over, which checks itself. */
function valueWords(line: Line, isRow: boolean): string[] {
  const numbers = line.words.filter(isNumber)
  if (isRow) return numbers
  const address = addressNamedBy(line.words.find(isName) ?? '')
  const isAddressed = numbers.length === 2 && (address < 0 || parseInt(numbers[0], 16) === address)
  return numbers.length === 1 || isAddressed ? numbers.slice(-1) : []
}

/** `Serial.print(value, BIN)` drops the zeros in front, so beside a value in binary, 10 is two. */
function withBinaryMarked(lines: readonly Line[], isRow: boolean): readonly Line[] {
  const bare = lines.flatMap((line) =>
    valueWords(line, isRow)
      .filter((word) => /^[\da-f]+$/i.test(word))
      .map((word) => ({ line, word })),
  )
  const isBits = (word: string): boolean => /^[01]{1,8}$/.test(word)
  if (!bare.some(({ word }) => isBits(word) && (isRow ? [5, 7, 8].includes(word.length) : word.length > 3)))
    return lines
  if (!bare.every(({ word }) => isBits(word))) {
    const unclear = bare.find(({ word }) => /^1[01]$/.test(word))
    if (unclear) throw refuse(unclear.line, `${unclear.word} may be hex or binary here. Write 0x or 0b in front of it.`)
    return lines
  }
  return lines.map((line) => {
    const last = valueWords(line, isRow).length > 0 ? line.words.findLastIndex(isNumber) : -1
    const marked = (word: string, at: number): string =>
      (isRow || at === last) && isBits(word) ? `0b${word.padStart(8, '0')}` : word
    return { ...line, words: line.words.map(marked) }
  })
}

/** In a C array, a number with nothing in front of it is decimal. */
function withDecimalsInHex(lines: readonly Line[]): readonly Line[] {
  const numbers = lines.flatMap(({ words }) => words.filter(isNumber))
  if (numbers.some((word) => /^0\d/.test(word) || !(literalIn(word) <= 0xff))) return lines
  return lines.map((line) => ({
    ...line,
    words: line.words.map((word) => (/^\d+$/.test(word) ? hex(Number(word)) : word)),
  }))
}

function fromNames(lines: readonly Line[]): KnownValues {
  const values = fromEntries(withBinaryMarked(lines, false), namedEntry)
  const given = values.flatMap((value, address) => (value === undefined ? [] : value === address))
  if (given.length > 3 && given.every(Boolean))
    throw new UserError('These are the addresses of the registers, not their values.')
  return values
}

/**
 * Reads registers as people print them: a row of bytes from `firstAddress`, a C array, SPI commands, code that writes
 * them, or a line for each register with its name or address. Titles and headings are passed over.
 */
export function parseDump(dump: string, firstAddress = 0): KnownValues {
  const written = linesOf(dump)
  const code = writesIn(written, dump)
  if (code && code.entries.length > 0) return fromEntries(code.entries, ({ address, value }) => [address, value])
  if (code) {
    const values = fromCommands(code.bytes)
    if (!values) throw new UserError('The bytes that this code sends are not whole commands with a WREG among them.')
    return values
  }
  const all = (C_ARRAY.test(dump) ? withDecimalsInHex(written) : written).flatMap(splitAtNames)
  const isEntry = ({ words }: Line): boolean => words.some(isName) && (words.some(isNumber) || words.length === 2)
  if (all.some(isEntry)) return fromNames(all.filter((line) => isEntry(line) || !isProse(line)))
  // Within a row of bytes nothing is passed over, since that would shift every later one.
  const lines = all.slice(
    all.findIndex((line) => !isProse(line)),
    all.findLastIndex((line) => !isProse(line)) + 1,
  )
  const isPair = (line: Line): boolean => line.words.filter(isNumber).length === 2 && /[:=]/.test(line.text)
  const marked = withBinaryMarked(lines, !lines.every(isPair) && lines.every(({ text }) => !/0x/i.test(text)))
  const paired = lines.length > 1 || /[:=]/.test(lines[0]?.text ?? '')
  if (paired && marked.every((line) => line.words.filter(isByte).length <= 3 && addressedEntry(line)))
    return fromEntries(marked, (line) => addressedEntry(line) ?? [])
  const bytes = marked.flatMap(bytesIn)
  return (firstAddress === 0 ? fromCommands(bytes) : null) ?? fromBytes(bytes, firstAddress)
}

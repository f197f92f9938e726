import { parseHex } from '../../util/bytes'
import { UserError } from '../../util/errors'
import { REGISTERS } from './description'
import { hex, type KnownValues } from './values'

export const WREG = 0x40
export const SDATAC = 0x11
// WAKEUP, STANDBY, RESET, START, STOP, RDATAC, SDATAC and OFFSETCAL: the commands that are one byte long.
const SHORT_COMMANDS = [0x02, 0x04, 0x06, 0x08, 0x0a, 0x10, SDATAC, 0x1a]
const NAMES = REGISTERS.map(({ name }) => name)
const NAMED = new RegExp(`(?:^|_)(${NAMES.join('|')})(?:_REG|_VAL(?:UE)?)?$`, 'i')
const BINARY = /^(?:0?b([01]{3,8})|([01]{8}))$/i
const HEX = /^(?:0x|\$)?([0-9a-f]{1,2})[hu]?$/i

interface Line {
  readonly number: number
  readonly text: string
  readonly words: readonly string[]
}

const refuse = ({ number, text }: Line, cause: string): UserError =>
  new UserError(`Line ${number} ("${text.trim().slice(0, 60)}"): ${cause}`)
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

/** The lines that hold something, less comments, colour codes, a serial monitor's time stamps and the frame of a C array. */
function linesOf(dump: string): Line[] {
  const blank = (text: string): string => text.replace(/[^\n]/g, '')
  return dump
    .normalize('NFKC')
    .replace(/\r\n?/g, '\n')
    .replace(/\p{Cc}\[[\d;]+m/gu, '')
    .replace(/\/\*[^]*?(\*\/|$)/g, blank)
    .replace(/(\/\/|#).*/g, '')
    .replace(/^[^{]*=\s*\{/, blank)
    .split('\n')
    .map((text, index) => {
      const words = text.replace(/^\s*\d\d:\d\d:\d\d\.\d+ ->/, '').split(/[\s\p{Cc}\p{Cf}*`,;:=|>"'“”‘’()[\]{}-]+/u)
      return { number: index + 1, text, words: words.filter(Boolean) }
    })
    .filter(({ words }) => words.length > 0)
}

/** -1 if the word names no register. */
const addressNamedBy = (word: string): number => NAMES.findIndex((name) => name === NAMED.exec(word)?.[1].toUpperCase())
const isNumber = (word: string): boolean => /^[\d$]/.test(word) || isByte(word)
const isName = (word: string): boolean => addressNamedBy(word) >= 0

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
  return words.filter(isByte).length * 2 < words.length
}

const numbersIn = (line: Line): number[] => line.words.filter(isNumber).map((word) => byteIn(word, line))

/** A line with a register's name has its value, perhaps beside its address and perhaps again in binary. */
function namedEntry(line: Line): [address: number, value: number] {
  const address = addressNamedBy(line.words.find(isName) ?? '')
  if (address < 0) throw refuse(line, `it names no register. The names are ${NAMES.join(', ')}.`)
  // Eight bits may stand apart, a column each.
  const numbers = numbersIn({
    ...line,
    words: line.words
      .join(' ')
      .replace(/(?: [01]){8}$/, (bits) => ` ${bits.replaceAll(' ', '')}`)
      .split(' '),
  })
  const addressAt = numbers.length > 1 ? numbers.indexOf(address) : -1
  const values = new Set(numbers.filter((_, at) => at !== addressAt))
  if (values.size === 1) return [address, [...values][0]]
  throw refuse(line, `expected one value for ${NAMES[address]}, alone or with its address ${hex(address)}.`)
}

function fromEntries(lines: readonly Line[], entryOf: (line: Line) => readonly number[]): KnownValues {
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

/**
 * Reads registers as people print them: a row of bytes from `firstAddress`, a C array, SPI commands, or a line for
 * each register with its name or address. Titles and headings are passed over.
 */
export function parseDump(dump: string, firstAddress = 0): KnownValues {
  const all = linesOf(dump).flatMap(splitAtNames)
  const isEntry = ({ words }: Line): boolean => words.some(isName) && (words.some(isNumber) || words.length === 2)
  if (all.some(isEntry))
    return fromEntries(
      all.filter((line) => isEntry(line) || !isProse(line)),
      namedEntry,
    )
  // Within a row of bytes nothing is passed over, since that would shift every later one.
  const lines = all.slice(
    all.findIndex((line) => !isProse(line)),
    all.findLastIndex((line) => !isProse(line)) + 1,
  )
  const paired = lines.length > 1 || /[:=]/.test(lines[0]?.text ?? '')
  if (paired && lines.every((line) => line.words.filter(isByte).length <= 3 && addressedEntry(line)))
    return fromEntries(lines, (line) => addressedEntry(line) ?? [])
  const bytes = lines.flatMap(bytesIn)
  return (firstAddress === 0 ? fromCommands(bytes) : null) ?? fromBytes(bytes, firstAddress)
}

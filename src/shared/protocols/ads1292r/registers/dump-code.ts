import { addressNamedBy, isName, type Line, NAMES, refuse } from './dump-lines'

/** What a piece of firmware sends to the chip. */
export interface CodeWrites {
  readonly entries: readonly (Line & { readonly address: number; readonly value: number })[]
  /** The bytes of bare SPI transfers. */
  readonly bytes: readonly number[]
}

interface Call {
  readonly line: Line
  readonly name: string
  readonly parts: readonly string[]
}

// A function's call, or a row of a table such as `{ REG_CONFIG1, 0x02 }`.
const CALL =
  /(?<![\w.:>-])([A-Za-z_][\w.:>-]{0,80}) ?\(((?:[^()]|\([^()]*\))*)\)(?=\s*(?:[;,){}]|[!=]=|$))|\{([^{}(),]*,[^{}(),]*)\}/g
const CONSTANT = /(?:#define[ \t]+(\w+)[ \t]+|\b(\w+)[ \t]*=[ \t]*)([^;\n/#]{1,80})/g
const LITERAL = /^(?:(0x[\da-f]+)|0?b([01]+)|0([0-7]+)|(0|[1-9]\d*))[ul]*$/i
const READS = /read|rreg|get|print|log/i
const WRITES_A_REGISTER = /wreg|(?:write|wr|set).*reg|reg.*(?:write|wr|set)/i
const WRITES_SEVERAL = /regs|registers|multi|burst/i
const BUFFER = /^&|buf|data/i
const TRANSFERS = /spi.*(?:transfer|write|send|tx)/i
const MAX_DEPTH = 4

/** A number as C spells it, in which 10 is ten; NaN if it is none. */
export function literalIn(word: string): number {
  const [, hex, binary, octal, decimal] = LITERAL.exec(word) ?? []
  return binary ? parseInt(binary, 2) : octal ? parseInt(octal, 8) : Number(hex ?? decimal)
}

/** Literals and constants, shifted and joined by `|`; NaN for anything else. */
function evaluate(expression: string, constants: ReadonlyMap<string, string>, depth = 0): number {
  const valueOf = (word: string): number => {
    const defined = depth < MAX_DEPTH ? constants.get(word) : undefined
    return defined === undefined ? literalIn(word) : evaluate(defined, constants, depth + 1)
  }
  const text = expression.replace(/\((?:uint8_t|u8|byte|(?:unsigned )?char)\)|\s/g, '')
  const terms = text
    .replace(/^\((.*\|.*)\)$/, (whole, inner: string) => (/[()]/.test(inner) ? whole : inner))
    .split('|')
  const values = terms.slice(0, 9).map((term) => {
    const [, bracketed, bare] = /^(?:\(([^()]*)\)|([^()]*))$/.exec(term) ?? []
    const [value, shift = 0, ...more] = (bracketed ?? bare ?? '').split('<<').map(valueOf)
    return more.length === 0 ? value * 2 ** shift : NaN
  })
  return terms.length <= 8 && values.every((value) => value <= 0xff) ? values.reduce((all, value) => all | value) : NaN
}

function callsIn(line: Line, text = line.text): Call[] {
  return [...text.matchAll(CALL)].flatMap(([, name = '', within, row]) => {
    // A write may be wrapped in a check of its result.
    const inner = /^\s*!?[\w.:>-]+\(.*,.*\)[^,]*$/.test(within ?? '') ? callsIn(line, within) : []
    if (inner.length > 0) return inner
    const parts = (within ?? row).split(',').map((part) => part.replace(/^\s*\.?\w+\s*=/, '').trim())
    return { line, name, parts }
  })
}

/** The writes in initialisation code; null if `lines` are no such code. Delays, reads and the rest are passed over. */
export function writesIn(lines: readonly Line[], source: string): CodeWrites | null {
  const constants = new Map([...source.matchAll(CONSTANT)].map((match) => [match[1] ?? match[2], match[3]]))
  const addressIn = (part: string): number => Math.max(...part.split(/[\s|+()]+/).map(addressNamedBy))
  const nameAt = ({ parts }: Call): number => parts.findIndex((part) => !/["']/.test(part) && addressIn(part) >= 0)
  const calls = lines
    .flatMap((line) => callsIn(line))
    .filter(({ name }) => !READS.test(name.split(/[.:>]/).at(-1) ?? ''))
  const named = calls.filter((call) => nameAt(call) >= 0 && nameAt(call) < call.parts.length - 1)
  // In `CONFIG1 (0x01, 0x02)`, the name is a register, not a function.
  const writers = new Set(named.map(({ name }) => name).filter((name) => name !== '' && !isName(name)))
  const isDeclaration = ({ parts }: Call): boolean => parts.some((part) => /^[a-z_][\w ]* [*&]?\w+$/i.test(part))
  const isWrite = (call: Call): boolean =>
    named.includes(call) ||
    (call.parts.length > 1 && !isDeclaration(call) && (writers.has(call.name) || WRITES_A_REGISTER.test(call.name)))

  function byteIn({ line }: Call, part: string): number {
    const value = evaluate(part, constants)
    if (Number.isNaN(value))
      throw refuse(line, `"${part.slice(0, 30)}" is not a byte that this text gives the value of.`)
    return value
  }

  const entries = calls.filter(isWrite).map((call) => {
    const numbered = call.parts.findIndex((part) => !Number.isNaN(literalIn(part)))
    const at = nameAt(call) >= 0 ? nameAt(call) : numbered
    const address = nameAt(call) >= 0 ? addressIn(call.parts[at]) : literalIn(call.parts[at] ?? '')
    if (!(address < NAMES.length) || at === call.parts.length - 1)
      throw refuse(call.line, `it names no register. The names are ${NAMES.join(', ')}.`)
    if (call.parts.length > at + 2 && (WRITES_SEVERAL.test(call.name) || BUFFER.test(call.parts[at + 2])))
      throw refuse(call.line, 'it writes a buffer. Paste the buffer’s bytes instead.')
    return { ...call.line, address, value: byteIn(call, call.parts[at + 1]) }
  })
  const transfers =
    entries.length > 0 ? [] : calls.filter(({ name, parts }) => TRANSFERS.test(name) && parts.length === 1)
  const bytes = transfers.map((call) => byteIn(call, call.parts[0]))
  return entries.length + bytes.length > 0 ? { entries, bytes } : null
}

import { encodeUtf8 } from '../../util/bytes'
import type { Field } from './field-scanner'
import { EXACT_DIGITS, POWERS_OF_TEN } from './numbers'

const SPACE = 0x20
const MINUS = 0x2d
const POINT = 0x2e
const ZERO = 0x30
// After these, spaces before a number change nothing, which lets padded columns match.
const PADDED = /(?:^ ?|[:=,;|\t([{])$/
// Between numbers, these can make a date or a time of them.
const JOINS = /^[:/.-]$|^ *:$/

const byteTable = (characters: string): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => (characters.includes(String.fromCharCode(byte)) ? 1 : 0))
/** 1 for each byte that ends a line; and the same where values run on with no line ends. */
export const LINE_ENDS = byteTable('\r\n')
export const RUN_ON_ENDS = byteTable(' ,;\t[]()')

/**
 * The fast path. A sketch prints the same line over and over with other numbers, so the text around the
 * numbers of one parsed line is kept, and later lines are matched against it byte by byte.
 */
export class LineTemplate {
  readonly values: Float64Array
  private readonly literals: Uint8Array
  private readonly literalEnds: Int32Array
  private readonly padded: readonly boolean[]

  private constructor(pieces: readonly string[]) {
    this.values = new Float64Array(pieces.length - 1)
    this.literals = encodeUtf8(pieces.join(''))
    this.padded = pieces.map((piece) => PADDED.test(piece))
    let end = 0
    this.literalEnds = Int32Array.from(pieces, (piece) => (end += encodeUtf8(piece).length))
  }

  /** Null for a line whose reading might depend on more than the text between its numbers. */
  static from(line: string, fields: readonly Field[]): LineTemplate | null {
    const pieces = fields.map((field, at) => line.slice(fields[at - 1]?.end ?? 0, field.start))
    pieces.push(line.slice(fields[fields.length - 1].end))
    const plainNumbers = fields.every(({ start, end }) => /^-?\d+\.?\d*$/.test(line.slice(start, end)))
    const labelled = fields.some(({ label }) => label !== null)
    const mayHoldDecimalCommas = labelled
      ? fields.some((field, at) => pieces[at] === ',' && (field.unit !== '' || /^ ?\p{L}/u.test(pieces[at + 1])))
      : line.includes(';') && line.includes(',')
    if (!plainNumbers || mayHoldDecimalCommas || pieces.some((piece) => JOINS.test(piece))) return null
    return new LineTemplate(
      pieces.map((piece, at) => {
        const trimmed = piece.replace(at === 0 ? / +$/ : /(?<=^ |\S) +$/, '')
        return at < fields.length && PADDED.test(trimmed) ? trimmed : piece
      }),
    )
  }

  /** Fills `values` from the line at `start`, and gives the position of its ending; -1 if it does not match. */
  match(bytes: Uint8Array, start: number, ends: Uint8Array): number {
    const { literals, literalEnds, values } = this
    const end = bytes.length
    let at = start
    let literal = 0
    for (let field = 0; ; field++) {
      for (const stop = literalEnds[field]; literal < stop; literal++) {
        if (at >= end || bytes[at++] !== literals[literal]) return -1
      }
      if (at >= end) return -1
      let byte = bytes[at]
      if (field === values.length) return byte === 10 || byte === 13 || ends[byte] === 1 ? at : -1
      while (byte === SPACE && this.padded[field] && ++at < end) byte = bytes[at]
      const negative = byte === MINUS
      const first = negative ? ++at : at
      let digits = 0
      let point = -1
      for (; at < end; at++) {
        const digit = bytes[at] - ZERO
        if (digit >>> 0 <= 9) digits = digits * 10 + digit
        else if (digit === POINT - ZERO && point < 0 && at > first) point = at
        else break
      }
      if (at === first || at - first > EXACT_DIGITS) return -1
      const value = point < 0 ? digits : digits / POWERS_OF_TEN[at - point - 1]
      values[field] = negative ? -value : value
    }
  }
}

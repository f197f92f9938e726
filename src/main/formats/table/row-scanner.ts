import { SEPARATORS } from '@shared/api/table'
import { EXACT_DIGITS, POWERS_OF_TEN } from '@shared/protocols/text/numbers'
import type { Dialect } from '../cells/cells'

// Not a power of two, so that the columns of a row do not compete for one cache line.
export const BUFFERED_ROWS = 2040
const [TAB, LF, CR, SPACE, MINUS, ZERO] = [9, 10, 13, 32, 45, 48]

/** Rows of numbers, a column after the other. */
export class RowBuffer {
  readonly values: Float64Array
  rows = 0

  constructor(readonly width: number) {
    this.values = new Float64Array(width * BUFFERED_ROWS)
  }

  column(index: number): Float64Array {
    return this.values.subarray(index * BUFFERED_ROWS, index * BUFFERED_ROWS + this.rows)
  }
}

const isNumberByte = (byte: number): boolean =>
  (byte - ZERO) >>> 0 <= 9 || (byte | 0x20) === 0x65 || byte === MINUS || byte === 0x2b

/** The fast path: takes rows of plain numbers straight from the bytes, and leaves any other line alone. */
export class RowScanner {
  private readonly separator: number
  private readonly point: number

  constructor(
    { separator, decimal }: Dialect,
    private readonly block: RowBuffer,
  ) {
    this.separator = SEPARATORS[separator].charCodeAt(0)
    this.point = decimal === 'point' ? 0x2e : separator === 'comma' ? -1 : 0x2c
  }

  /** Scans until the block is full or a line is not plain, and gives where. `bytes` must end with a line end. */
  scan(bytes: Buffer, start: number): number {
    const { separator, point, block } = this
    const { values } = block
    const lastSlot = (block.width - 1) * BUFFERED_ROWS
    const end = bytes.length
    let lineStart = start
    let row = block.rows
    lines: for (; row < BUFFERED_ROWS && lineStart < end; row++) {
      let at = lineStart
      let byte = bytes[at]
      for (let slot = 0; ; slot += BUFFERED_ROWS) {
        while (byte === SPACE) byte = bytes[++at]
        const from = at
        if (byte === MINUS) byte = bytes[++at]
        const first = at
        let digits = 0
        for (; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO)
        if (at === first) break lines
        let decimals = 0
        if (byte === point) {
          for (byte = bytes[++at]; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at], decimals++)
            digits = digits * 10 + (byte - ZERO)
        }
        let value: number
        if (at - first > EXACT_DIGITS || (byte | 0x20) === 0x65) {
          while (isNumberByte(byte)) byte = bytes[++at]
          value = Number(bytes.toString('latin1', from, at).replace(',', '.'))
          if (!Number.isFinite(value)) break lines
        } else {
          value = decimals === 0 ? digits : digits / POWERS_OF_TEN[decimals]
          if (first !== from) value = -value
        }
        values[slot + row] = value
        if (slot === lastSlot) break
        while (byte === SPACE && separator !== SPACE) byte = bytes[++at]
        if (byte !== separator) break lines
        byte = bytes[++at]
      }
      while (byte === SPACE || byte === TAB || byte === separator) byte = bytes[++at]
      if (byte !== LF && byte !== CR) break
      lineStart = byte === CR && at + 1 < end && bytes[at + 1] === LF ? at + 2 : at + 1
    }
    block.rows = row
    return lineStart
  }
}

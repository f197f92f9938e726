import { isDeepStrictEqual } from 'node:util'
import type { Stamp } from '@shared/protocols/text/stamp'
import { type LogLine, readLogLine } from './log-line'

/** The digits of a time within a line's front: whole seconds or ticks, and then perhaps a mark and decimals. */
interface StampDigits {
  readonly from: number
  readonly mark: number
  readonly to: number
  readonly stampFor: (whole: number, decimals: number) => Stamp
  /** One more than the most that `whole` may be. */
  readonly limit: number
}

/** Lines that differ only in the digits of their time and in what follows their front. */
interface Form {
  readonly front: Uint8Array
  readonly digits: StampDigits | null
  readonly line: LogLine & { kind: 'bytes' | 'decoded' }
  readonly spaced: boolean
}

const [LF, CR, SPACE, ZERO] = [10, 13, 32, 48]
const NIBBLES = Int16Array.from({ length: 256 }, (_, code) => {
  const value = parseInt(String.fromCharCode(code), 16)
  return Number.isNaN(value) ? -256 : value
})
const HEX_TAIL = /(?<![\da-z])[\da-f]{2}( ?)[\da-f]{2}(?:\1[\da-f]{2}){2,} ?$/i
const DECODED_FRONT = /ble_(?:cmd|rsp|evt)_/i
// Shorter runs of hex may be counts, and longer lines are read by other rules.
const [MIN_BYTES, MAX_BYTES, MAX_FRONT] = [4, 600, 200]
const MAX_FORMS = 16
// Learning costs several slow readings, so it must be earned: by lines read fast, or by this many read slowly.
const LEARNING_COST = 32

function stampDigits(front: string, stamp: Stamp): StampDigits[] {
  const isClock = stamp.ofDay !== undefined
  const numbers = isClock
    ? /(?<=\d:\d\d:)(\d\d)(?:[.,](\d{1,9}))?(?!\d)/g
    : /(?<![\d.])(\d{1,9})(?:\.(\d{1,6}))?(?!\d)/g
  return [...front.matchAll(numbers)].map(({ 0: all, 1: whole, 2: decimals = '', index: from }) => {
    const [up, down] = [10 ** Math.max(0, 3 - decimals.length), 10 ** Math.max(0, decimals.length - 3)]
    const [minute, perWhole] = [Math.floor(stamp.value / 60_000) * 60_000, 10 ** decimals.length]
    const { kind, ofDay, day, zoned } = stamp
    const stampFor: StampDigits['stampFor'] = isClock
      ? (seconds, rest) => ({ kind, value: minute + seconds * 1000 + (rest * up) / down, ofDay, day, zoned })
      : (ticks, rest) => ({ kind, value: decimals ? ((ticks * perWhole + rest) * up) / down : ticks })
    return { from, mark: from + whole.length, to: from + all.length, stampFor, limit: isClock ? 60 : Infinity }
  })
}

function numberIn(bytes: Uint8Array, from: number, to: number): number {
  let value = 0
  for (let at = from; at < to; at++) {
    const digit = bytes[at] - ZERO
    if (digit < 0 || digit > 9) return NaN
    value = value * 10 + digit
  }
  return value
}

/**
 * Reads a log's lines as `readLogLine` does, but from their bytes and many times as fast. A log has few forms of line,
 * and each is learned from a line that was read the slow way.
 */
export class LineForms {
  /** Where the line that was last read ends. */
  end = 0
  private readonly forms: Form[] = []
  private credit = MAX_FORMS * LEARNING_COST
  private readonly scratch = new Uint8Array(MAX_BYTES)
  private readonly views = Array.from({ length: MAX_BYTES + 1 }, (_, size) => this.scratch.subarray(0, size))

  /** The line at `start`, which must end in LF or CR within `text`. Its bytes are valid until the next. */
  read(text: Uint8Array, start: number): LogLine {
    for (const form of this.forms) {
      const line = this.readAs(form, text, start)
      if (line) return line
    }
    let end = start
    while (text[end] !== LF && text[end] !== CR) end++
    const spelled = Buffer.from(text.buffer, text.byteOffset + start, end - start).toString()
    const line = readLogLine(spelled)
    if ((line.kind === 'bytes' || line.kind === 'decoded') && ++this.credit >= LEARNING_COST) this.learn(spelled, line)
    this.end = end
    return line
  }

  private readAs({ front, digits, line, spaced }: Form, text: Uint8Array, start: number): LogLine | null {
    // From the back, where forms mostly differ.
    let place = front.length - 1
    if (digits) {
      for (; place >= digits.to; place--) if (text[start + place] !== front[place]) return null
      if (digits.mark < digits.to && text[start + digits.mark] !== front[digits.mark]) return null
      place = digits.from - 1
    }
    for (; place >= 0; place--) if (text[start + place] !== front[place]) return null
    let stamp: Stamp | null = null
    if (digits) {
      const whole = numberIn(text, start + digits.from, start + digits.mark)
      const decimals = numberIn(text, start + digits.mark + 1, start + digits.to)
      if (!(whole < digits.limit && decimals >= 0)) return null
      stamp = digits.stampFor(whole, decimals)
    }
    let at = start + front.length
    let size = 0
    if (line.kind === 'decoded') while (text[at] !== LF && text[at] !== CR) at++
    else {
      const { scratch } = this
      // The line's end is no digit, so this stops there.
      for (const last = text.length - 1; size < MAX_BYTES && at < last;) {
        const byte = (NIBBLES[text[at]] << 4) | NIBBLES[text[at + 1]]
        if (byte < 0) break
        scratch[size++] = byte
        at += 2
        if (!spaced) continue
        if (text[at] !== SPACE) break
        at++
      }
      if (size < MIN_BYTES || (text[at] !== LF && text[at] !== CR)) return null
    }
    this.end = at
    if (this.credit < MAX_FORMS * LEARNING_COST) this.credit += 4
    return line.kind === 'decoded' ? line : { kind: 'bytes', direction: line.direction, stamp, bytes: this.views[size] }
  }

  /** A form counts only if it reads this line, and one with other digits and bytes, as `readLogLine` does. */
  private learn(spelled: string, line: Form['line']): void {
    this.credit -= LEARNING_COST
    const tail = (line.kind === 'bytes' ? HEX_TAIL : DECODED_FRONT).exec(spelled)
    if (!tail) return
    const front = spelled.slice(0, tail.index + (line.kind === 'bytes' ? 0 : tail[0].length))
    if (front.length > MAX_FRONT || /[^\t -~]/.test(front)) return
    const stamp =
      line.kind === 'bytes' ? line.stamp : (readLogLine(`${front.slice(0, tail.index)}TX 00`) as StampedLine).stamp
    const spaced = tail[1] === ' '
    for (const digits of stamp ? stampDigits(front, stamp) : [null]) {
      const form = { front: Buffer.from(front), digits, line, spaced }
      const { from = 0, to = 0 } = digits ?? {}
      const changed = front.slice(from, to).replace(/\d/g, (digit, at: number) => String((Number(digit) + 1 + at) % 6))
      const probe =
        front.slice(0, from) + changed + front.slice(to) + ['a1', '23', '4b', 'cd', '56'].join(spaced ? ' ' : '')
      const agrees = (text: string): boolean =>
        isDeepStrictEqual(this.readAs(form, Buffer.from(`${text}\n`), 0), readLogLine(text))
      if (!agrees(spelled) || !agrees(probe)) continue
      this.forms.splice(0, Infinity, form, ...this.forms.slice(0, MAX_FORMS - 1))
      return
    }
  }
}

type StampedLine = { readonly stamp?: Stamp | null }

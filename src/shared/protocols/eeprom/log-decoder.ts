import { printable } from '../../util/bytes'
import type { Chunk, Decoder } from '../decoder'
import type { AccessReporter, EventSink } from './access'
import { type ChipName, hexAddress, sizeOf } from './chips'

// Text that holds no operation is reported in pieces of this length.
const MAX_PENDING_CHARS = 256
// Longer than any operation, so that one which is arriving is never cut.
const KEPT_CHARS = 40

const OPERATION = /(?<![0-9a-z])([rw]) +([0-9a-f]{3,4}|\?{3}) +([0-9a-f]{2})$/i
const UNFINISHED = /(?<![0-9a-z])[rw](?: +[0-9a-f]{3,4})? *$/i

// The original sketch on today's Arduino core prints each character as its decimal code.
const HEX_CODE = '(?:4[89]|5[0-7]|6[5-9]|70|9[7-9]|10[0-2])'
const CODED = `((?:82|87|114|119)32${HEX_CODE}{3}32${HEX_CODE}{2})`
const CODED_OPERATION = new RegExp(`${CODED}$`)
const ENDED_CODED_OPERATION = new RegExp(`${CODED}(?:10|13|32)$`)
const SHORTEST_CODED_CHARS = 16

/** Blanks, coded line ends, and the time that the Arduino serial monitor can put before each line. */
const FILLER = /^ *(?:\d\d:\d\d:\d\d\.\d+ *-> *)?(?:10|13|32| )*$/

const SEPARATORS = new Set([...' \t,;"\xa0'].map((char) => char.charCodeAt(0)))
const [LF, CR] = [10, 13]

const latin1 = (text: string): Uint8Array => Uint8Array.from(text, (char) => char.charCodeAt(0))
const fromCodes = (digits: string): string => digits.replace(/1\d\d|\d\d/g, (code) => String.fromCharCode(Number(code)))

/** What our own sketch says after `!`. */
function explainReport(report: string): string {
  const lost = /^overflow (\d+)$/.exec(report)?.[1]
  if (lost !== undefined) return `The snooper's buffer overflowed. Operations lost: ${lost}.`
  if (report === 'overrun') return 'The bus was too fast for the snooper, and traffic was lost.'
  if (report === 'framing') return 'The snooper lost count of the bits. The bus is noisy, or too fast for it.'
  if (report === 'refused') return 'A write was refused or had no STOP, or the bus is too fast for the snooper.'
  if (report === 'other chip') return 'The snooper left out a transfer to another chip. Check CHIP_BYTES in the sketch.'
  return `The snooper reports: ${printable(latin1(report))}`
}

/** Reads the snooper's `R aaa vv` and `W aaa vv`, a line each or many to a line, as text or as decimal codes. */
export class SnooperLogDecoder implements Decoder {
  private pending = ''
  /** In a line that starts with `#` (a comment) or `!` (a report from the snooper). */
  private inRemark = false
  private atLineStart = true
  private position = 0
  private time = NaN

  constructor(
    private readonly chip: ChipName | null,
    private readonly reporter: AccessReporter,
    private readonly sink: EventSink,
  ) {}

  push({ time, direction, bytes }: Chunk): void {
    if (direction !== 'rx') return
    this.time = time
    for (const byte of bytes) {
      if (byte === LF || byte === CR) this.endLine()
      else this.take(byte)
      this.position++
    }
  }

  interrupt(): void {
    this.endLine()
    this.discard(this.pending.length)
    this.reporter.gap()
  }

  finish(): void {
    this.interrupt()
    this.reporter.finish(this.time)
  }

  handover(): Omit<Chunk, 'time'>[] {
    return this.pending === '' ? [] : [{ direction: 'rx', port: '', bytes: latin1(this.pending) }]
  }

  private take(byte: number): void {
    const char = SEPARATORS.has(byte) ? ' ' : String.fromCharCode(byte)
    if (this.atLineStart && (char === '#' || char === '!')) {
      this.discard(this.pending.length)
      this.inRemark = true
    }
    if (char !== ' ') this.atLineStart = false
    if (this.inRemark) {
      if (this.pending.length < MAX_PENDING_CHARS) this.pending += char
      return
    }
    if (char === ' ') this.endWord()
    this.pending += char
    if (this.pending.length > SHORTEST_CODED_CHARS && '023'.includes(char)) this.takeCoded(ENDED_CODED_OPERATION)
    if (this.pending.length >= MAX_PENDING_CHARS) this.discard(this.pending.length - KEPT_CHARS)
  }

  private endWord(): void {
    const match = OPERATION.exec(this.pending)
    if (match) this.accept(match.index, match)
    else if (this.pending.length >= SHORTEST_CODED_CHARS) this.takeCoded(CODED_OPERATION)
  }

  private takeCoded(pattern: RegExp): void {
    const coded = pattern.exec(this.pending)
    const match = coded && OPERATION.exec(fromCodes(coded[1]))
    if (coded && match) this.accept(coded.index, match)
  }

  private endLine(): void {
    this.atLineStart = true
    if (this.inRemark) return this.endRemark()
    this.endWord()
    // A paste may be wrapped in the middle of an operation.
    this.discard(UNFINISHED.exec(this.pending)?.index ?? this.pending.length)
    if (this.pending !== '') this.pending += ' '
  }

  private endRemark(): void {
    if (this.pending.startsWith('!')) {
      this.complain(explainReport(this.pending.slice(1).trim()), this.pending)
      this.reporter.gap()
    }
    this.pending = ''
    this.inRemark = false
  }

  private accept(start: number, [, letter, digits, value]: RegExpExecArray): void {
    this.discard(start)
    const address = digits === '???' ? null : parseInt(digits, 16)
    const { chip } = this
    if (chip && address !== null && address >= sizeOf(chip)) {
      this.complain(`Address 0x${hexAddress(address)} is beyond the ${sizeOf(chip)} bytes of a ${chip}.`, this.pending)
    } else {
      const op = letter.toUpperCase() === 'R' ? 'read' : 'write'
      this.reporter.access({ time: this.time, op, address, value: parseInt(value, 16), bytes: latin1(this.pending) })
    }
    this.pending = ''
  }

  private discard(count: number): void {
    if (count === 0) return
    const text = this.pending.slice(0, count)
    if (!FILLER.test(text)) {
      const shown = printable(latin1(text.trim().slice(0, 60)))
      this.complain(`"${shown}" is no operation. Expected R aaa vv or W aaa vv, in hex.`, text)
    }
    this.pending = this.pending.slice(count)
  }

  private complain(message: string, text: string): void {
    const offset = Math.max(0, this.position - this.pending.length)
    this.sink.problem({ time: this.time, message, bytes: latin1(text), offset })
  }
}

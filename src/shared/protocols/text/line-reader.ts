import type { Sink } from '../decoder'
import { ChannelNumbers } from './channel-numbers'
import { fitsHeader } from './column-specs'
import { withCommasAs } from './commas'
import { isTeleplotMessage, withTeleplotMark } from './datagrams'
import { HEX_ADVICE, HexFilter, looksLikeHex } from './hex-filter'
import { isUnlabelled, LineFilter, type PrintedLine, type RawLine, type ValueLine, valueLine } from './line-filter'
import { headerNames, type LineValues, type ParsedLine, parseLine } from './line-grammar'
import { readPrefix } from './line-prefix'
import { isTerminalHeader, plainText, unwrap } from './line-text'
import { MAX_TEXT_CHANNELS, type TextSettings } from './settings'
import { DayCounter, type Stamp } from './stamp'
import { ValueWriter } from './value-writer'

// A wrong baud rate gives letters too, but not words with spaces between them.
const PROSE = /^(?=.*[a-z]{2} [a-z]{2})[ -~]{5,120}$/i
const LINES_TO_TRUST_WORDS = 3
const MAX_TRUSTED_WORDS = 64
const STATED_RATE =
  /\b(?:sampl(?:e|ing)[ _]?(?:rate|freq\w*)|fs)\b[^\d,;]{0,12}(\d+(?:\.\d+)?) ?(k?)(?:Hz|SPS|samples\/s|$)/i
const DAMAGED_NUMBERS = /^[ \t]*[[(<{$/*]{0,2}-?\d\S*(?:[ \t]+-?\d\S*)*[ \t]*$/

const wordsOf = ({ remarks }: LineValues): string => remarks.map(({ text }) => text).join()

/** Turns whole lines into samples, or into problems that give the reason. */
export class LineReader {
  readonly hex: HexFilter<PrintedLine>
  private readonly writer: ValueWriter
  private readonly filter: LineFilter
  private readonly numbers: ChannelNumbers
  /** How the bytes that Python printed have ended. */
  private readonly pythonEndings = new Set<string>()
  private atStart = true
  private lines = 0
  private maybeHeader: { line: PrintedLine; parsed: ParsedLine; names: string[] } | null = null
  private sawNumbers = false
  /** The right checksums, less the wrong ones. */
  private checksumScore = 0
  /** The latest run of lines that are plain words. */
  private prose = { text: '', lines: 0, last: 0 }
  /** The number of the latest leads-off line. */
  private leadsOffAt = NaN
  private wordsRun = { words: '', lines: 0, last: 0 }
  private readonly trustedWords = new Set<string>()
  private statedRates = 0
  private readonly terminalDays = new DayCounter()
  private terminalClock: { first: number; last: number } | null = null

  constructor(
    private readonly settings: TextSettings,
    private readonly sink: Sink,
    private readonly inDatagrams: boolean,
  ) {
    this.writer = new ValueWriter(settings, sink)
    this.hex = new HexFilter(settings.numbers, {
      pass: (line) => this.parse(line),
      found: (example, inTime) => this.foundHex(example, inTime),
    })
    const reject = (line: ValueLine, reason: string, lostSample: boolean): void => {
      this.reject(line, reason)
      if (lostSample) this.writer.addGap(line)
    }
    this.filter = new LineFilter({ accept: (line) => this.accept(line), reject }, settings.lists === 'samples')
    this.numbers = new ChannelNumbers(settings, sink, (line) => this.filter.add(line))
  }

  /** The column names, if a line gave them, or may have and awaits the next. */
  get header(): string[] | null {
    return this.writer.specs.header ?? this.maybeHeader?.names ?? null
  }

  set header(names: string[]) {
    this.writer.specs.header = names
  }

  /** Reads as many lines of a known shape as follow `start`, and gives where the first other line begins. */
  readKnown(bytes: Uint8Array, start: number, chunkTime: number, ends: Uint8Array): number {
    if (!this.filter.idle || !this.hex.idle || !this.numbers.idle || this.maybeHeader) return start
    return this.writer.known.read(bytes, start, this.arrivalOf(chunkTime, null), ends)
  }

  /** What the sketch says, while it prints only words. */
  get saying(): string | null {
    const { text, lines, last } = this.prose
    return lines >= LINES_TO_TRUST_WORDS && last === this.lines + this.writer.known.count ? text : null
  }

  get leadsAreOff(): boolean {
    return this.leadsOffAt === this.lines + this.writer.known.count
  }

  read(bytes: Uint8Array, offset: number, chunkTime: number): void {
    const mayBeCut = this.atStart && !this.inDatagrams
    this.atStart = false
    if (bytes.length === 0) return
    const { text: plain, ending } = unwrap(plainText(bytes))
    if (this.inDatagrams && isTeleplotMessage(plain))
      return this.writer.reports.message({ bytes, offset, arrival: chunkTime }, plain)
    const printed = this.inDatagrams ? withTeleplotMark(plain) : plain
    if (ending && (this.pythonEndings.add(ending).size > 1 || ending === 'inside'))
      this.sink.warn(
        'Some of the bytes that Python printed are not one whole line, so values may be cut or left out. Print what readline() gives, with a longer timeout.',
      )
    const prefix = readPrefix(printed, this.settings.findClocks)
    const text = withCommasAs(this.settings.commas, printed, prefix.end)
    const arrival = this.arrivalOf(chunkTime, prefix.arrival)
    const number = ++this.lines + this.writer.known.count
    this.hex.add({ text, prefix, start: prefix.end, bytes: bytes.slice(), offset, arrival, number, mayBeCut })
  }

  reject(line: RawLine, reason: string): void {
    this.writer.reports.reject(line, reason)
  }

  flush(): void {
    for (const lane of this.writer.lanes.all) lane.flush()
  }

  interrupt(): void {
    this.hex.settle()
    this.judgeHeader(null)
    this.numbers.settle()
    this.filter.settle()
    for (const lane of this.writer.lanes.all) lane.interrupt()
    this.writer.known.clear()
    this.atStart = true
  }

  /** In a saved log, the terminal's stamps tell when lines arrived. */
  private arrivalOf(chunkTime: number, stamp: Stamp | null): number {
    if (!Number.isNaN(chunkTime)) return chunkTime
    if (stamp) {
      const last = this.terminalDays.unwrap(stamp)
      this.terminalClock = { first: this.terminalClock?.first ?? last, last }
    }
    return this.terminalClock ? (this.terminalClock.last - this.terminalClock.first) / 1000 : NaN
  }

  private parse(printed: PrintedLine): void {
    if (isTerminalHeader(printed.text)) return this.writer.reports.message(printed, printed.text)
    const text = this.hex.marked(printed)
    const line = text === printed.text ? printed : { ...printed, text }
    const parsed = parseLine(line.text, line.prefix, this.settings.findClocks)
    if (parsed.kind === 'blank') return
    if (parsed.kind === 'rejected') this.noteProse(line)
    if (parsed.kind !== 'leads-off') this.judgeHeader(parsed.kind === 'values' ? parsed : null)
    if (this.writer.lanes.channels.isEmpty) this.noteStatedRate(line)
    // `x1,y1` may be names, or letters with their values.
    const isNames = parsed.kind === 'rejected' || (parsed.kind === 'values' && this.writer.accepted === 0)
    const names = isNames && !this.sawNumbers ? headerNames(line.text.slice(line.start)) : null
    if (names) this.maybeHeader = { line, parsed, names }
    else this.dispatch(line, parsed)
  }

  private dispatch(line: PrintedLine, parsed: ParsedLine): void {
    if (parsed.kind === 'rejected') return this.rejectUnread(line, parsed.reason)
    if (parsed.kind === 'leads-off') {
      this.leadsOffAt = line.number
      this.numbers.settle()
      this.filter.settle()
      return this.writer.addGap(line)
    }
    if (parsed.kind !== 'values') return
    if (parsed.fields.length > MAX_TEXT_CHANNELS && this.settings.lists !== 'samples' && !parsed.fields[0].stamp)
      return this.reject(line, `more than ${MAX_TEXT_CHANNELS} values; if they are one signal, set lists=samples`)
    if (parsed.remarks.length > 0) this.countWords(wordsOf(parsed), line.number)
    this.numbers.add(valueLine(line, line.text, parsed))
  }

  private noteProse({ text, start, number }: PrintedLine): void {
    const body = text.slice(start).trim()
    if (!PROSE.test(body)) return
    this.prose = { text: body, lines: number === this.prose.last + 1 ? this.prose.lines + 1 : 1, last: number }
  }

  private countWords(words: string, number: number): void {
    const follows = words === this.wordsRun.words && number === this.wordsRun.last + 1
    this.wordsRun = { words, lines: follows ? this.wordsRun.lines + 1 : 1, last: number }
    if (this.wordsRun.lines >= LINES_TO_TRUST_WORDS && this.trustedWords.size < MAX_TRUSTED_WORDS)
      this.trustedWords.add(words)
  }

  private rejectUnread(line: PrintedLine, reason: string): void {
    const body = line.text.slice(line.start)
    const mayBeHex = /^[\da-f]+$/i.test(/^"(.*)" is not a number$/.exec(reason)?.[1] ?? '') && looksLikeHex(reason)
    this.reject(line, mayBeHex ? `${reason}. ${HEX_ADVICE}` : reason)
    if (!this.writer.addGapByLabels(line) && this.filter.streaming && DAMAGED_NUMBERS.test(body))
      this.writer.addGap(line)
  }

  /** A line of words names the columns only if as many cells follow it at once. */
  private judgeHeader(next: LineValues | null): void {
    const held = this.maybeHeader
    this.maybeHeader = null
    if (!held) return
    if (next && fitsHeader(next, held.names.length)) this.header = held.names
    else if (held.parsed.kind === 'values') this.dispatch(held.line, held.parsed)
    else this.reject(held.line, 'words, with no values')
  }

  /** A rate that comes again is a measurement, not a statement. */
  private noteStatedRate({ text }: PrintedLine): void {
    const [, rate, kilo] = STATED_RATE.exec(text) ?? []
    if (!(Number(rate) > 0)) return
    this.writer.lanes.channels.statedRate = ++this.statedRates === 1 ? Number(rate) * (kilo ? 1000 : 1) : null
  }

  private foundHex(example: string, inTime: boolean): void {
    if (!inTime) return this.sink.warn(`Some values look like hex, and are left out. ${HEX_ADVICE}.`)
    this.writer.known.clear()
    const before =
      this.writer.accepted === 0
        ? 'If not, set "Numbers are" (--set numbers=decimal).'
        : 'Any before these were read as decimal: to read all as hex, set "Numbers are" (--set numbers=hex).'
    this.sink.warn(`Values such as ${example} are read as hex. ${before}`)
  }

  private accept(held: ValueLine): void {
    const whole = this.inHexIfFound(held)
    const isWatched = this.numbers.watch(whole)
    const line = this.numbers.split(whole)
    if (!this.checksumHolds(line)) {
      this.reject(line, 'its checksum is wrong')
      return this.writer.addLost(line)
    }
    const needsTrust = line.remarks.length > 0 && isUnlabelled(line) && line.fields.length === 1
    if (needsTrust && !this.trustedWords.has(wordsOf(line))) {
      // "3 sensors found" is no sample, but "512 beat" among values near 500 is.
      const ratio = line.fields[0].value / (this.writer.latestLane.column('\nch1')?.latest ?? NaN)
      if (!(ratio > 0.5 && ratio < 2)) return this.reject(line, 'a message, by the words after its number')
    }
    this.sawNumbers ||= isUnlabelled(line)
    const isSimple = !needsTrust && line.checksumFits === null && this.settings.numbers !== 'hex'
    // The fast path takes every comma for a separator.
    const mayJoin = this.settings.commas !== 'auto' && line.text.includes(',')
    this.writer.accept(line, isSimple && !isWatched && !mayJoin && this.hex.doubts(line).length === 0)
  }

  /** The line may have been held since before its numbers were known to be hex. */
  private inHexIfFound(line: ValueLine): ValueLine {
    const text = this.hex.marked(line)
    const parsed = text === line.text ? line : parseLine(text, line.prefix, this.settings.findClocks)
    return parsed === line || parsed.kind !== 'values' ? line : valueLine(line, text, parsed)
  }

  /** A sketch may use its own checksum, so checksums are enforced only if they have been right before. */
  private checksumHolds({ checksumFits }: ValueLine): boolean {
    if (checksumFits === null) return true
    const counts = this.checksumScore > 0
    this.checksumScore = Math.min(this.checksumScore + (checksumFits ? 1 : -1), 100)
    if (!checksumFits && !counts) this.sink.warn('Some checksums are not NMEA’s, so their lines are read unchecked.')
    return checksumFits || !counts
  }
}

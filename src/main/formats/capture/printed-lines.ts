import { HexFilter, isByteDump, markHex } from '@shared/protocols/text/hex-filter'
import { headerNames, type LineValues, parseLine } from '@shared/protocols/text/line-grammar'
import { type LinePrefix, readPrefix } from '@shared/protocols/text/line-prefix'
import { lineText } from '@shared/protocols/text/line-text'
import { MAX_LINE_BYTES } from '@shared/protocols/text/settings'
import { encodeUtf8 } from '@shared/util/bytes'
import { parseClock } from '../cells/clock'
import { decodeText } from '../../system/text-encoding'
import { looksLikeText, splitLines } from '../text-file'

const SAMPLE_LINES = 60
const SAMPLE_CHARACTERS = 8192
const MIN_OCCURRENCES = 3
const MAX_TAGS = 16
// Fewer values than this, alone on a file's one line, may be one row of a table.
const MIN_ONE_LINE_SIGNAL = 33
const TERMINAL_CODES =
  /\p{Cc}\[[\d;?]*[A-Za-z]|(?<=^|[\r\n])[^\P{Cc}\s](?=[ -~]{2})|(?<=[ -~]{2})[^\P{Cc}\s](?=[\r\n])/gu

interface Line {
  readonly text: string
  readonly prefix: LinePrefix
  readonly values: LineValues | null
}

/** Text, once its colour codes and frame marks are set aside. */
export function looksLikeLog(head: Uint8Array): boolean {
  if (looksLikeText(head)) return true
  const text = decodeText(head)
  const plain = text.replace(TERMINAL_CODES, '')
  // A board may start with a burst of noise, from before it set its baud rate.
  const later = plain.slice(plain.length / 2)
  return splitLines(later).length > MIN_OCCURRENCES && looksLikeText(encodeUtf8(later))
}

/** The last lines with digits in them, since boot messages and a table's preamble come first. */
function sampleOf(lines: readonly string[]): string[] {
  const sample: string[] = []
  for (let at = lines.length - 1, characters = 0; at >= 0 && sample.length < SAMPLE_LINES; at--) {
    if (lines[at].length >= MAX_LINE_BYTES || !/\d/.test(lines[at])) continue
    if ((characters += lines[at].length) > SAMPLE_CHARACTERS) break
    sample.unshift(lineText(encodeUtf8(lines[at])))
  }
  return sample
}

/** Each line, with `0x` in front of the numbers that the lines together show to be hex. */
function withHexMarked(texts: readonly string[]): string[] {
  const filter = new HexFilter('auto', { pass() {}, found() {} })
  const lines = texts.map((text, at) => ({ text, start: readPrefix(text).end, arrival: NaN, number: at + 1 }))
  for (const line of lines) filter.add(line)
  return lines.map((line) => filter.marked(line))
}

function parse(text: string): Line {
  const prefix = readPrefix(text)
  const parsed = parseLine(text, prefix)
  return { text, prefix, values: parsed.kind === 'values' ? parsed : null }
}

/** A time in the first cell makes a table, unless it is spelled or set apart in a way that no table's is. */
function hasOddClock({ text, prefix }: Line): boolean {
  const [, clock = '', gap = ''] = /^(.*?)([\s,;|:]*)$/.exec(text.slice(0, prefix.end)) ?? []
  const rest = text.slice(prefix.end)
  if (gap.includes(':') || Number.isNaN(parseClock(clock.replace(/(?<!:\d\d)[,;\t] */, ' ')))) return true
  return !/[,;]/.test(gap) && !/[;\t]/.test(rest) && rest.split(',').length > (gap === '\t' ? 2 : 1)
}

/** What makes this line more than a row of cells, as a key that lines of one kind share; null if nothing does. */
function printedKind(line: Line, hasHeader: boolean, tags: number): string | null {
  const { text, prefix, values } = line
  if (!values) return null
  const { fields, marks } = values
  const label = fields.find(
    ({ join }) => join === 'mark' || (join === 'space' && values.remarks.length === 0 && !/[,;\t]/.test(text)),
  )
  if (label && !(hasHeader && label.join === 'space')) return `label ${label.label}`
  const tagAt = fields.findIndex(({ join }) => join === 'cell')
  const isTagged = !hasHeader && tags <= MAX_TAGS && (tagAt === 0 || (tagAt === 1 && tags > 1))
  if (isTagged || (tagAt === 0 && marks !== '')) return `tag ${fields[tagAt].label}`
  if (prefix.end > 0 && (prefix.stamp?.kind !== 'cell' || hasOddClock(line))) return 'prefix'
  if (!hasHeader && fields.some(({ start }) => /^0[xb]/i.test(text.slice(start)))) return 'hex'
  // Accounting notation puts negative numbers in brackets too.
  return marks === '' || (marks === '(' && !/^\(.*[, ].*\)[,;]?$/.test(text.trim())) ? null : 'marks'
}

/** Bare numbers with no time among them, between a chip's messages or with words after some. */
function isBareLog(lines: readonly Line[], opening: readonly string[]): boolean {
  const rows = lines.filter(({ values }) => values?.fields.every(({ label }) => label === null))
  const firsts = rows.map(({ values }) => values?.fields[0].value ?? NaN)
  const mayHaveTime = rows.some(({ values }) => values?.stamp) || firsts.every((value, at) => !(value < firsts[at - 1]))
  const hasWords = ({ text, values }: Line): boolean =>
    values?.remarks.length === 1 && text.trimEnd().endsWith(` ${values.remarks[0].text}`)
  return !mayHaveTime && (rows.filter(hasWords).length >= 2 || opening.some((line) => readPrefix(line).isSystem))
}

/** Whether a file's first lines are what a sketch printed, with labels, prefixes or marks, rather than a table. */
export function isPrinted(head: readonly string[]): boolean {
  // PhysioNet's tools put their times in brackets too, under a row of units.
  if (head.slice(0, 3).some((line) => line.includes('hh:mm:ss'))) return false
  const lines = withHexMarked(sampleOf(head)).map(parse)
  const opening = head.slice(0, SAMPLE_LINES).filter((line) => line.length < MAX_LINE_BYTES)
  const rows = lines.flatMap(({ values }) => values ?? [])
  const hasHeader = opening.some((line) => (headerNames(line)?.length ?? 0) >= (rows.at(-1)?.cells ?? Infinity))
  const tags = new Set(rows.map(({ fields }) => fields.find(({ join }) => join === 'cell')?.label)).size
  const kinds = lines.map((line) => printedKind(line, hasHeader, tags))
  const needed = Math.min(MIN_OCCURRENCES, lines.length)
  const printed = kinds.filter((kind) => kind !== null && kinds.filter((other) => other === kind).length >= needed)
  const isRow = ({ text, prefix, values }: Line): boolean =>
    values !== null || (prefix.end === 0 && /[,;\t]/.test(text))
  const tabular = lines.filter((line, at) => kinds[at] === null && isRow(line))
  return printed.length > tabular.length || isOneLine(head) || (!hasHeader && isBareLog(lines, opening))
}

/** Bytes in hex, of which a table reader would take those with no letter for decimal numbers. */
export function isHexDump(head: readonly string[]): boolean {
  const sample = sampleOf(head)
  return sample.filter(isByteDump).length > sample.length / 2
}

/** One signal, printed with no line ends. */
export function isOneLine(head: readonly string[]): boolean {
  const filled = head.filter((line) => line.trim() !== '')
  const start = filled.length === 1 ? filled[0].slice(0, MAX_LINE_BYTES).trim() : ''
  return /^[-+\d.e\s,;[\]()]+$/i.test(start) && start.split(/[\s,;]+/).length >= MIN_ONE_LINE_SIGNAL
}

/** Hex whose first lines happen to hold no letter. A file can be read ahead to see that; a port cannot. */
export function isAllHex(head: readonly string[]): boolean {
  const texts = sampleOf(head.slice(0, SAMPLE_LINES))
  const marked = withHexMarked(texts)
  const allMarked = texts.map((text) => markHex({ text, start: readPrefix(text).end }, () => true))
  return marked.some((text, at) => text !== texts[at]) && marked.every((text, at) => text === allMarked[at])
}

import { z } from 'zod'
import { risesEvenly } from './clock-columns'
import type { TextSettings } from './settings'

export interface TextLine {
  readonly text: string
  /** Where the text starts, after its prefix. */
  readonly start: number
  readonly arrival: number
  /** Counted from 1, without blank lines. */
  readonly number: number
}

interface Token {
  /** The label that it follows, or for a line with none, how many values it has. */
  readonly key: string
  readonly text: string
  readonly at: number
}

export const HEX_ADVICE = 'If the board prints hex, set "Numbers are" (--set numbers=hex)'

const DIGITS = String.raw`[\da-f]{1,8}`
const LIST = String.raw`${DIGITS}(?:[ \t,;]+${DIGITS})*`
const BARE = new RegExp(String.raw`^([ \t<[($#]*|\/\*)(${LIST})[ \t,;>\])#*/]*$`, 'i')
const LABELLED = new RegExp(
  String.raw`(?<![\p{L}\d_])([\p{L}_][\p{L}\d_]{0,47})(?: *[:=][ \t]*|,)(${LIST})(?=$|[\s,;|)\]}])(?! *[:=])`,
  'dgiu',
)
const MIXED = /(?<![\w.])(?=[a-f]*\d)(?=\d*[a-f])[\da-f]{2,8}(?![\w.]|[-+]\d)/i
// These are also valid as a unit, an exponent, a tag or a word.
const HAS_OTHER_READING = /^(?:\d+[ACF]|\d+e\d{1,2}|[a-f]\d+|[a-f]+)$/i
const TOKENS_TO_DECIDE = 3
const EVIDENCE_LINES = 32
const MAX_HELD_LINES = 16
const MAX_HELD_SECONDS = 2
// After so many lines in decimal, letters are more likely damage than hex.
const LAST_LINE_TO_CHANGE = 1000

export const isByteDump = (text: string): boolean =>
  /^ *(?:[\da-f]{2}[ ,]+){7,}[\da-f]{2}[ ,]*$/i.test(text) && /[a-f]/i.test(text)
export const looksLikeHex = (text: string): boolean => MIXED.test(text)
const formOf = ({ key, text }: Token): string => `${key} ${text.replace(/\d+/g, '0')}`

function tokensOf({ text, start }: Pick<TextLine, 'text' | 'start'>): Token[] {
  const split = (key: string, list: string, at: number): Token[] =>
    [...list.matchAll(/[\da-f]+/gi)].map((match) => ({ key, text: match[0], at: start + at + match.index }))
  const body = text.slice(start)
  const bare = BARE.exec(body)
  if (!bare)
    return [...body.matchAll(LABELLED)].flatMap((match) => split(match[1], match[2], match.indices?.[2]?.[0] ?? 0))
  const tokens = split('', bare[2], bare[1].length)
  return tokens.map(({ text, at }) => ({ key: String(tokens.length), text, at }))
}

/** The line with `0x` in front of the numbers that are hex. */
export function markHex(line: Pick<TextLine, 'text' | 'start'>, isHex: (token: Token, at: number) => boolean): string {
  return tokensOf(line)
    .filter(isHex)
    .reduceRight((text, { at }) => `${text.slice(0, at)}0x${text.slice(at)}`, line.text)
}

function startsWithTime(lines: readonly TextLine[], key: string): boolean {
  const firsts = lines.flatMap((line) => tokensOf(line).slice(0, 1)).filter((token) => token.key === key)
  const values = firsts.map(({ text }) => (/^\d+$/.test(text) ? Number(text) : NaN))
  return values.length >= TOKENS_TO_DECIDE && risesEvenly(values)
}

/** Which values were found to be hex, for a decoder that joins where they happen to have no letters. */
export const hexHandover = z.object({
  version: z.literal(1),
  example: z.string(),
  keys: z.array(z.string()),
  timeFirst: z.array(z.string()),
})
export type HexHandover = z.infer<typeof hexHandover>

export interface HexVerdicts<Line> {
  pass(line: Line): void
  /** `inTime` says that the lines from here on are read as hex. */
  found(example: string, inTime: boolean): void
}

/** `Serial.print(x, HEX)` prints no `0x`. Lines with hex letters are held until those after them show what they are. */
export class HexFilter<Line extends TextLine> {
  private readonly hexKeys = new Set<string>()
  /** The widths of line whose first value is a decimal time all the same. */
  private readonly timeFirst = new Set<string>()
  private example = ''
  private readonly held: Line[] = []
  private recent: (Token & { number: number })[] = []
  /** How often each form of token has come, such as a number with a C after it. */
  private readonly forms = new Map<string, number>()

  constructor(
    private readonly numbers: TextSettings['numbers'],
    private readonly verdicts: HexVerdicts<Line>,
  ) {}

  get idle(): boolean {
    return this.held.length === 0
  }

  private isHex({ key }: Token, at: number): boolean {
    return this.numbers === 'hex' || (this.hexKeys.has(key) && !(at === 0 && this.timeFirst.has(key)))
  }

  /** The line's text as the grammar should read it. */
  marked(line: Line): string {
    return this.numbers === 'hex' || this.hexKeys.size > 0
      ? markHex(line, (token, at) => this.isHex(token, at))
      : line.text
  }

  /** The tokens with letters that are not yet known as hex or as a repeating suffix. */
  doubts(line: Line): Token[] {
    const body = line.text.slice(line.start)
    if (this.numbers !== 'auto' || !looksLikeHex(body) || isByteDump(body)) return []
    const isRecurring = (token: Token): boolean =>
      HAS_OTHER_READING.test(token.text) && (this.forms.get(formOf(token)) ?? 0) >= TOKENS_TO_DECIDE
    return tokensOf(line).filter(
      (token) => /[a-f]/i.test(token.text) && !this.hexKeys.has(token.key) && !isRecurring(token),
    )
  }

  add(line: Line): void {
    const doubts = this.doubts(line)
    if (doubts.length > 0) this.weigh(doubts, line)
    if (this.idle && (doubts.length === 0 || line.number > LAST_LINE_TO_CHANGE)) return this.verdicts.pass(line)
    this.held.push(line)
    const waited = this.held.length >= MAX_HELD_LINES || line.arrival - this.held[0].arrival > MAX_HELD_SECONDS
    if (waited || this.held.every((held) => this.doubts(held).length === 0)) this.settle()
  }

  settle(): void {
    for (const line of this.held.splice(0)) this.verdicts.pass(line)
  }

  handover(): HexHandover | null {
    const { example, hexKeys, timeFirst } = this
    return hexKeys.size > 0 ? { version: 1, example, keys: [...hexKeys], timeFirst: [...timeFirst] } : null
  }

  resume({ example, keys, timeFirst }: HexHandover): void {
    if (this.numbers !== 'auto') return
    for (const key of keys) this.hexKeys.add(key)
    for (const key of timeFirst) this.timeFirst.add(key)
    this.example = example
    this.verdicts.found(example, true)
  }

  private weigh(doubts: readonly Token[], line: Line): void {
    const { number } = line
    for (const token of doubts) {
      const form = formOf(token)
      if (this.forms.size < 1000) this.forms.set(form, (this.forms.get(form) ?? 0) + 1)
    }
    this.recent = this.recent.filter((token) => number - token.number < EVIDENCE_LINES)
    this.recent.push(...doubts.slice(0, TOKENS_TO_DECIDE).map((token) => ({ ...token, number })))
    for (const key of new Set(doubts.map((token) => token.key))) {
      const tokens = this.recent.filter((token) => token.key === key)
      const example = tokens.find(({ text }) => !HAS_OTHER_READING.test(text))
      const distinct = (of: (token: (typeof tokens)[number]) => unknown): number => new Set(tokens.map(of)).size
      if (!example || distinct((token) => token.number) < TOKENS_TO_DECIDE || distinct(({ text }) => text) < 2) continue
      const inTime = number <= LAST_LINE_TO_CHANGE
      if (inTime) this.hexKeys.add(key)
      this.example ||= example.text
      if (Number(key) > 1 && startsWithTime([...this.held, line], key)) this.timeFirst.add(key)
      this.verdicts.found(example.text, inTime)
    }
  }
}

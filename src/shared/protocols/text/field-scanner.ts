import { matchAt } from './line-prefix'
import { NUMBER, toValue } from './numbers'
import { readClock, type Stamp } from './stamp'
import { isCommonUnit, isUnit } from './units'

export interface Field {
  /** Null for a value with none of its own: it belongs to the label before it, if there is one. */
  label: string | null
  /** How the label was joined to the value: by a mark such as `:`, as the cell before it, or by no more than a space. */
  join: 'mark' | 'cell' | 'space' | null
  /** The label with any words in front of it, as channels were once named. */
  readonly longLabel?: string
  /** The heading that the label stands under, such as `Gyro` in `Gyro: x=1`. */
  scope: string
  /** NaN for a gap. */
  readonly value: number
  unit: string
  /** What is stuck to the end of the number. It may be a unit, or a damaged digit. */
  suffix: string
  /** Where the value stands in the line, and among its cells. */
  readonly start: number
  readonly end: number
  cell: number
  /** A Teleplot point's own time. */
  readonly stamp?: Stamp
}

/** Something other than a number: words on their own, or the text that follows a label. */
export interface Remark {
  readonly label: string | null
  readonly scope: string
  readonly text: string
}

interface Label {
  readonly text: string
  readonly join: Field['join']
  readonly long?: string
}

const VALUE = new RegExp(String.raw`${NUMBER}|(?:null|None)(?= *(?:[,;)\]}]|$))`, 'iy')
// A sketch that prints the sign by itself may pad the digits. After a number or a log's prefix, it may be a dash.
const SPACED_SIGN = /[-+] +(?=\.?\d)/y
const STARTS_A_CELL = /(?:^|[,;|\t([{<]|\d -?>) *$/
const DECIMAL_COMMA = /(-?\d+),(\d+)(?= ?[^\d\s,;])/y
const LABEL = /(?:["']?([\p{L}_][^:=,;\t|"'{}]{0,47}?)["']?|["']([^"']{1,48})["'](?= *:)) *(?:=>|-+>|==|[:=])[ \t]*/uy
const SUPPLY_RAIL = /(\d\d?V\d?) *[:=] */y
const LINE_COUNT = /(sample|packet|frame)( +#?| *#)(\d+) *[:=] */iy
const WORD = String.raw`[\p{L}_][\p{L}\d_.%/-]{0,31}`
const NAME = String.raw`${WORD}(?: ${WORD}){0,2}?(?: ?[[(][^\d[\]()][^[\]()]{0,11}[\])])?`
const BEFORE_BRACKET = new RegExp(String.raw`(${WORD})(?=[[(<{] *(?:[-+.]?\d|${WORD} *[:=]))`, 'uy')
const TAG_CELL = new RegExp(String.raw`(["']?)(${NAME})\1 *[,;|\t][ \t]*(?=${NUMBER})`, 'iuy')
const SPACED_NAME = new RegExp(String.raw`(${NAME})(?: is)? +(?=[[(]?[-+.]?\d|nan\b)`, 'uy')
const UNIT_TEXT = String.raw`(?:cmH2O|[\p{L}°%℃℉]|[*/](?=\p{L}))[\p{L}°%/²³]{0,11}(?:\^\d|(?<=\/s)2)?`
const UNIT = new RegExp(
  String.raw`( *)(?:\[(${UNIT_TEXT})\]|\((${UNIT_TEXT})\)|(${UNIT_TEXT}))(?=$|[\s,;|/&)\]}>"'])(?!["']? *[:=])`,
  'uy',
)
const AFTER_VALUE = /$|[\s,;|&)\]}>([]|\.$|\/(?![,;\s]|$)|\/ /y
// Dates, versions and addresses.
const NOT_A_NUMBER = /\d+(?:\.\d+){2,}|\d{4}([-/])\d\d?\1\d\d?\b|\d\d?([-/])\d\d?\2\d{4}\b/y
const HAS_CLOCK = /\d:\d\d:\d\d/
const QUOTED = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'/y
const TOKEN = /[^\s,;|&()[\]{}>]+/y
const PHRASE = /(?:[^,;|\t()[\]{}>?!]|[?!](?! ))+[?!]?|./y
const PUNCTUATION = /[/&]|[-–]+(?= )|\.$/y
const ARROW = /(?:<[-=<]+|[-=>]+>)(?= *\p{L}|$)/uy
const LABEL_IN_BRACKETS = new RegExp(String.raw`\[(${WORD})\]:? *(?=[-+]?\d)`, 'uy')
const STATUS = /^(?:ok|okay|on|off|true|false|yes|no|error|err|fail|failed|idle|high|low|good|bad|valid|invalid|n\/a)$/i
const NAMES_A_STATE = /^(?:stat(?:e|us)|mode|id|type|name|leads?|finger|quality|sensor|device)$/i
const ENDS_A_CLAUSE = /(?:^| )(?:at|of|to|in|on|from|for|with|and|after)$/
const CLOSERS: Readonly<Record<string, string | undefined>> = { '(': ')', '[': ']', '{': '}', '<': '>' }

const countOf = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0

/** Walks the text that a sketch printed: labels, values and units among separators, brackets and words. */
export class FieldScanner {
  readonly fields: Field[] = []
  readonly remarks: Remark[] = []
  /** A time of day among the values. */
  clock: { stamp: Stamp; label: string | null; cell: number } | null = null
  cells = 0
  hasBrackets = false
  hasDecimalComma = false
  /** Why the line cannot be read. */
  fault: string | null = null
  private readonly open: { closer: string; path: string }[] = []
  private label: Label | null = null
  private afterComma = false
  /** Where a unit starts that channel names once took as part of the next label. */
  private rareUnitAt = -1

  /** Reads `line` from `at` to its end. */
  constructor(
    private readonly line: string,
    private at: number,
    private scope: string,
    private readonly clockCells: boolean,
  ) {
    while (this.at < line.length && this.fault === null) this.step()
    if (this.label) this.remark('')
    if (this.open.length > 0) this.fault ??= `"${this.open[0].closer}" is missing, so the line is cut short`
  }

  private match(pattern: RegExp, at = this.at): RegExpExecArray | null {
    return matchAt(pattern, this.line, at)
  }

  private get quote(): string {
    const character = this.line[this.at]
    return character === '"' || character === "'" ? character : ''
  }

  private step(): void {
    const character = this.line[this.at]
    if (character === ' ' || character === '\t') return void this.at++
    if (',;|'.includes(character)) return this.separator(character)
    this.afterComma = false
    if (!this.label && this.fields.length > 0 && this.open.length === 0 && this.afterValues()) return
    const closer = CLOSERS[character]
    if (closer) return this.openBracket(closer)
    if (')]}>'.includes(character)) return this.closeBracket(character)
    if (this.label) return this.afterLabel(this.label)
    const rail = this.match(SUPPLY_RAIL)
    if (rail) return void this.setLabel(rail[1], 'mark', rail[0].length)
    if (this.lineCount() || this.markedLabel() || this.readClock() || this.value() || this.unmarkedLabel()) return
    const punctuation = this.fields.length > 0 && this.match(PUNCTUATION)
    if (punctuation) this.at += punctuation[0].length
    else this.words()
  }

  /** An arrow that points at a remark, or a further `[label] 5`: neither is a pair of brackets. */
  private afterValues(): boolean {
    const arrow = this.match(ARROW)
    const label = arrow ? null : this.match(LABEL_IN_BRACKETS)
    if (label) this.setLabel(label[1], 'mark', label[0].length)
    this.at += arrow?.[0].length ?? 0
    return (arrow ?? label) !== null
  }

  private separator(character: string): void {
    if (this.label) this.remark('')
    else if (this.afterComma && character !== '|' && this.fields.length > 0) this.addField(NaN, this.at, this.at)
    else if (this.cells + this.remarks.length === 0 && character !== '|') this.fault = 'a value is missing'
    this.afterComma = true
    this.at++
  }

  private openBracket(closer: string): void {
    const { label } = this
    const outer = this.open.at(-1)?.path ?? ''
    const holdsLabels = closer === '}' || this.match(LABEL, this.at + 1) !== null
    const isHeading = holdsLabels && this.open.length === 0
    if (label && isHeading) this.scope = label.text
    this.open.push({ closer, path: label && !isHeading ? `${label.text}.` : outer })
    if (holdsLabels) this.label = null
    this.hasBrackets = true
    this.at++
  }

  private closeBracket(closer: string): void {
    if (this.label) this.remark('')
    if (this.open.pop()?.closer !== closer) this.fault = `"${closer}" closes nothing, so the line is cut short`
    this.at++
  }

  private setLabel(text: string, join: Field['join'], length: number, long?: string): true {
    // `Accel X: 1 Y: 2` and `Gyro X: 3 Y: 4` have a Y each.
    this.scope = /^(.+)[ _]x$/i.exec(text)?.[1] ?? this.scope
    this.label = { text: (this.open.at(-1)?.path ?? '') + text, join, long }
    this.at += length
    return true
  }

  private labelAt(at: number): RegExpExecArray | null {
    const match = this.match(LABEL, at)
    if (!match?.[1] || !/[[\]()]/.test(match[1])) return match
    const holdsValues = /\w[[(]-?\d{3}.* |(?:\w[[(]-?\d.*){2} /.test(match[1])
    return countOf(match[1], /[[(]/g) === countOf(match[1], /[\])]/g) && !holdsValues ? match : null
  }

  /** In `Sample 12: 500`, the number is no part of the label. */
  private lineCount(): boolean {
    const match = this.clockCells && this.cells === 0 ? this.match(LINE_COUNT) : null
    if (!match) return false
    const start = this.at + match[1].length + match[2].length
    this.label = { text: match[1], join: 'mark' }
    this.addField(Number(match[3]), start, start + match[3].length)
    this.at += match[0].length
    if (this.match(VALUE)) this.label = { text: 'value', join: 'mark' }
    return true
  }

  private markedLabel(): boolean {
    const match = this.labelAt(this.at)
    if (!match) return false
    const whole = (match[1] ?? match[2]).trim()
    const [, words, text = whole] = /^(.*[?!]) +(\p{L}.*)$/u.exec(whole) ?? []
    const before = this.rareUnitAt < 0 ? '' : this.line.slice(this.rareUnitAt, this.at)
    if (words) this.remark(words)
    return this.setLabel(text, 'mark', match[0].length, /^\p{L}[^\s,;|]* +$/u.test(before) ? before + whole : whole)
  }

  private unmarkedLabel(): boolean {
    const bracketed = this.match(BEFORE_BRACKET)
    if (bracketed) return this.setLabel(bracketed[1], 'mark', bracketed[0].length)
    const tag = this.match(TAG_CELL)
    if (tag && !STATUS.test(tag[2]) && !(this.fields.length > 0 && isUnit(tag[2]) && tag[2].length > 1)) {
      this.cells++
      return this.setLabel(tag[2], 'cell', tag[0].length)
    }
    const spaced = this.match(SPACED_NAME)
    if (!spaced || STATUS.test(spaced[1]) || ENDS_A_CLAUSE.test(spaced[1])) return false
    return this.setLabel(spaced[1], 'space', spaced[0].length)
  }

  private afterLabel(label: Label): void {
    if (this.readClock() || this.value()) return
    const quoted = this.match(QUOTED)
    if (quoted && !this.match(LABEL)) {
      this.at += quoted[0].length
      return this.remark(quoted[1] ?? quoted[2])
    }
    const token = this.match(TOKEN)?.[0] ?? this.line[this.at]
    const next = this.labelAt(this.at)
    const isFirst = this.fields.length === 0
    const isState = STATUS.test(token) || NAMES_A_STATE.test(label.text) || (!isFirst && token === token.toUpperCase())
    if (next ? !isState || next[0].trim().length <= token.length + 1 : isFirst && !isState && this.match(SPACED_NAME)) {
      this.scope = label.text
      this.label = null
      return
    }
    if (/^-?\d.*\p{L}.*[:=]/u.test(token)) this.fault = `"${token.slice(0, 24)}" is not a number`
    this.at += token.length
    const unit = this.match(UNIT)
    if (unit && isUnit(unit[2] ?? unit[3] ?? unit[4])) this.at += unit[0].length
    this.remark(token)
  }

  private readClock(): boolean {
    const quote = this.quote.length
    const clock = this.clockCells && HAS_CLOCK.test(this.line) ? readClock(this.line, this.at + quote, 'cell') : null
    // On its own, 10:15:30 is three values.
    if (!clock || (this.cells === 0 && !this.label && clock.end === this.line.length)) return false
    const text = this.line.slice(this.at + quote, clock.end)
    this.at = clock.end + quote
    if (this.clock) this.remark(text)
    else this.clock = { stamp: clock.stamp, label: this.label?.text ?? null, cell: this.cells++ }
    this.label = null
    return true
  }

  /** A word after a value is its unit, unless it could as well be the start of the next label. */
  private unitAt(at: number): { text: string; glued: boolean; length: number } | null {
    const match = this.match(UNIT, at)
    if (!match) return null
    const text = match[2] ?? match[3] ?? match[4]
    const unit = { text, glued: match[1] === '' && match[4] !== undefined, length: match[0].length }
    const rest = this.line.slice(at + unit.length)
    if (this.label?.join === 'space' && !unit.glued && text.length === 1 && /^ +[-+.]?\d/.test(rest)) return null
    if (!unit.glued && /^[/&>]\p{L}/u.test(rest)) return null
    if (isUnit(text)) return unit
    const standsAlone = match[1] === '' || /^ *($|[,;|\t])/.test(rest)
    return this.label && this.label.join !== 'cell' && standsAlone && !STATUS.test(text) && text[0] !== '/'
      ? unit
      : null
  }

  private spacedSign(at: number): string {
    const sign = this.match(SPACED_SIGN, at)?.[0]
    return sign && (this.label || STARTS_A_CELL.test(this.line.slice(0, at))) ? sign : ''
  }

  private value(): boolean {
    const { quote } = this
    const sign = this.spacedSign(this.at + quote.length)
    const start = this.at + quote.length + sign.length
    const comma = this.label?.join === 'mark' && this.open.length === 0 ? this.match(DECIMAL_COMMA, start) : null
    const hasComma = comma !== null && isUnit(this.unitAt(start + comma[0].length)?.text ?? '')
    const text = hasComma ? comma[0] : this.match(VALUE, start)?.[0]
    if (text === undefined || this.match(NOT_A_NUMBER, start)) return false
    const end = start + text.length
    const unit = this.unitAt(end)
    const after = end + (unit?.length ?? 0)
    const colon = !this.label && !quote && this.line[after] === ':'
    if (quote ? this.line[after] !== quote : !colon && !this.match(AFTER_VALUE, after)) return false
    this.hasDecimalComma ||= hasComma
    const value = toValue(text.replace(',', '.'))
    this.addField(sign.startsWith('-') ? -value : value, start - sign.length, end, unit?.text, unit?.glued)
    this.rareUnitAt = unit && !unit.glued && !isCommonUnit(unit.text) ? after - unit.text.length : -1
    this.at = after + (colon ? 1 : quote.length)
    return true
  }

  private addField(value: number, start: number, end: number, unit = '', glued = false): void {
    const { label, scope } = this
    this.fields.push({
      label: label?.text ?? null,
      join: label?.join ?? null,
      longLabel: label?.long,
      scope,
      value,
      unit,
      suffix: glued ? unit : '',
      start,
      end,
      cell: this.cells++,
    })
    this.label = null
  }

  private words(): void {
    const quoted = this.match(QUOTED)
    const phrase = quoted?.[0] ?? this.match(NOT_A_NUMBER)?.[0] ?? this.match(PHRASE)?.[0] ?? ''
    const text = (quoted?.[1] ?? quoted?.[2] ?? phrase).trim()
    const last = this.fields.at(-1)
    if (!quoted && /^[^\p{L}\s]*\d/u.test(text) && !this.match(NOT_A_NUMBER))
      this.fault = `"${text.split(' ')[0].slice(0, 24)}" is not a number`
    else if (last?.unit === '' && text.length > 1 && isUnit(text)) last.unit = text
    else this.remark(text)
    if (!last && !STATUS.test(text) && /^\p{L}\S*$/u.test(text)) this.scope = text
    if (this.cells === 0 || /[,;|\t] *$/.test(this.line.slice(0, this.at))) this.cells++
    this.at += phrase.length
  }

  private remark(text: string): void {
    this.remarks.push({ label: this.label?.text ?? null, scope: this.scope, text })
    this.label = null
  }
}

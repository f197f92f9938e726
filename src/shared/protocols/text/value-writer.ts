import type { Sink } from '../decoder'
import type { Column, ColumnSpec } from './column'
import { ColumnSpecs, TICK } from './column-specs'
import { commaDoubt } from './commas'
import type { Field } from './field-scanner'
import type { Rounds } from './rounds'
import { HEX_ADVICE, looksLikeHex } from './hex-filter'
import { KnownLines } from './known-lines'
import { Lanes } from './lanes'
import { isUnlabelled, type PrintedLine, type ValueLine } from './line-filter'
import { LineReports } from './line-reports'
import { LineTemplate } from './line-template'
import type { TextSettings } from './settings'
import { isUnit, powerBetween, shifted } from './units'

// A pattern that repeats in this many consecutive lines is the sketch's format, and not damage.
const LINES_TO_TRUST = 3
const LONGEST_LIKELY_VECTOR = 4
// Lines can have the same stamp or come in turns, so a batch may start this many of its own lengths before the last.
const BATCHES_OF_SLACK = 3
const TELEPLOT_SLACK_MS = 250

const mayBeTime = ({ use, spec }: Column): boolean =>
  use === 'time' || (use === 'waiting' && spec.hint !== null && spec.hint !== 'counter')
const textOf = ({ text }: ValueLine, { start, end, suffix }: Field): string => text.slice(start, end) + suffix
const hasLooseDash = ({ text, fields }: ValueLine): boolean =>
  text.includes(' - ') &&
  fields.some(({ label, start }, at) => at > 0 && label === null && / - +$/.test(text.slice(0, start)))

/** Stores the values of the lines that are accepted as data, and reports the rest of their content. */
export class ValueWriter {
  readonly specs: ColumnSpecs
  readonly lanes: Lanes
  readonly known = new KnownLines()
  readonly reports: LineReports
  /** Lines that have been stored on the slow path. */
  accepted = 0
  private readonly oddSuffixes = new Map<Column, { suffix: string; lines: number }>()
  private slack = TELEPLOT_SLACK_MS

  constructor(
    private readonly settings: TextSettings,
    private readonly sink: Sink,
  ) {
    this.specs = new ColumnSpecs(settings.timeColumn, settings.findClocks)
    this.lanes = new Lanes(settings, sink)
    this.reports = new LineReports(sink, (arrival) => this.latestLane.timeOfNext(arrival))
  }

  get latestLane(): Rounds {
    return this.known.latest ?? this.lanes.plain
  }

  /** With `mayLearn`, lines like this one may take the fast path from now on. */
  accept(line: ValueLine, mayLearn: boolean): void {
    const isBatch = this.settings.lists === 'samples' || line.fields[1]?.stamp !== undefined
    const specs = this.specs.of(line, !isBatch)
    const isTimeColumn = this.specs.clockName(line) === this.settings.timeColumn
    const rounds = this.lanes.laneFor(specs, line.stamp, isTimeColumn)
    const hasTick = rounds.stamps === 'count' && line.stamp?.kind === 'count'
    const lost = this.lostIn(line, rounds, specs)
    const { bytes, offset, arrival } = line
    const date = [line.stamp, line.prefix.arrival].find((stamp) => stamp?.day !== undefined) ?? null
    rounds.setArrival(arrival)
    const columns = rounds.columnsFor(hasTick ? [...specs, TICK] : specs, { bytes, offset, arrival, date })
    if (!columns) return this.reports.reject(line, 'too many different labels')
    const powers = specs.map(({ unit }, at) => powerBetween(unit, columns[at].spec.unit))
    const values = line.fields.map((field, at) => {
      if (powers[at] !== 0) return this.converted(field, powers[at], columns[at])
      return this.isDamaged(line, field, columns[at]) ? NaN : field.value
    })
    const isWhole =
      lost.length === 0 && values.every((value, at) => powers[at] === 0 && Object.is(value, line.fields[at].value))
    if (hasTick) values.push(line.stamp.value)

    if (isBatch) this.addBatch(line, rounds, columns, values)
    else if (lost.length === 0) this.addRow(line, rounds, columns, values)
    else this.addRow(line, rounds, [...columns, ...lost], [...values, ...lost.map(() => NaN)])
    this.accepted++
    if (columns.some(({ use }) => use !== 'waiting') || this.lanes.channels.isEmpty) this.known.latest = rounds
    const key = isUnlabelled(line) ? '' : specs.map((spec) => spec.key).join()
    // A label that does not keep coming is reported with its whole line.
    if (columns.some(({ use }) => use === 'channel')) this.reportRest(line, key, columns, lost)
    const isSettled = mayLearn && isWhole && !line.stamp && columns.every(({ use }) => use !== 'waiting')
    const template = isSettled && (!isBatch || columns.length === 1) ? LineTemplate.from(line.text, line.fields) : null
    // Unlabelled lines share one key, so only the width in force is ever on the fast path.
    // The copy gives the fast path one kind of array, which the engine reads faster.
    this.known.set(key, template && { key, template, rounds, columns: [...columns] })
  }

  /** A line that stood for a sample of every channel. */
  addGap({ arrival, prefix }: PrintedLine): void {
    const rounds = this.latestLane
    rounds.setArrival(arrival)
    rounds.addGap(this.lanes.stampIn(rounds, prefix.stamp))
  }

  /** A line whose values are wrong is a lost sample of those of its labels that are channels. */
  addLost(line: ValueLine): void {
    const rounds = this.latestLane
    const columns = this.specs.of(line, true).flatMap(({ key }) => rounds.column(key) ?? [])
    this.lose(line, rounds, columns)
  }

  /** A line that could not be read is a lost sample of each channel whose label is in it. Gives whether any is. */
  addGapByLabels(line: PrintedLine): boolean {
    const labels = new Set(
      line.text
        .slice(line.start)
        .split(/[^\p{L}\d_ ]*[:=]/u)
        .slice(0, -1)
        .map(lastWord),
    )
    const rounds = this.latestLane
    const lost = rounds.signals.filter(({ spec }) => labels.has(lastWord(spec.label)))
    if (lost.length === 0 || line.prefix.isSystem || new Set(lost.map(({ spec }) => spec.scope)).size > 1) return false
    this.lose(line, rounds, lost)
    return true
  }

  private lose({ arrival, prefix }: PrintedLine, rounds: Rounds, columns: readonly Column[]): void {
    if (columns.length === 0) return
    rounds.setArrival(arrival)
    rounds.addStamped(columns, new Float64Array(columns.length).fill(NaN), this.lanes.stampIn(rounds, prefix.stamp))
  }

  private addRow(line: ValueLine, rounds: Rounds, columns: Column[], values: number[], stamp = line.stamp): void {
    const slack = stamp?.kind === 'teleplot' ? this.slack : 0
    rounds.addStamped(columns, new Float64Array(values), this.lanes.stampIn(rounds, stamp), slack)
    rounds.review(columns)
  }

  /** Each column's first value goes in one round, its second in the next, and so on. */
  private addBatch(line: ValueLine, rounds: Rounds, columns: Column[], values: number[]): void {
    const { fields } = line
    const span = (fields[fields.length - 1].stamp?.value ?? 0) - (fields[0].stamp?.value ?? 0)
    this.slack = Math.max(this.slack, BATCHES_OF_SLACK * span)
    const counts = new Map<Column, number>()
    const rows: number[][] = []
    columns.forEach((column, at) => {
      const row = counts.get(column) ?? 0
      counts.set(column, row + 1)
      column.batched ||= row > 0
      rows[row] ??= []
      rows[row].push(at)
    })
    // The line's time is that of all its rows, and they are spread over the step to the next line.
    const clocks = rows[0].filter((at) => counts.get(columns[at]) === 1 && mayBeTime(columns[at]))
    for (const at of clocks) columns[at].batched ||= rows.length > 1
    for (const row of rows.map((own, at) => (at > 0 ? [...own, ...clocks] : own))) {
      const pick = <Item>(items: readonly Item[]): Item[] => row.map((at) => items[at])
      this.addRow(line, rounds, pick(columns), pick(values), fields.at(row[0])?.stamp ?? line.stamp)
    }
  }

  /** The channels whose label has text after it in this line, in place of a number. */
  private lostIn({ remarks }: ValueLine, rounds: Rounds, specs: readonly ColumnSpec[]): Column[] {
    if (remarks.length === 0) return []
    const keys = new Set(remarks.flatMap(({ label, scope }) => (label === null ? [] : `${scope}\n${label}`)))
    for (const { key } of specs) keys.delete(key)
    return [...keys].flatMap((key) => rounds.column(key) ?? []).filter(({ use }) => use === 'channel')
  }

  private converted({ value }: Field, power: number, { spec }: Column): number {
    this.sink.warn(
      `"${spec.label}" changes its unit, so all its values are given in ${spec.unit}. If they are different signals, give each a label of its own.`,
    )
    return shifted(value, power)
  }

  /** A letter that is not usually there may have been a digit: `14C` is not 14. */
  private isDamaged(line: ValueLine, field: Field, column: Column): boolean {
    const { suffix } = field
    column.suffix ??= suffix
    if (suffix === '' || suffix === column.suffix || (isUnit(suffix) && (suffix.length > 1 || suffix === '%')))
      return false
    const last = this.oddSuffixes.get(column)
    const lines = last?.suffix === suffix && Number.isNaN(column.latest) ? last.lines + 1 : 1
    this.oddSuffixes.set(column, { suffix, lines })
    const text = textOf(line, field)
    if (lines > LINES_TO_TRUST && !looksLikeHex(text)) {
      column.suffix = suffix
      return false
    }
    const advice = looksLikeHex(text) ? `. ${HEX_ADVICE}` : ''
    this.reports.reject(line, `"${text}" is not like the other values of "${column.spec.label}"${advice}`, 'Lost in')
    return true
  }

  private reportRest(line: ValueLine, key: string, columns: readonly Column[], lost: readonly Column[]): void {
    const words = []
    for (const { label, text } of line.remarks) {
      if (lost.some(({ spec }) => spec.label === label))
        this.reports.reject(line, `"${label}" has no number`, 'Lost in')
      else words.push({ topic: label ?? text, text: label === null ? text : `${label}: ${text}` })
    }
    line.fields.forEach(({ unit, suffix }, at) => {
      const usual = columns[at].spec.unit
      if (unit !== '' && unit !== usual && suffix === '' && !isUnit(unit) && powerBetween(unit, usual) === 0)
        words.push({ topic: unit, text: unit })
    })
    this.reports.words(line, key, words)
    const doubt = this.settings.commas === 'auto' ? commaDoubt(line) : null
    if (doubt) this.sink.warn(doubt)
    if (hasLooseDash(line))
      this.sink.warn(
        'A dash that stands apart, as in 5 - 7, is not read as a minus sign. If it is one, print it next to its digits, or after a label or a comma.',
      )
    if (/0xF[\dA-F]{7}\b/i.test(line.text))
      this.sink.warn('Hex is read as unsigned, so a negative number such as 0xFFFFFFFE comes out as a large one.')
    const { fields } = line
    const list = fields.findIndex(
      ({ label }, at) =>
        label !== null &&
        fields.length > at + LONGEST_LIKELY_VECTOR &&
        fields.slice(at + 1, at + 1 + LONGEST_LIKELY_VECTOR).every((next) => next.label === null),
    )
    if (list >= 0 && this.settings.lists === 'auto')
      this.sink.warn(
        `Each value in the list "${fields[list].label}" is a channel. If they are samples of one signal, set "A list of values is" (--set lists=samples).`,
      )
  }
}

const lastWord = (text: string): string => /[\p{L}\d_]*$/u.exec(text.trimEnd().slice(-48))?.[0] ?? ''

import { decodeUtf8, printable } from '../../util/bytes'
import type { Sink } from '../decoder'
import type { Column } from './column'
import { Frames } from './frames'
import { isUnlabelled, LineFilter, type ValueLine } from './line-filter'
import { headerNames, parseLine, splitMonitorPrefix } from './line-grammar'
import { LineTemplate } from './line-template'
import type { TextSettings } from './settings'

const MAX_TEMPLATES = 64
const SHOWN_BYTES = 80
const DAY_SECONDS = 86_400
// NULs, and the colour codes that logging libraries put around a line.
const PADDING = /\0|\p{Cc}\[[\d;]*m/gu

type RawLine = Pick<ValueLine, 'bytes' | 'offset' | 'arrival'>

interface KnownLine {
  readonly template: LineTemplate
  readonly columns: readonly Column[]
  readonly key: string
}

/** Turns whole lines into samples, or into problems that give the reason. */
export class LineReader {
  readonly frames: Frames
  /** The column names, if a line gave them. */
  header: string[] | null = null
  private readonly filter = new LineFilter({
    accept: (line) => this.accept(line),
    reject: (line, reason, lostSample) => {
      this.reject(line, reason)
      if (lostSample) this.frames.addGap()
    },
  })
  private known: KnownLine[] = []
  private expected = 0
  private atStart = true
  private maybeHeader: (RawLine & { names: string[] }) | null = null
  private sawNumbers = false
  private clock: { first: number; last: number } | null = null

  constructor(
    settings: TextSettings,
    private readonly sink: Sink,
  ) {
    this.frames = new Frames(settings, sink)
  }

  /** Reads as many lines of a known shape as follow `start`, and gives where the first other line begins. */
  readKnown(bytes: Uint8Array, start: number, arrival: number): number {
    const { known, frames } = this
    if (known.length === 0 || !this.filter.idle || this.clock || this.maybeHeader) return start
    frames.setArrival(arrival)
    let at = start
    for (let misses = 0; misses < known.length && at < bytes.length;) {
      const line = known[this.expected]
      if (++this.expected === known.length) this.expected = 0
      const end = line.template.match(bytes, at)
      if (end < 0) {
        misses++
        continue
      }
      frames.add(line.columns, line.template.values)
      at = end + 1 < bytes.length && bytes[end + 1] === 10 ? end + 2 : end + 1
      misses = 0
    }
    return at
  }

  read(bytes: Uint8Array, offset: number, chunkTime: number): void {
    const [stamp, text] = splitMonitorPrefix(decodeUtf8(bytes).replace(PADDING, ''))
    const line = {
      text,
      bytes: bytes.slice(),
      offset,
      arrival: Number.isNaN(chunkTime) ? this.monitorTime(stamp) : chunkTime,
    }
    const mayBeCut = this.atStart
    this.atStart = false
    const parsed = parseLine(text)
    if (parsed.kind === 'values') {
      this.judgeHeader(parsed.fields[0].label === null ? parsed.fields.length : 0)
      this.filter.add({ ...line, fields: parsed.fields }, mayBeCut)
    } else if (parsed.kind === 'leads-off') {
      this.filter.settle()
      this.frames.setArrival(line.arrival)
      this.frames.addGap()
    } else if (parsed.kind === 'rejected') {
      this.judgeHeader(0)
      const names = this.sawNumbers ? null : headerNames(text)
      if (names) this.maybeHeader = { ...line, names }
      else this.reject(line, parsed.reason)
    }
  }

  reject({ bytes, offset, arrival }: RawLine, reason: string): void {
    this.sink.problem({
      time: this.frames.timeOfNext(arrival),
      bytes,
      offset,
      message: `Rejected "${printable(bytes.subarray(0, SHOWN_BYTES))}": ${reason}.`,
    })
  }

  interrupt(): void {
    this.judgeHeader(0)
    this.filter.settle()
    this.frames.interrupt()
    this.known = []
    this.expected = 0
    this.atStart = true
  }

  /** A line of words names the columns only if as many plain numbers follow it at once. */
  private judgeHeader(width: number): void {
    const line = this.maybeHeader
    this.maybeHeader = null
    if (line?.names.length === width) this.header = line.names
    else if (line) this.reject(line, 'words, with no values')
  }

  private monitorTime(stamp: number | null): number {
    if (stamp === null) return this.clock ? this.clock.last - this.clock.first : NaN
    const clock = (this.clock ??= { first: stamp, last: stamp })
    clock.last = stamp + DAY_SECONDS * Math.round((clock.last - stamp) / DAY_SECONDS)
    return clock.last - clock.first
  }

  private namesOf(line: ValueLine): string[] {
    if (this.header?.length === line.fields.length && isUnlabelled(line)) return this.header
    const names: string[] = []
    let lastLabel: string | null = null
    for (const { label } of line.fields) {
      lastLabel = label ?? lastLabel
      const base: string = lastLabel ?? `ch${names.length + 1}`
      let name = base
      for (let number = 2; names.includes(name); number++) name = `${base}_${number}`
      names.push(name)
    }
    return names
  }

  private accept(line: ValueLine): void {
    const { frames } = this
    frames.setArrival(line.arrival)
    const names = this.namesOf(line)
    const columns = frames.columnsFor(
      names.map((name, at) => ({ name, unit: line.fields[at].unit })),
      line,
    )
    if (!columns) return this.reject(line, 'too many different labels')
    frames.add(
      columns,
      Float64Array.from(line.fields, ({ value }) => value),
    )
    this.sawNumbers ||= isUnlabelled(line)
    if (columns.some((column) => column.ripe)) frames.flush()
    this.learn(line, columns, isUnlabelled(line) ? '' : names.join())
  }

  /** Unlabelled lines share one key, so only the width in force is ever on the fast path. */
  private learn(line: ValueLine, columns: readonly Column[], key: string): void {
    const settled = !this.clock && columns.every((column) => this.frames.isSettled(column))
    const template = settled ? LineTemplate.from(line.text, line.fields) : null
    const others = this.known.filter((known) => known.key !== key)
    this.known = template ? [...others, { template, columns, key }].slice(-MAX_TEMPLATES) : others
    this.expected = 0
  }
}

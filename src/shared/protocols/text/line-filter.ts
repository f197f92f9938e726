import { plural } from '../../util/format'
import type { LineValues } from './line-grammar'
import type { LinePrefix } from './line-prefix'

export interface RawLine {
  readonly bytes: Uint8Array
  readonly offset: number
  readonly arrival: number
}

export interface PrintedLine extends RawLine {
  readonly text: string
  readonly prefix: LinePrefix
  /** Where the text starts, after its prefix. */
  readonly start: number
  /** Counted from 1, without empty lines. */
  readonly number: number
  /** It is the first after the port opened. */
  readonly mayBeCut: boolean
}

export type ValueLine = PrintedLine & LineValues

/** Spelled out, since spreading two objects takes longer than all the rest of a line's reading. */
export function valueLine(line: PrintedLine, text: string, values: LineValues): ValueLine {
  const { bytes, offset, arrival, prefix, start, number, mayBeCut } = line
  const { kind, fields, remarks, stamp, clock, cells, marks, isPlain, hasDecimalComma, checksumFits } = values
  // prettier-ignore
  return {
    bytes, offset, arrival, text, prefix, start, number, mayBeCut,
    kind, fields, remarks, stamp, clock, cells, marks, isPlain, hasDecimalComma, checksumFits,
  }
}

export interface Verdicts {
  accept(line: ValueLine): void
  /** `lostSample` says that the line stood for a sample, whose place must be kept. */
  reject(line: ValueLine, reason: string, lostSample: boolean): void
}

const LINES_TO_SET_WIDTH = 3
const LINES_TO_CHANGE_WIDTH = 5
const MAX_HELD_LINES = 32
// A shortened first number counts as cut when it is this many steps away from those that follow.
const OUTLIER_STEPS = 10

export const isUnlabelled = ({ fields }: ValueLine): boolean => fields.every(({ label }) => label === null)

/** Lines of bare values must be alike in this. */
const shapeOf = ({ fields, marks, stamp }: ValueLine): string => `${fields.length} ${marks} ${stamp?.kind}`

/** Opening a port in mid-line leaves a line with its front missing. It is detected by comparing it with the next two. */
function looksCut([first, second, third]: readonly ValueLine[]): boolean {
  const labels = (line: ValueLine): string => line.fields.map(({ label }) => label).join()
  if (third?.stamp && second.stamp && first.stamp?.kind !== second.stamp.kind) return labels(first) === labels(second)
  if (labels(first) !== labels(second)) {
    const sameEnd = first.fields.at(-1)?.label === second.fields.at(-1)?.label
    return sameEnd && first.fields.length <= second.fields.length && labels(first) !== labels(third ?? second)
  }
  if (!third || first.fields[0].label !== null) return false
  const [cut, next, after] = [first, second, third].map(({ text, fields }) =>
    text.slice(fields[0].start, fields[0].end),
  )
  if (/x/i.test(next + after)) return false
  const resolution = 10 ** -(next.split('.')[1]?.length ?? 0)
  const step = Math.abs(Number(next) - Number(after)) + resolution
  return cut.length < Math.min(next.length, after.length) && Math.abs(Number(cut) - Number(next)) > OUTLIER_STEPS * step
}

/** Holds back lines of numbers that may be junk, until the lines after them show what they are. */
export class LineFilter {
  /** One of the unlabelled lines that are being read. */
  private usual: { shape: string; width: number } | null = null
  private opening: ValueLine[] | null = null
  private readonly held: ValueLine[] = []
  private labelledLines = 0
  private labelledSinceHeld = 0

  /** With `anyWidth`, a line may hold any number of values. */
  constructor(
    private readonly verdicts: Verdicts,
    private readonly anyWidth: boolean,
  ) {}

  get idle(): boolean {
    return this.opening === null && this.held.length === 0
  }

  /** Lines of bare values are being read. */
  get streaming(): boolean {
    return this.usual !== null && this.opening === null
  }

  add(line: ValueLine): void {
    if (line.mayBeCut) this.opening = []
    if (!this.opening) this.checkWidth(line)
    else if (this.opening.push(line) === 3) this.judgeOpening()
  }

  /** Decides on all held lines, when no more will come. */
  settle(): void {
    this.judgeOpening()
    if (this.usual === null && this.labelledLines > this.held.length) this.rejectStrays()
    const last = this.held.at(-1)
    if (last) this.release(this.usual ?? this.describe(last))
  }

  private judgeOpening(): void {
    const lines = this.opening ?? []
    this.opening = null
    const cut = lines.length > 1 && looksCut(lines)
    if (cut) this.verdicts.reject(lines[0], 'the first line is cut short', false)
    for (const line of lines.slice(cut ? 1 : 0)) this.checkWidth(line)
  }

  private describe(line: ValueLine): { shape: string; width: number } {
    return { shape: this.anyWidth ? line.marks : shapeOf(line), width: line.fields.length }
  }

  private checkWidth(line: ValueLine): void {
    if (!isUnlabelled(line)) return this.acceptLabelled(line)
    const form = this.describe(line)
    this.held.push(line)
    this.labelledSinceHeld = 0
    const alike = this.held.filter((held) => this.describe(held).shape === form.shape).length
    if (form.shape === this.usual?.shape || alike >= (this.usual ? LINES_TO_CHANGE_WIDTH : LINES_TO_SET_WIDTH))
      this.release(form)
    else if (this.held.length > MAX_HELD_LINES)
      this.verdicts.reject(this.held.splice(0, 1)[0], 'the number of values keeps changing', false)
  }

  private acceptLabelled(line: ValueLine): void {
    this.verdicts.accept(line)
    if (line.fields.every(({ join }) => join !== 'space')) this.labelledLines++
    if (++this.labelledSinceHeld > MAX_HELD_LINES) this.rejectStrays()
  }

  private rejectStrays(): void {
    for (const stray of this.held.splice(0)) this.verdicts.reject(stray, 'no label, among lines that have them', false)
  }

  private release(usual: { shape: string; width: number }): void {
    let streaming = this.usual?.shape === usual.shape
    this.usual = usual
    for (const line of this.held.splice(0)) {
      const { shape, width } = this.describe(line)
      if (shape === usual.shape) {
        streaming = true
        this.verdicts.accept(line)
      } else {
        const reason =
          width === usual.width
            ? 'its ends are not like those of the other lines'
            : `${plural(width, 'value')} where the other lines have ${usual.width}`
        // With words in it, it is more likely a message than a damaged sample.
        this.verdicts.reject(line, reason, streaming && line.remarks.length === 0)
      }
    }
  }
}

import { plural } from '../../util/format'
import type { Field } from './line-grammar'

export interface ValueLine {
  readonly text: string
  readonly fields: readonly Field[]
  readonly bytes: Uint8Array
  readonly offset: number
  readonly arrival: number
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

/** Opening a port in mid-line leaves a line with its front missing. The two that follow tell. */
function looksCut([first, second, third]: readonly ValueLine[]): boolean {
  const labels = (line: ValueLine): string => line.fields.map(({ label }) => label).join()
  if (labels(first) !== labels(second)) {
    const sameEnd = first.fields.at(-1)?.label === second.fields.at(-1)?.label
    return sameEnd && first.fields.length <= second.fields.length && labels(first) !== labels(third ?? second)
  }
  if (!third || first.fields[0].label !== null) return false
  const [cut, next, after] = [first, second, third].map(({ text, fields }) =>
    text.slice(fields[0].start, fields[0].end),
  )
  const resolution = 10 ** -(next.split('.')[1]?.length ?? 0)
  const step = Math.abs(Number(next) - Number(after)) + resolution
  return cut.length < Math.min(next.length, after.length) && Math.abs(Number(cut) - Number(next)) > OUTLIER_STEPS * step
}

/** Holds back lines of numbers that may be junk, until the lines after them show what they are. */
export class LineFilter {
  /** How many values the unlabelled lines have. */
  private width: number | null = null
  private opening: ValueLine[] | null = null
  private readonly held: ValueLine[] = []
  private labelledLines = 0
  private labelledSinceHeld = 0

  constructor(private readonly verdicts: Verdicts) {}

  get idle(): boolean {
    return this.opening === null && this.held.length === 0
  }

  /** `mayBeCut` is for the first line after the port opened. */
  add(line: ValueLine, mayBeCut: boolean): void {
    if (mayBeCut) this.opening = []
    if (!this.opening) this.checkWidth(line)
    else if (this.opening.push(line) === 3) this.judgeOpening()
  }

  /** Decides on all that is held, with no more lines to go by. */
  settle(): void {
    this.judgeOpening()
    if (this.width === null && this.labelledLines > this.held.length) this.rejectStrays()
    const last = this.held.at(-1)
    if (last) this.release(this.width ?? last.fields.length)
  }

  private judgeOpening(): void {
    const lines = this.opening ?? []
    this.opening = null
    const cut = lines.length > 1 && looksCut(lines)
    if (cut) this.verdicts.reject(lines[0], 'the first line is cut short', false)
    for (const line of lines.slice(cut ? 1 : 0)) this.checkWidth(line)
  }

  private checkWidth(line: ValueLine): void {
    const width = line.fields.length
    if (!isUnlabelled(line)) return this.acceptLabelled(line)
    this.held.push(line)
    this.labelledSinceHeld = 0
    const alike = this.held.filter(({ fields }) => fields.length === width).length
    if (width === this.width || alike >= (this.width === null ? LINES_TO_SET_WIDTH : LINES_TO_CHANGE_WIDTH))
      this.release(width)
    else if (this.held.length > MAX_HELD_LINES)
      this.verdicts.reject(this.held.splice(0, 1)[0], 'the number of values keeps changing', false)
  }

  private acceptLabelled(line: ValueLine): void {
    this.verdicts.accept(line)
    this.labelledLines++
    if (++this.labelledSinceHeld > MAX_HELD_LINES) this.rejectStrays()
  }

  private rejectStrays(): void {
    for (const stray of this.held.splice(0)) this.verdicts.reject(stray, 'no label, among lines that have them', false)
  }

  private release(width: number): void {
    let streaming = this.width === width
    this.width = width
    for (const line of this.held.splice(0)) {
      if (line.fields.length === width) {
        streaming = true
        this.verdicts.accept(line)
      } else {
        this.verdicts.reject(
          line,
          `${plural(line.fields.length, 'value')} where the other lines have ${width}`,
          streaming,
        )
      }
    }
  }
}

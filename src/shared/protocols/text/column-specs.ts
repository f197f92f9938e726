import { labelHintOf } from './clock-columns'
import type { ColumnSpec } from './column'
import type { Field } from './field-scanner'
import type { LineValues } from './line-grammar'
import { splitUnit } from './units'

type Naming = Pick<ColumnSpec, 'label' | 'longLabel' | 'scope' | 'form'> & {
  readonly unit: string
  /** It has no label, and stands in front of one that has. */
  readonly leads: boolean
}

/** A logger's tick that names no unit is judged like a column named so. */
export const TICK: ColumnSpec = {
  key: 'tick',
  label: 'tick',
  longLabel: 'tick',
  name: 'tick',
  scope: '',
  unit: '',
  hint: 'time',
  form: 'tick',
}

const MAX_RECENT = 16

function isAlike(one: LineValues, other: LineValues): boolean {
  if (one.fields.length !== other.fields.length || one.cells !== other.cells || one.isPlain !== other.isPlain)
    return false
  return one.fields.every(({ label, longLabel, join, scope, unit, cell }, at) => {
    const field = other.fields[at]
    const isSameName = label === field.label && longLabel === field.longLabel && join === field.join
    return isSameName && scope === field.scope && unit === field.unit && cell === field.cell
  })
}

/** Whether a header with this many names is for this line. */
export const fitsHeader = ({ fields, cells }: LineValues, names: number): boolean =>
  cells === names && fields.every(({ join }) => join === null || join === 'cell')

/** Says which column each value of a line belongs to. */
export class ColumnSpecs {
  /** The column names, if a line gave them. */
  header: string[] | null = null
  private recent: { line: LineValues; header: string[] | null; numbered: boolean; specs: ColumnSpec[] }[] = []

  constructor(
    private readonly timeColumn: string,
    private readonly findClocks: boolean,
  ) {}

  /** With `numbered`, the second value under a label is `label_2`; without, it is a later sample of the same. */
  of(line: LineValues, numbered: boolean): readonly ColumnSpec[] {
    const same = this.recent.find(
      (known) => known.header === this.header && known.numbered === numbered && isAlike(known.line, line),
    )
    if (same) return same.specs
    const specs = this.specsOf(line, numbered)
    this.recent = [{ line, header: this.header, numbered, specs }, ...this.recent.slice(0, MAX_RECENT - 1)]
    return specs
  }

  private specsOf(line: LineValues, numbered: boolean): ColumnSpec[] {
    const header = this.header && fitsHeader(line, this.header.length) ? this.header : null
    const counts = new Map<string, number>()
    const numberOf = (name: string): string => {
      const count = (counts.get(name) ?? 0) + 1
      counts.set(name, count)
      return numbered && count > 1 ? `_${count}` : ''
    }
    let owner: Field | null = null
    return line.fields.map((field, at) => {
      if (field.label !== null) owner = field
      const label = header?.[field.cell] ?? owner?.label ?? `ch${numbered ? at + 1 : 1}`
      const scope = (header ? owner?.label : owner?.scope) ?? ''
      const form = owner?.join === 'space' ? 'loose' : line.isPlain ? 'plain' : 'mixed'
      const long = (!header && owner?.longLabel) || label
      const leads = !header && !owner && at === 0 && Boolean(line.fields.at(1)?.label)
      const naming: Naming = { label, longLabel: long + numberOf(long), scope, form, unit: field.unit, leads }
      return this.describe(naming, numberOf(`${scope}\n${label}`))
    })
  }

  /** The name of a line's time of day, by its label, the header or its place. */
  clockName({ clock, cells }: LineValues): string | null {
    return clock && (clock.label ?? (this.header?.length === cells ? this.header[clock.cell] : `ch${clock.cell + 1}`))
  }

  private describe(naming: Naming, number: string): ColumnSpec {
    const split = splitUnit(naming.label)
    const [name, label, longLabel] = [split.name + number, naming.label + number, naming.longLabel]
    const unit = naming.unit || split.unit
    const mayBeClock = this.findClocks && !this.timeColumn && number === ''
    const hint = mayBeClock ? (labelHintOf(name, unit) ?? (naming.leads && !unit ? 'bare time' : null)) : null
    // A board has one clock, whichever of its lines gives it.
    const isShared = [name, label].includes(this.timeColumn) || hint === 'time' || (name === 't' && hint !== null)
    const scope = isShared ? '' : naming.scope
    return { key: `${scope}\n${label}`, label, longLabel, name, scope, unit, hint, form: naming.form }
  }
}

import { SEPARATORS, type TableLayout } from '@shared/api/table'
import { EXPONENT, NOT_FINITE } from '@shared/protocols/text/numbers'
import { isCellUnit } from '@shared/protocols/text/units'

export interface Dialect extends Pick<TableLayout, 'separator' | 'decimal'> {
  /** Words that follow a number in nearly every row, and so are units, though no known ones. */
  readonly ownUnits?: readonly string[]
}

const MISSING = new RegExp(`^(?:|[-+]?(?:${NOT_FINITE}|∞)|n/?a|null|none|[-–!?]+|#[A-Z/0]+[!?]?)$`, 'i')
const MAX_NUMBER_CHARACTERS = 400
const MAX_JOINED_LINES = 16

function numberPattern(point: string, group: string): RegExp {
  const whole = String.raw`[1-9]\d{0,2}(?:[${group}'’\u00a0\u202f]\d{3})+|\d+`
  return new RegExp(String.raw`^([-+]?)(${whole})?(?:[${point}](\d*))?(${EXPONENT})?\s*(\D.*)?$`, 'i')
}
const NUMBER = { point: numberPattern('.', ','), comma: numberPattern(',', '.') }

/** Says that there is no value, as `NaN`, `n/a` and an empty cell do. */
export const isMissing = (cell: string): boolean => MISSING.test(cell)
export const isSummaryWord = (cell: string): boolean => /^(?:totals?|sum|average|mean):?$/i.test(cell)
export const isComment = (line: string): boolean => /^\s*(?:#(?![A-Z/0]+[!?]|N\/A)|%|\/\/|```)/.test(line)

/** Converts the typographic minus and the accounting forms `(5)` and `5-` to a leading minus. */
function plainSigns(cell: string): string {
  const text = cell.replace(/[−–]/g, '-')
  return text.replace(/^\((\d[^()]*)\)$|^(\d[^-]*)-$/, '-$1$2')
}

/** The number in a cell and the unit typed beside it, or null. */
export function parseQuantity(
  cell: string,
  decimal: Dialect['decimal'],
  ownUnits?: readonly string[],
): { value: number; unit: string } | null {
  if (cell.length > MAX_NUMBER_CHARACTERS) return null
  const match = NUMBER[decimal].exec(cell) ?? NUMBER[decimal].exec(plainSigns(cell))
  if (!match) return null
  const [, sign, whole = '', fraction = '', exponent = '', unit = ''] = match
  if (whole + fraction === '' || (unit !== '' && !isCellUnit(unit) && !ownUnits?.includes(unit))) {
    return plainSigns(cell) === cell ? null : parseQuantity(plainSigns(cell), decimal, ownUnits)
  }
  const value = Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}${exponent}`)
  return Number.isFinite(value) ? { value, unit } : null
}

/** Takes off the colour codes and NUL padding that terminals leave, and narrows full-width digits. */
export function cleanLine(line: string): string {
  const narrow = line.replace(/[\uff0b\uff0d\uff0e\uff10-\uff19]/g, (wide) => wide.normalize('NFKC'))
  const [first, ...coloured] = narrow.replaceAll('\0', '').split('\x1b')
  return first + coloured.map((part) => part.replace(/^\[[\d;]*[a-z]/i, '')).join('')
}

/** The trimmed cells, and whether the last one's quote is still open. */
function scanCells(line: string, separator: string): [cells: string[], open: boolean] {
  const cells: string[] = []
  for (let at = 0; at <= line.length;) {
    while (line[at] === ' ') at++
    let text = ''
    while (line[at] === '"') {
      const close = line.indexOf('"', at + 1)
      if (close < 0) return [[...cells, line.slice(at)], true]
      text += line.slice(at + 1, close) + (line[close + 1] === '"' ? '"' : '')
      at = close + 1
    }
    const end = line.indexOf(separator, at) + 1 || line.length + 1
    cells.push((text + line.slice(at, end - 1)).trim())
    at = end
  }
  return [cells, false]
}

export function splitCells(line: string, { separator }: Pick<Dialect, 'separator'>): string[] {
  return scanCells(separator === 'space' ? line.replaceAll('\t', ' ').trim() : line, SEPARATORS[separator])[0]
}

export interface Row {
  /** Of its first line, from 1. */
  readonly number: number
  readonly text: string
}

/** Makes rows of lines: a quoted cell may hold line ends. A quote that is never closed is taken as text. */
export class RowJoiner {
  private held: Row[] = []

  constructor(
    private readonly dialect: Pick<Dialect, 'separator'>,
    private readonly emit: (row: Row) => void,
  ) {}

  get idle(): boolean {
    return this.held.length === 0
  }

  add(line: Row): void {
    if (this.idle && !line.text.includes('"')) return this.emit(line)
    this.held.push(line)
    const text = this.held.map((held) => held.text).join(' ')
    if (!scanCells(text, SEPARATORS[this.dialect.separator])[1])
      this.emit({ number: this.held.splice(0)[0].number, text })
    else if (this.held.length > MAX_JOINED_LINES) this.flush()
  }

  flush(): void {
    for (const line of this.held.splice(0)) this.emit(line)
  }
}

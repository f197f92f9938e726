import { type Separator, SEPARATORS, type TableCorrections } from '@shared/api/table'
import { type Dialect, isComment, parseQuantity, splitCells } from './cells'
import { parseClock, parseDate } from './clock'

const SAMPLE_LINES = 80

export interface DialectGuess extends Dialect {
  /** The usual number of cells in a row. */
  readonly width: number
  /** The share of all digits that stand in cells which this dialect can read. */
  readonly score: number
  readonly doubt?: string
}

export function mostCommon<Value>(values: readonly Value[]): Value | undefined {
  const counts = new Map<Value, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return [...counts].sort((one, other) => other[1] - one[1]).at(0)?.[0]
}

export const isValue = (cell: string, { decimal }: Dialect): boolean =>
  parseQuantity(cell, decimal) !== null || !Number.isNaN(parseClock(cell))

const digitsIn = (text: string): number => text.replace(/\D/g, '').length

function judge(lines: readonly string[], dialect: Dialect): DialectGuess {
  const readable = (cell: string): boolean => isValue(cell, dialect) || parseDate(cell, 'day-first') !== null
  const rows = lines
    .map((line) => splitCells(line, dialect))
    .map((cells) => ({ width: cells.length, digits: digitsIn(cells.filter(readable).join('')) }))
    .filter(({ digits }) => digits > 0)
  const width = mostCommon(rows.map((row) => row.width).reverse()) ?? 0
  const digits = rows.reduce((total, row) => total + row.digits, 0)
  return { ...dialect, width, score: digits / (digitsIn(lines.join('')) || 1) }
}

/** `1,05` on each line is one column, where a zero leads the second half or one name stands above. */
function isOneColumnWithCommas(lines: readonly string[], sample: readonly string[]): boolean {
  const values = sample.filter((line) => /^-?\d+(,\d+)?$/.test(line.trim()))
  if (values.length < 0.9 * sample.length - 1 || !values.some((line) => line.includes(','))) return false
  const oneName = /^[^,\s\d][^,\s]*( [[(][^,]*)?$/.test(lines[0]) && /^-?\d+,\d+$/.test(lines[1] ?? '')
  return values.some((line) => /,0\d|^-0,/.test(line)) || (oneName && !/[.!:]$/.test(lines[0]))
}

/** Those who part cells with semicolons often write a thousand as 1.000. */
function pointsCouldGroup(sample: readonly string[], dialect: Dialect): boolean {
  const marked = sample.flatMap((line) => splitCells(line, dialect)).filter((cell) => /^-?\d+[.,]\d+$/.test(cell))
  return marked.length > 0 && marked.every((cell) => /^-?[1-9]\d{0,2}\.\d{3}$/.test(cell))
}

export function guessDialect(lines: readonly string[], given: TableCorrections): DialectGuess {
  const rows = lines.join('\n').replace(/"[^"]{0,500}"/g, (quoted) => quoted.replaceAll('\n', ' '))
  const usable = rows.split('\n').filter((line) => /\d/.test(line) && !isComment(line))
  const sample = usable.filter((_, at) => at % Math.ceil(usable.length / SAMPLE_LINES) === 0)
  const names = Object.keys(SEPARATORS) as Separator[]
  const chosen = given.separator ?? names.find((name) => lines[0] === `sep=${SEPARATORS[name]}`)
  if (!chosen && given.decimal !== 'point' && isOneColumnWithCommas(lines, sample)) {
    const doubt = 'The commas were read as decimal commas. If they part two columns, set separator=comma.'
    return { ...judge(sample, { separator: 'semicolon', decimal: 'comma' }), doubt: given.decimal ? undefined : doubt }
  }
  const present = names.filter((name) => name === 'comma' || sample.some((line) => line.includes(SEPARATORS[name])))
  const hasCommas = sample.some((line) => line.includes(','))
  const decimals = given.decimal ? [given.decimal] : hasCommas ? (['point', 'comma'] as const) : (['point'] as const)
  const guesses = (chosen ? [chosen] : present).flatMap((separator) =>
    decimals.map((decimal) => judge(sample, { separator, decimal })),
  )
  const merit = ({ score, width }: DialectGuess): number => score * (width > 1 ? 1 : 0.95)
  const best = guesses.reduce((one, other) => (merit(other) > merit(one) ? other : one))
  const rival = guesses.find((other) => other !== best && other.separator === best.separator)
  const cellsHaveCommas = sample.some((line) => splitCells(line, best).some((cell) => /^-?[\d.]+,\d+$/.test(cell)))
  if (!given.decimal && best.separator === 'semicolon' && best.width > 1 && pointsCouldGroup(sample, best))
    return {
      ...best,
      doubt: 'The point in numbers like 1.234 was read as marking a fraction. If not, set decimal=comma.',
    }
  if (rival?.score !== best.score || !cellsHaveCommas) return best
  const taken = best.separator === 'comma' ? best : rival
  const [meaning, other] = taken.decimal === 'comma' ? ['a fraction', 'point'] : ['thousands', 'comma']
  return {
    ...taken,
    doubt: `The comma in numbers like 1,234 was read as marking ${meaning}. If not, set decimal=${other}.`,
  }
}

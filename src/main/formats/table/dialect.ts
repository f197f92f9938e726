import { type Separator, SEPARATORS, type TableCorrections } from '@shared/api/table'
import { isCellUnit } from '@shared/protocols/text/units'
import { type Dialect, isComment, parseQuantity, splitCells } from '../cells/cells'
import { parseClock, parseDate } from '../cells/clock'

const SAMPLE_LINES = 80

export interface DialectGuess extends Dialect {
  /** The usual number of cells in a row. */
  readonly width: number
  /** The share of all digits that stand in cells which this dialect can read. */
  readonly score: number
  readonly doubt?: string
  /** Rows of these widths are whole too: they lack the values of a slower sensor. */
  readonly shorterWidths?: readonly number[]
}

/** What the lines above the values state. */
export interface DialectHints {
  /** How many there are. */
  readonly above?: number
  readonly oneChannel?: boolean
}

export function mostCommon<Value>(values: readonly Value[]): Value | undefined {
  const counts = new Map<Value, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return [...counts].sort((one, other) => other[1] - one[1]).at(0)?.[0]
}

export const isValue = (cell: string, { decimal, ownUnits }: Dialect): boolean =>
  parseQuantity(cell, decimal, ownUnits) !== null || !Number.isNaN(parseClock(cell))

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

/** `1,05` on each line is one column, if a zero follows the comma or there is a single heading. */
function isOneColumnWithCommas(lines: readonly string[], sample: readonly string[], oneChannel = false): boolean {
  const values = sample.filter((line) => /^-?\d+(,\d+)?$/.test(line.trim()))
  if (values.length < 0.9 * sample.length - 1 || !values.some((line) => line.includes(','))) return false
  const oneName = /^[^,\s\d][^,\s]*( [[(][^,]*)?$/.test(lines[0]) && /^-?\d+,\d+$/.test(lines[1] ?? '')
  return oneChannel || values.some((line) => /,0\d|^-0,/.test(line)) || (oneName && !/[.!:]$/.test(lines[0]))
}

/** Locales that separate cells with semicolons often write a thousand as 1.000. */
function pointsCouldGroup(sample: readonly string[], dialect: Dialect): boolean {
  const marked = sample.flatMap((line) => splitCells(line, dialect)).filter((cell) => /^-?\d+[.,]\d+$/.test(cell))
  return marked.length > 0 && marked.every((cell) => /^-?[1-9]\d{0,2}\.\d{3}$/.test(cell))
}

/** In a column such as 980, 1.017, 1.054 the mark groups thousands: as a decimal mark, the values would jump. */
function groupingMark(sample: readonly string[]): string | null {
  const cells = sample.map((line) => line.trim().replace(/^"|"$|[,;]$/g, ''))
  const [plain, marked] = [/^[3-9]\d\d$/, /^[12][.,]\d{3}$/].map((form) => cells.filter((cell) => form.test(cell)))
  const marks = new Set(marked.map((cell) => cell[1]))
  return plain.length > 0 && marks.size === 1 && plain.length + marked.length >= cells.length - 1 ? marked[0][1] : null
}

/** Only under headings: in a sketch's log, a word after the number is as likely a message. */
function ownUnitsOf(lines: readonly string[], sample: readonly string[]): string[] {
  const ending = /(?<=(?:^|[,;\t|"]) *[-+]?[\d.]*\d ?)[\p{L}°%][\p{L}°%/²³^·\d]{0,11}(?= *(?:$|[,;\t|"]))/gu
  const firstRow = lines.findIndex((line) => /^\W*\d/.test(line))
  if (!lines.slice(0, Math.max(0, firstRow)).some((line) => /\p{L}.*[,;\t|].*\p{L}/u.test(line))) return []
  const words = sample.flatMap((line) => [...new Set(line.slice(0, 2000).match(ending))])
  const isUsual = (word: string): boolean => words.filter((other) => other === word).length >= 0.8 * (sample.length - 1)
  return sample.length < 3
    ? []
    : [...new Set(words)].filter((word) => !isCellUnit(word) && !/^(?:e|x[\da-f]+|e\d+)$/i.test(word) && isUsual(word))
}

export function guessDialect(all: readonly string[], given: TableCorrections, hints: DialectHints = {}): DialectGuess {
  const lines = all.slice(hints.above)
  const rows = lines.join('\n').replace(/"[^"]{0,500}"/g, (quoted) => quoted.replaceAll('\n', ' '))
  const usable = rows.split('\n').filter((line) => /\d/.test(line) && !isComment(line))
  const sample = usable.filter((_, at) => at % Math.ceil(usable.length / SAMPLE_LINES) === 0)
  const names = Object.keys(SEPARATORS) as Separator[]
  const present = names.filter((name) => name === 'comma' || sample.some((line) => line.includes(SEPARATORS[name])))
  const chosen = given.separator ?? present.find((name) => all[0]?.replaceAll('"', '') === `sep=${SEPARATORS[name]}`)
  const grouping = chosen || given.decimal ? null : groupingMark(sample)
  if (grouping) {
    const [decimal, other] = grouping === '.' ? (['comma', 'point'] as const) : (['point', 'comma'] as const)
    const doubt = `The ${other} in numbers like 1${grouping}234 was read as marking thousands. If not, set decimal=${other}.`
    return { ...judge(sample, { separator: 'semicolon', decimal }), doubt }
  }
  if (!chosen && given.decimal !== 'point' && isOneColumnWithCommas(lines, sample, hints.oneChannel)) {
    const doubt = 'The commas were read as decimal commas. If they part two columns, set separator=comma.'
    return {
      ...judge(sample, { separator: 'semicolon', decimal: 'comma' }),
      doubt: given.decimal || hints.oneChannel ? undefined : doubt,
    }
  }
  const hasCommas = sample.some((line) => line.includes(','))
  const decimals = given.decimal ? [given.decimal] : hasCommas ? (['point', 'comma'] as const) : (['point'] as const)
  const ownUnits = ownUnitsOf(all, sample)
  const guesses = (chosen ? [chosen] : present).flatMap((separator) =>
    decimals.map((decimal) => judge(sample, { separator, decimal, ownUnits })),
  )
  // The space in "0.8 s" is not a separator.
  const withUnits =
    sample.filter((line) => /^\S+ \S+$/.test(line) && isCellUnit(line.split(' ')[1])).length > sample.length / 2
  const merit = ({ score, width, separator }: DialectGuess): number =>
    score * (separator === 'space' && withUnits ? 0.9 : width > 1 ? 1 : 0.95)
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

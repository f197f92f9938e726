import type { CalibrationPoint } from '@shared/model/calibration'
import { type PressureUnit, pressureUnitIn } from '@shared/model/pressure'
import { likelyUnit, plausibility } from './plausible-references'

export type Direction = NonNullable<CalibrationPoint['direction']>

export interface Column {
  /** From 0. */
  readonly index: number
  /** The heading with its unit; empty if there is none. */
  readonly title: string
  /** What is typed beside its numbers. */
  readonly cellUnit: string
  /** By row; NaN where there is no number. */
  readonly values: readonly number[]
}

/** One pass through the pressures. */
export interface Series {
  readonly reference: Column
  readonly raw: Column
  readonly direction?: Direction
}

const RAW =
  /raw|adc|count|reading|volt|code|sensor|output|signal|measured|indicated|\b(v ?out|out|[mµu]?v|dut|uut|lsb|device)\b/i
const SURELY_REFERENCE = /\bref(?!\w* volt)|\btrue\b/i
const REFERENCE = /applied|standard|press|mm ?hg|kpa|torr|cuff|gauge|manometer|nominal|target|set ?point/i
const AIMED_AT = /\b(set( ?point)?|nominal|target|desired)\b/i
const NEITHER =
  /^(#|(no|nr|n|idx|index|point|step|row|run|cycle|trial|t)\W*$)|\b(time\w*|date|temp\w*|humidity|err(or)?|dev(iation)?|diff\w*|std\w*|sd|noise|tolerance|limit|hysteresis)\b|°/i
const DIRECTION_WORDS = [
  ['up', /\b(up(ward|scale)?s?|ris(e|ing)|inc(r|reasing)?|asc(ending)?|inflat\w+|(up)?loading|forward)\b|[↑▲]/gi],
  [
    'down',
    /\b(down(ward|scale)?s?|dn|fall(ing)?|dec(r|reasing)?|desc(ending)?|deflat\w+|unloading|return|reverse)\b|[↓▼]/gi,
  ],
] as const
/** A second reading of one pressure lies within this share of the span from the first. */
const NEAR = 0.1

/** `raw_up` and `rawUp` as `raw up`. */
const wordsOf = (text: string): string =>
  text.replace(/([a-z]{2})([A-Z])/g, '$1 $2').replace(/_|(?<=[a-z])(?=\d)/gi, ' ')

export const directionIn = (text: string): Direction | undefined =>
  DIRECTION_WORDS.find(([, words]) => wordsOf(text).search(words) >= 0)?.[0]

/** A heading without the words that name its pass. */
const stemOf = ({ title }: Column): string =>
  DIRECTION_WORDS.reduce((text, [, words]) => text.replace(words, ''), wordsOf(title).toLowerCase()).replace(
    /[\W\d]/g,
    '',
  )

const says =
  (words: RegExp) =>
  (column: Column): boolean =>
    words.test(wordsOf(`${column.title} ${column.cellUnit}`).trim())

export const numbersOf = ({ values }: Column): number[] => values.filter(Number.isFinite)
export const nameOf = ({ index, title }: Column): string => `${index + 1}${title && ` ("${title.slice(0, 40)}")`}`
export const unitOf = ({ title, cellUnit }: Column): PressureUnit | null => pressureUnitIn(cellUnit || title)

function countsRows(column: Column): boolean {
  const numbers = numbersOf(column)
  return numbers[0] <= 1 && numbers.every((value, at) => value === numbers[0] + at)
}

function isNear(one: Column, other: Column): boolean {
  const span = Math.max(...numbersOf(one)) - Math.min(...numbersOf(one))
  const distances = one.values.map((value, at) => Math.abs(value - other.values[at])).filter(Number.isFinite)
  return distances.length > 0 && distances.every((distance) => distance <= NEAR * span)
}

function chooseReference(
  columns: readonly Column[],
  unit: PressureUnit | undefined,
): { column: Column; guessed: boolean } {
  const stated = columns.find(says(SURELY_REFERENCE))
  if (stated) return { column: stated, guessed: false }
  const score = (column: Column): number =>
    plausibility(numbersOf(column), unit ?? unitOf(column) ?? likelyUnit(numbersOf(column)))
  const unlikeRaw = columns.filter((column) => !says(RAW)(column))
  const named = unlikeRaw.filter(says(REFERENCE))
  // The actual pressure is preferred to the target. With no third column, the other is the sensor's reading.
  const aim = unlikeRaw.find(says(AIMED_AT))
  const reached = unlikeRaw.find((column) => aim && !says(AIMED_AT)(column) && isNear(aim, column))
  if (reached && columns.some(says(RAW))) return { column: reached, guessed: true }
  // A vague heading such as "pressure" is ignored if the values cannot be pressures.
  const pool = [named, unlikeRaw, columns].find((some) => some.some((column) => score(column) > 0 || unitOf(column)))
  const choice = pool ?? [named, unlikeRaw, columns].find(({ length }) => length > 0) ?? columns
  const column = choice.reduce((best, one) => (score(one) > score(best) ? one : best))
  const rivals = choice.filter((one) => one !== column && !isNear(column, one) && score(one) >= score(column) - 1)
  // The manual puts the reference in the first column, so that choice is reported only if another column fits as well.
  const isPlain = column === columns[0] || (choice.length === 1 && unitOf(column) !== null)
  return { column, guessed: !isPlain || rivals.length > 0 }
}

/** The other columns that hold the same thing for another pass. */
const repeatsOf = (column: Column, among: readonly Column[]): Column[] =>
  among.filter((other) => {
    if (other === column) return false
    const way = directionIn(other.title)
    const opposite = way !== undefined && way !== directionIn(column.title)
    const alike = stemOf(other) === stemOf(column)
    // Columns headed as passes are accepted however far their readings differ, since the difference is the hysteresis.
    if (opposite && (alike || stemOf(other) === '')) return true
    return (opposite || alike) && isNear(column, other)
  })

/** Which of two or more columns of numbers hold the points. `guesses` say what the headings did not settle. */
export function chooseSeries(all: readonly Column[], unit?: PressureUnit): { series: Series[]; guesses: string[] } {
  const useful = all.filter((column) => !says(NEITHER)(column) && (column.title !== '' || !countsRows(column)))
  const columns = useful.length >= 2 ? useful : all
  const { column: reference, guessed } = chooseReference(columns, unit)
  const twins = columns.filter((one) => one !== reference && stemOf(one) !== '' && stemOf(one) === stemOf(reference))
  const references = [reference, ...(twins.length < columns.length - 1 ? repeatsOf(reference, twins) : [])]
  const others = columns.filter((column) => !references.includes(column))
  const named = others.find(says(/raw/i)) ?? others.find(says(RAW))
  const raw = named ?? others[0]
  const raws = [raw, ...repeatsOf(raw, others)].sort((one, other) => one.index - other.index)

  const unlabelledPair = raws.length === 2 && raws.every(({ title }) => title === '')
  const series = Array.from({ length: Math.max(raws.length, references.length) }, (_, at) => {
    const pair = { reference: references[at] ?? reference, raw: raws[at] ?? raws[0] }
    const stated = directionIn(pair.raw.title) ?? directionIn(pair.reference.title)
    return { ...pair, direction: unlabelledPair ? (['up', 'down'] as const)[at] : stated }
  })
  // The line runs through the first pass, which must not depend on the order of the columns.
  series.sort((one, other) => Number(one.direction === 'down') - Number(other.direction === 'down'))
  const guesses = [
    ...(guessed || (!named && others.length > raws.length)
      ? [
          `Column ${nameOf(reference)} is taken as the reference, and column ${nameOf(raw)} as the raw reading. The headings "reference" and "raw" would settle it.`,
        ]
      : []),
    ...(unlabelledPair
      ? [`Columns ${raws.map(nameOf).join(' and ')} are taken as the raw readings going up and coming down.`]
      : series.length > 1 && series.some(({ direction }) => !direction)
        ? [`Columns ${(raws.length > 1 ? raws : references).map(nameOf).join(', ')} are taken as passes of one sensor.`]
        : []),
  ]
  return { series, guesses }
}

import { parseQuantity, splitCells } from '../cells/cells'
import { type DialectGuess, isValue, mostCommon } from './dialect'

const SAMPLE_LINES = 2000
const MIN_ROWS = 3

function comesRegularly(places: readonly number[]): boolean {
  const gaps = places.slice(1).map((place, at) => place - places[at])
  const usual = mostCommon(gaps) ?? 0
  return usual > 1 && gaps.filter((gap) => Math.abs(gap - usual) <= usual / 10).length >= 0.7 * gaps.length
}

/** The rows start alike, as they would not if they were of different signals. */
function startAlike(rows: readonly string[][], usual: readonly string[][], dialect: DialectGuess): boolean {
  const firsts = (some: readonly string[][]): number[] =>
    some.flatMap(([cell]) => parseQuantity(cell, dialect.decimal)?.value ?? [])
  const [low, high] = [Math.min(...firsts(usual)), Math.max(...firsts(usual))]
  return firsts(rows).every((value) => value >= 2 * low - high && value <= 2 * high - low)
}

/**
 * A slower sensor's values may follow in every so many rows. Such rows have headings or come regularly, which rows
 * that ran together or broke off do not.
 */
export function withSlowerColumns(lines: readonly string[], dialect: DialectGuess): DialectGuess {
  const all = lines.slice(0, SAMPLE_LINES).map((line) => splitCells(line, dialect))
  if (all.slice(1).every(({ length }) => length === dialect.width)) return dialect
  const isRow = (cells: string[]): boolean => cells.filter((cell) => isValue(cell, dialect)).length > cells.length / 2
  const rows = all.filter(isRow)
  const names = all.slice(0, all.indexOf(rows[0])).findLast((cells) => cells.some(Boolean))
  const usual = rows.filter(({ length }) => length === dialect.width)
  const widths = [...new Set(rows.map(({ length }) => length))].filter((width) => {
    const own = rows.filter(({ length }) => length === width)
    const places = rows.flatMap(({ length }, at) => (length === width ? [at] : []))
    const extra = own.map((cells) => cells.slice(dialect.width).filter(Boolean))
    if (width > dialect.width && !extra.every((cells) => cells.some((cell) => isValue(cell, dialect)))) return false
    const named = width > dialect.width && dialect.separator !== 'space' && names?.filter(Boolean).length === width
    return (
      width !== dialect.width &&
      (named || (own.length >= MIN_ROWS && comesRegularly(places))) &&
      startAlike(own, usual, dialect)
    )
  })
  const width = Math.max(dialect.width, ...widths)
  return { ...dialect, width, shorterWidths: [dialect.width, ...widths].filter((other) => other < width) }
}

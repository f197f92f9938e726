import { UserError } from '../util/errors'

/** value = raw x gain + offset */
export interface Line {
  readonly gain: number
  readonly offset: number
}

export interface Pair {
  /** The true value. */
  readonly reference: number
  /** What the sensor gave. */
  readonly raw: number
}

export const valueOn = ({ gain, offset }: Line, raw: number): number => raw * gain + offset

export const rawOn = ({ gain, offset }: Line, value: number): number => (value - offset) / gain

/** Indicated minus true. */
export const errorOn = (line: Line, { raw, reference }: Pair): number => valueOn(line, raw) - reference

const sumOf = (pairs: readonly Pair[], term: (pair: Pair) => number): number =>
  pairs.reduce((sum, pair) => sum + term(pair), 0)

function spreadOfRaw(pairs: readonly Pair[]): { meanRaw: number; squares: number } {
  const meanRaw = sumOf(pairs, ({ raw }) => raw) / pairs.length
  return { meanRaw, squares: sumOf(pairs, ({ raw }) => (raw - meanRaw) ** 2) }
}

/** The least-squares line, which for two pairs runs through both. Throws if the pairs define none. */
export function fitLine(pairs: readonly Pair[]): Line {
  if (pairs.length < 2) throw new UserError(`A calibration needs at least two points, not ${pairs.length}.`)
  if (pairs.every(({ reference }) => reference === pairs[0].reference))
    throw new UserError('All points have the same reference value, so they give no span.')
  if (pairs.every(({ raw }) => raw === pairs[0].raw))
    throw new UserError('All points have the same raw reading: the sensor does not follow the reference.')
  const { meanRaw, squares } = spreadOfRaw(pairs)
  const meanReference = sumOf(pairs, ({ reference }) => reference) / pairs.length
  const gain = sumOf(pairs, ({ raw, reference }) => (raw - meanRaw) * (reference - meanReference)) / squares
  const offset = meanReference - gain * meanRaw
  if (gain === 0 || !Number.isFinite(gain) || !Number.isFinite(offset))
    throw new UserError('The raw readings do not follow the reference, so no line fits them.')
  return { gain, offset }
}

/** As `fitLine`, with null where the pairs define none. */
export function tryFitLine(pairs: readonly Pair[]): Line | null {
  try {
    return fitLine(pairs)
  } catch {
    return null
  }
}

/** The scatter of the pairs about their line. Null for two pairs, which any line fits. */
export function residualDeviation(line: Line, pairs: readonly Pair[]): number | null {
  return pairs.length > 2 ? Math.sqrt(sumOf(pairs, (pair) => errorOn(line, pair) ** 2) / (pairs.length - 2)) : null
}

/** The standard error of a new value at `raw`. It grows away from the fitted pairs. Null for two pairs. */
export function predictionError(line: Line, pairs: readonly Pair[], raw: number): number | null {
  const deviation = residualDeviation(line, pairs)
  if (deviation === null) return null
  const { meanRaw, squares } = spreadOfRaw(pairs)
  return deviation * Math.sqrt(1 + 1 / pairs.length + (raw - meanRaw) ** 2 / squares)
}

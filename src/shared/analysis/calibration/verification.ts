import { meanOf } from '../averages'
import type { Calibration, CalibrationPoint } from '../../model/calibration'
import { errorOn, fitLine, type Line, valueOn } from './linear-fit'

export const FITS = ['two-point', 'least-squares'] as const
export type Fit = (typeof FITS)[number]

export type Verifiable = Pick<Calibration, 'gain' | 'offset' | 'points' | 'limit' | 'previous'> & {
  readonly details: Pick<Calibration['details'], 'referenceUncertainty'>
}

export interface CheckedPoint extends CalibrationPoint {
  /** As left: with the new line. */
  readonly indicated: number
  readonly error: number
  /** As found: with the previous line. */
  readonly asFoundError: number | null
  readonly pass: boolean | null
}

/** Standard uncertainties, and their sum in quadrature times `coverage`. Null where nothing is known. */
export interface Uncertainty {
  readonly noise: number | null
  readonly resolution: number | null
  readonly reference: number | null
  readonly expanded: number | null
  readonly coverage: number
}

export interface Verification {
  readonly points: readonly CheckedPoint[]
  /** The largest size of any point's error. */
  readonly maxError: number | null
  readonly asFoundMaxError: number | null
  /** Null while no point checks the line: "not verified". */
  readonly pass: boolean | null
  readonly asFoundPass: boolean | null
  readonly nonLinearity: number | null
  readonly hysteresis: number | null
  readonly uncertainty: Uncertainty
}

const COVERAGE = 2
/** References closer than this share of the span are one level. */
const SAME_LEVEL = 0.01
// So that an error of exactly the limit passes, whatever the rounding.
const ROUNDING = 1e-9

const largest = (values: readonly number[]): number | null =>
  values.length > 0 ? Math.max(...values.map(Math.abs)) : null

/** Points grouped by reference, lowest first. */
function levelsOf<Point extends CalibrationPoint>(points: readonly Point[]): Point[][] {
  const sorted = [...points].sort((one, other) => one.reference - other.reference)
  const levels: Point[][] = []
  for (const point of sorted) {
    const near = SAME_LEVEL * (sorted[sorted.length - 1].reference - sorted[0].reference)
    const level = levels.at(-1)
    if (level && point.reference - level[0].reference <= near) level.push(point)
    else levels.push([point])
  }
  return levels
}

/** The largest distance of a level from the straight line between the lowest and the highest. */
function nonLinearityOf(levels: readonly CheckedPoint[][]): number | null {
  if (levels.length < 3) return null
  const means = levels.map((level) => ({
    reference: meanOf(level.map(({ reference }) => reference)),
    error: meanOf(level.map(({ error }) => error)),
  }))
  const [first, last] = [means[0], means[means.length - 1]]
  const tilt = (last.error - first.error) / (last.reference - first.reference)
  return largest(means.map(({ reference, error }) => error - first.error - tilt * (reference - first.reference)))
}

/** The largest difference between coming down and going up to one level. */
function hysteresisOf(levels: readonly CheckedPoint[][]): number | null {
  return largest(
    levels.flatMap((level) => {
      const [up, down] = ['up', 'down'].map((way) =>
        level.filter(({ direction }) => direction === way).map(({ error }) => error),
      )
      return up.length > 0 && down.length > 0 ? [meanOf(down) - meanOf(up)] : []
    }),
  )
}

function uncertaintyOf({ points, gain, details }: Verifiable): Uncertainty {
  const worst = (key: 'noise' | 'resolution', scale: number): number | null =>
    largest(points.flatMap((point) => (point[key] === undefined ? [] : [point[key] * scale])))
  const noise = worst('noise', gain)
  const resolution = worst('resolution', gain / Math.sqrt(12))
  const reference = details.referenceUncertainty === null ? null : details.referenceUncertainty / COVERAGE
  const expanded = reference === null ? null : COVERAGE * Math.hypot(noise ?? 0, resolution ?? 0, reference)
  return { noise, resolution, reference, expanded, coverage: COVERAGE }
}

export function verify(calibration: Verifiable): Verification {
  const { limit, previous } = calibration
  const within = (error: number | null): boolean | null =>
    error === null || limit === null ? null : Math.abs(error) <= limit + ROUNDING
  const points = calibration.points.map((point) => {
    const error = errorOn(calibration, point)
    const asFoundError = previous && errorOn(previous, point)
    return { ...point, indicated: valueOn(calibration, point.raw), error, asFoundError, pass: within(error) }
  })
  const levels = levelsOf(points)
  // A line can be laid through any two levels: only a third, or one that was not fitted, can prove it.
  const checked = levels.length > 2 || levels.some((level) => level.every(({ fitted }) => !fitted))
  const maxError = largest(points.map(({ error }) => error))
  const asFoundMaxError = largest(points.flatMap(({ asFoundError }) => asFoundError ?? []))
  return {
    points,
    maxError,
    asFoundMaxError,
    pass: checked || within(maxError) === false ? within(maxError) : null,
    asFoundPass: within(asFoundMaxError),
    nonLinearity: nonLinearityOf(levels),
    hysteresis: hysteresisOf(levels),
    uncertainty: uncertaintyOf(calibration),
  }
}

export const verdictOf = (pass: boolean | null): string => (pass === null ? 'Not verified' : pass ? 'Pass' : 'Fail')

/** The line through the points marked as fitted or, by least squares, through all. */
export function fitPoints(points: readonly CalibrationPoint[], fit: Fit): Line & { points: CalibrationPoint[] } {
  const marked = points.map((point) => (fit === 'least-squares' ? { ...point, fitted: true } : point))
  return { ...fitLine(marked.filter(({ fitted }) => fitted)), points: marked }
}

export const REVERSED =
  'The reading falls as the pressure rises: the sensor is reversed. The negative gain corrects it.'

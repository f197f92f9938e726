import { meanOf } from '../../../util/averages'
import { type Calibration, type CalibrationPoint, leakPasses } from '../../../model/calibration'
import { STEP_TOLERANCE } from '../../../model/procedure'
import { worstOnBow } from './bow'
import { procedureFault } from './procedure-steps'
import { coverageFault, describeRange, type PressureRange, type Ranged, rangeOf, testedRange } from './coverage'
import { errorOn, fitLine, type Line, tryFitLine, valueOn } from '../../linear-fit'

export const FITS = ['two-point', 'least-squares'] as const
export type Fit = (typeof FITS)[number]

export type Verifiable = Pick<Calibration, 'gain' | 'offset' | 'limit' | 'previous'> &
  Partial<Pick<Calibration, 'leak' | 'procedure' | 'missed'>> &
  Ranged & {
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

/** One test of a certificate. One that was not done is not listed. */
export interface Test {
  readonly name: 'Static error' | 'Hysteresis' | 'Leak test'
  /** Null where the points cannot tell. */
  readonly pass: boolean | null
  readonly reason: string
}

export interface Verification {
  readonly points: readonly CheckedPoint[]
  /** The largest size of any point's error. */
  readonly maxError: number | null
  readonly asFoundMaxError: number | null
  /** The verdict: false if any test fails, true if all pass, and else null, for "not verified". */
  readonly pass: boolean | null
  readonly tests: readonly Test[]
  readonly range: PressureRange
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
function groupByReference<Point extends CalibrationPoint>(points: readonly Point[]): Point[][] {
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
  return largest([
    ...pumpedHysteresisOf(levels),
    ...levels.flatMap((level) => {
      const [up, down] = ['up', 'down'].map((way) =>
        level.filter(({ direction }) => direction === way).map(({ error }) => error),
      )
      return up.length > 0 && down.length > 0 ? [meanOf(down) - meanOf(up)] : []
    }),
  ])
}

/**
 * A hand pump never stops at the same pressure twice. So where a gauge gave the references, a point coming down is also
 * compared with the errors going up on either side of it, if one of those is near.
 */
function pumpedHysteresisOf(levels: readonly CheckedPoint[][]): number[] {
  const points = levels.flat().filter(({ referenceResolution }) => referenceResolution !== undefined)
  const up = points.filter(({ direction }) => direction === 'up')
  return points.flatMap(({ direction, reference, error }) => {
    const [below, above] = [
      up.findLast((one) => one.reference < reference),
      up.find((one) => one.reference >= reference),
    ]
    if (direction !== 'down' || !below || !above) return []
    if (Math.min(reference - below.reference, above.reference - reference) > 2 * STEP_TOLERANCE) return []
    const share = (reference - below.reference) / (above.reference - below.reference)
    return [error - (1 - share) * below.error - share * above.error]
  })
}

/**
 * A point that shaped the line cannot prove it. So each fitted level between the ends is also compared with a line
 * fitted to the other levels; this is the largest such error.
 */
function heldOutErrorOf(levels: readonly CalibrationPoint[][]): number | null {
  const fitted = levels.map((level) => level.filter((point) => point.fitted)).filter((level) => level.length > 0)
  return largest(
    fitted.slice(1, -1).flatMap((level) => {
      const line = tryFitLine(fitted.filter((other) => other !== level).flat())
      return level.map((point) => (line ? errorOn(line, point) : Infinity))
    }),
  )
}

function uncertaintyOf({ points, gain, details }: Verifiable): Uncertainty {
  const worst = (key: 'noise' | 'resolution' | 'referenceResolution', scale: number): number | null =>
    largest(points.flatMap((point) => (point[key] === undefined ? [] : [point[key] * scale])))
  const noise = worst('noise', gain)
  const ownStep = worst('resolution', gain / Math.sqrt(12))
  const gaugeStep = worst('referenceResolution', 1 / Math.sqrt(12))
  const resolution = gaugeStep === null ? ownStep : Math.hypot(ownStep ?? 0, gaugeStep)
  const reference = details.referenceUncertainty === null ? null : details.referenceUncertainty / COVERAGE
  const expanded = reference === null ? null : COVERAGE * Math.hypot(noise ?? 0, resolution ?? 0, reference)
  return { noise, resolution, reference, expanded, coverage: COVERAGE }
}

const against = (value: number, limit: number, unit: string): string =>
  `${value.toFixed(2)} ${unit}, with a limit of ${limit} ${unit}`

function heldOutFault(levels: readonly CalibrationPoint[][], limit: number): string | null {
  const error = heldOutErrorOf(levels)
  if (error === null || error <= limit + ROUNDING) return null
  return `The line was fitted to the points that check it. Left out of the fit, a point misses by ${against(error, limit, 'mmHg')}. Take new points with "Verify only".`
}

/** A bow may peak where no point was taken. The highest and the lowest errors of the levels each make one. */
function bowFault(levels: readonly CheckedPoint[][], range: PressureRange, limit: number): string | null {
  if (levels.length < 3) return null
  const [upper, lower] = [Math.max, Math.min].map((pick) => {
    const edge = levels.map((level) => ({
      reference: meanOf(level.map(({ reference }) => reference)),
      error: pick(...level.map(({ error }) => error)),
    }))
    return worstOnBow(edge, range)
  })
  const { reference, error } = upper.error > lower.error ? upper : lower
  if (error <= limit + ROUNDING) return null
  return `The trend of the errors implies ${against(error, limit, 'mmHg')}, near ${Math.round(reference)} mmHg. Take a point there.`
}

/** A sensor that gave out at a pressure must not pass on the others. A later point at that pressure makes up for it. */
function missedFault({ missed = [], points }: Verifiable): string | null {
  const open = missed.filter((miss) =>
    points.every(
      ({ reference, direction }) =>
        Math.abs(reference - miss.reference) > STEP_TOLERANCE || direction !== (miss.direction ?? direction),
    ),
  )
  if (open.length === 0) return null
  const alike = open.filter(({ reason }) => reason === open[0].reason)
  const pressures = new Set(alike.map(({ reference }) => Math.round(reference) + 0))
  return `The sensor has no reading at ${[...pressures].slice(0, 5).join(', ')} mmHg: ${open[0].reason}.`
}

/** The one verdict on a calibration. It is never stored, so older records are judged by the present rules. */
export function verify(calibration: Verifiable): Verification {
  const { limit, previous, leak, procedure } = calibration
  const within = (error: number | null): boolean | null =>
    error === null || limit === null ? null : Math.abs(error) <= limit + ROUNDING
  const points = calibration.points.map((point) => {
    const error = errorOn(calibration, point)
    const asFoundError = previous && errorOn(previous, point)
    return { ...point, indicated: valueOn(calibration, point.raw), error, asFoundError, pass: within(error) }
  })
  const levels = groupByReference(points)
  const range = rangeOf(calibration)
  const references = points.map(({ reference }) => reference)
  const gaugeStep = largest(points.map(({ referenceResolution = 0 }) => referenceResolution)) ?? 0
  const isTooCoarse = limit !== null && gaugeStep > limit
  const unproven =
    limit === null
      ? 'No limit was stated.'
      : isTooCoarse
        ? `The gauge reads in steps of ${against(gaugeStep, limit, 'mmHg')}.`
        : (missedFault(calibration) ??
          (procedure && procedureFault(procedure, points)) ??
          coverageFault(references, range, limit) ??
          heldOutFault(levels, limit) ??
          bowFault(levels, range, limit))
  // Such a gauge's rounding alone can put a point outside the limit.
  const excused = isTooCoarse ? gaugeStep : 0
  const hysteresis = hysteresisOf(levels)
  const maxError = largest(points.map(({ error }) => error))
  const asFoundMaxError = largest(points.flatMap(({ asFoundError }) => asFoundError ?? []))
  const tests: Test[] = []
  if (limit !== null && maxError !== null && (unproven === null || !within(Math.max(0, maxError - excused)))) {
    const reason = `From ${describeRange(testedRange(points))} it reaches ${against(maxError, limit, 'mmHg')}.`
    tests.push({ name: 'Static error', pass: within(maxError), reason })
  } else tests.push({ name: 'Static error', pass: null, reason: unproven ?? '' })
  if (limit !== null && hysteresis !== null && !isTooCoarse)
    tests.push({ name: 'Hysteresis', pass: within(hysteresis), reason: `${against(hysteresis, limit, 'mmHg')}.` })
  if (leak)
    tests.push({ name: 'Leak test', pass: leakPasses(leak), reason: `${against(leak.rate, leak.limit, 'mmHg/min')}.` })
  else if (procedure?.leak)
    tests.push({ name: 'Leak test', pass: null, reason: 'The procedure has one, and it was not done.' })
  return {
    points,
    maxError,
    asFoundMaxError,
    pass: tests.some(({ pass }) => pass === false) ? false : tests.every(({ pass }) => pass) || null,
    tests,
    range,
    // One pressure can show that the old line was off, but not that it was right.
    asFoundPass: levels.length > 1 || within(asFoundMaxError) === false ? within(asFoundMaxError) : null,
    nonLinearity: nonLinearityOf(levels),
    hysteresis,
    uncertainty: uncertaintyOf(calibration),
  }
}

/** Why the verdict is "not verified". */
export const doubtOf = ({ tests }: Verification): string => tests.find(({ pass }) => pass === null)?.reason ?? ''

export const verdictOf = (pass: boolean | null): string => (pass === null ? 'Not verified' : pass ? 'Pass' : 'Fail')

/** The line through the points marked as fitted or, by least squares, through all. */
export function fitPoints(points: readonly CalibrationPoint[], fit: Fit): Line & { points: CalibrationPoint[] } {
  const marked = points.map((point) => (fit === 'least-squares' ? { ...point, fitted: true } : point))
  return { ...fitLine(marked.filter(({ fitted }) => fitted)), points: marked }
}

export const REVERSED =
  'The reading falls as the pressure rises: the sensor is reversed. The negative gain corrects it.'

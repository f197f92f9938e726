import { meanOf } from '../../../util/averages'
import type { PressureRange } from './coverage'

export interface ErrorAt {
  readonly reference: number
  readonly error: number
}

type Curve = (pressure: number) => number

const STEPS = 60

/** By least squares: each of three orthogonal polynomials is fitted alone. */
function fitParabola(levels: readonly ErrorAt[]): Curve {
  const errors = levels.map(({ error }) => error)
  const at = (curve: Curve): number[] => levels.map(({ reference }) => curve(reference))
  const dot = (one: number[], other: number[]): number => meanOf(one.map((value, index) => value * other[index]))
  const basis: Curve[] = []
  const project = (values: number[]): Curve => {
    const terms = basis.map((curve) => ({ curve, weight: dot(values, at(curve)) / dot(at(curve), at(curve)) }))
    return (pressure) => terms.reduce((sum, { curve, weight }) => sum + weight * curve(pressure), 0)
  }
  for (const power of [0, 1, 2]) {
    const explained = project(at((pressure) => pressure ** power))
    basis.push((pressure) => pressure ** power - explained(pressure))
  }
  return project(errors)
}

/**
 * The largest error in the range, on a curve that goes through every level and bends as the levels do on the whole.
 * It takes three levels or more, lowest first.
 */
export function worstOnBow(levels: readonly ErrorAt[], [low, high]: PressureRange): ErrorAt {
  const parabola = fitParabola(levels)
  const restAt = ({ reference, error }: ErrorAt): number => error - parabola(reference)
  return Array.from({ length: STEPS + 1 }, (_, step) => {
    const reference = low + ((high - low) * step) / STEPS
    const below = levels.findLast((level) => level.reference <= reference) ?? levels[0]
    const above = levels.find((level) => level.reference >= reference) ?? below
    const share = above === below ? 0 : (reference - below.reference) / (above.reference - below.reference)
    return { reference, error: Math.abs(parabola(reference) + (1 - share) * restAt(below) + share * restAt(above)) }
  }).reduce((one, other) => (other.error > one.error ? other : one))
}

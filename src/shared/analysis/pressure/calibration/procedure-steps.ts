import type { CalibrationPoint } from '../../../model/calibration'
import { type Procedure, STEP_TOLERANCE } from '../../../model/procedure'

type Taken = Pick<CalibrationPoint, 'reference' | 'direction'>

export interface Step {
  readonly pressure: number
  /** Null at an end of the range, which is reached from one side only. */
  readonly direction: 'up' | 'down' | null
  /** The index of the point that fulfils it. */
  readonly point: number | null
}

/** The steps in their order. A point fulfils one step at most: the nearest that is still open. */
export function stepsOf(
  { pressures, directions }: Pick<Procedure, 'pressures' | 'directions'>,
  points: readonly Taken[],
): Step[] {
  const going = (direction: 'up' | 'down') =>
    pressures.map((pressure, at) => ({
      pressure,
      direction: at === 0 || at === pressures.length - 1 ? null : direction,
      point: null as number | null,
    }))
  const [up, down] = [going('up'), going('down').reverse()]
  const steps = { up, down, both: [...up, ...down.slice(1)] }[directions]
  points.forEach(({ reference, direction }, at) => {
    const distance = ({ pressure }: Step): number => Math.abs(pressure - reference)
    const nearest = Math.min(STEP_TOLERANCE, ...steps.map(distance))
    const step = steps.find(
      (one) => one.point === null && distance(one) <= nearest && (one.direction ?? direction) === direction,
    )
    if (step) step.point = at
  })
  return steps
}

export const describeStep = ({ pressure, direction }: Step): string =>
  `${Number(pressure.toFixed(1))} mmHg${direction === null ? '' : direction === 'up' ? ' going up' : ' coming down'}`

/** Which steps the points leave open. Null if none. */
export function procedureFault(procedure: Procedure, points: readonly Taken[]): string | null {
  const open = stepsOf(procedure, points).filter(({ point }) => point === null)
  if (open.length === 0) return null
  const more = open.length > 3 ? `, and ${open.length - 3} more` : ''
  return `The procedure “${procedure.name}” has no point at ${open.slice(0, 3).map(describeStep).join(', ')}${more}.`
}

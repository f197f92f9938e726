import { HIGHEST_PRESSURE, LOWEST_PRESSURE, MMHG_PER, type PressureUnit } from '@shared/model/pressure'

// In mmHg: where the references of a cuff's calibration start and end.
const USUAL_TOP = [120, 350] as const
const USUAL_START = [-5, 60] as const
const LEAST_TOP = 20
/** References are usually round values. */
const ROUND_STEP: Readonly<Record<PressureUnit, number>> = { mmHg: 5, kPa: 1 }

const isWithin = (value: number, [low, high]: readonly [number, number]): boolean => value >= low && value <= high

/** How plausible these values are as reference pressures in this unit, from 0 to 7. */
export function plausibility(values: readonly number[], unit: PressureUnit): number {
  const [start, top] = [Math.min(...values), Math.max(...values)].map((value) => value * MMHG_PER[unit])
  if (start < LOWEST_PRESSURE || !isWithin(top, [LEAST_TOP, HIGHEST_PRESSURE])) return 0
  const isRound = values.every((value) => value % ROUND_STEP[unit] === 0)
  return (
    1 +
    2 * Number(isWithin(top, USUAL_TOP)) +
    Number(isWithin(start, USUAL_START)) +
    Number(start === 0) +
    2 * Number(isRound)
  )
}

/** For references with no unit: kPa if only that unit puts the highest in a cuff's range. */
export const likelyUnit = (values: readonly number[]): PressureUnit =>
  isWithin(Math.max(...values) * MMHG_PER.kPa, USUAL_TOP) ? 'kPa' : 'mmHg'

/** Whether references with no unit leave no doubt that they are mmHg. */
export const arePlainlyMmHg = (values: readonly number[]): boolean => Math.max(...values) > 100

export const PRESSURE_UNITS = ['mmHg', 'kPa'] as const
export type PressureUnit = (typeof PRESSURE_UNITS)[number]

export const MMHG_PER: Readonly<Record<PressureUnit, number>> = { mmHg: 1, kPa: 7.50062 }

/** The usual limit of a static error, in mmHg. */
export const USUAL_ERROR_LIMIT = 3

/** In mmHg: what a blood-pressure sensor is calibrated over, and the most that any reference could mean. */
export const USUAL_RANGE = [0, 300] as const
export const LOWEST_PRESSURE = -500
export const HIGHEST_PRESSURE = 1000

/** The unit of pressure that a label names, such as `Pressure (kPa)`. */
export function pressureUnitIn(label: string): PressureUnit | null {
  if (/kpa/i.test(label)) return 'kPa'
  return /mm[ _]?hg|hgmm|torr/i.test(label) ? 'mmHg' : null
}

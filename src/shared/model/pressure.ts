export const PRESSURE_UNITS = ['mmHg', 'kPa'] as const
export type PressureUnit = (typeof PRESSURE_UNITS)[number]

export const MMHG_PER: Readonly<Record<PressureUnit, number>> = { mmHg: 1, kPa: 7.50062 }

/** The usual limit of a static error, in mmHg. */
export const USUAL_ERROR_LIMIT = 3

/** A typed reference that is further than this from the reading may be a slip, so Enter does not confirm it. */
export const FAR_OFF_MMHG = 15

/** In mmHg: what a blood-pressure sensor is calibrated over, and the most that any reference could mean. */
export const USUAL_RANGE = [0, 300] as const
export const LOWEST_PRESSURE = -500
export const HIGHEST_PRESSURE = 1000

/** The unit of pressure that a label names, such as `Pressure (kPa)`. */
export function pressureUnitIn(label: string): PressureUnit | null {
  if (/kpa/i.test(label)) return 'kPa'
  return /mm[ _]?hg|hgmm|torr/i.test(label) ? 'mmHg' : null
}

/** mmHg per unit that a reference gauge may read in. Water columns are the conventional ones, at 4 °C. */
export const GAUGE_UNITS = {
  ...MMHG_PER,
  Pa: 0.00750062,
  hPa: 0.750062,
  mbar: 0.750062,
  bar: 750.062,
  psi: 51.7149,
  cmH2O: 0.735559,
  mmH2O: 0.0735559,
  inH2O: 1.86832,
  inHg: 25.4,
  Torr: 1,
} as const
export type GaugeUnit = keyof typeof GAUGE_UNITS
export const GAUGE_UNIT_NAMES = Object.keys(GAUGE_UNITS) as GaugeUnit[]

const spelled = (text: string): string =>
  text
    .toLowerCase()
    .replaceAll('₂', '2')
    .replace(/(mm|cm|in)[ _]?(hg|h2o)/g, '$1$2')
    .replaceAll('psig', 'psi')

/** The unit of pressure of a channel: its own or, if it has none, a word of its name. A rate such as kPa/s is none. */
export function gaugeUnitOf({ name, unit }: { name: string; unit: string }): GaugeUnit | null {
  const words = unit === '' ? spelled(name).split(/[^a-z\d/]+/) : [spelled(unit).trim()]
  return GAUGE_UNIT_NAMES.find((known) => words.includes(known.toLowerCase())) ?? null
}

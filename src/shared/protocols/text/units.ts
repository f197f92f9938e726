const anyOf = (...patterns: string[]): RegExp => new RegExp(`^(?:${patterns.join('|')})$`, 'i')

// Units in both printed lines and table cells.
const COMMON_UNITS =
  '[munkµμ]?(?:V|A|s|g|m|Pa|Hz|Ω|ohms?)|°[CF]|deg[CF]?|%(?:RH)?|bpm|mmHg|cmH2O|hPa|psi|m?bar|dBm?|lu?x|cm|rpm|counts?'
const RARER_UNITS = '°|volts?|m?sec|seconds?|dps|mL|ppm|LSB|ADU'
// The rest are kept apart, since a unit decides a channel's name: `min` is a label in a line, and `C` one in a heading.
const COMMON = anyOf(COMMON_UNITS, '[°*]?[CFK]|mg/dL')
const RARER = anyOf(
  RARER_UNITS,
  'º[CF]?|[℃℉]|celsius|fahrenheit|degrees?|m?secs|[mk]?Wh?|[muµμ]T|mAh|brpm|L|ppb|SPS|atm|torr',
  String.raw`m/s(?:\^?2|²)?|(?:rad|deg|°)/s|km/h|(?:beats|breaths|m?L)?/min|mmol/L`,
)
const CELL_UNITS = String.raw`${COMMON_UNITS}|${RARER_UNITS}|[munkµμ]volts?|(?:milli|micro)(?:sec|seconds?|volts?)|usec|min|a\.?u\.?|NU|rad|amps?|amperes?|no[_ ]units?`
const IN_CELL = anyOf(
  CELL_UNITS,
  String.raw`(?:${CELL_UNITS}|L|1|beats|breaths)?/\(?(?:s|sec|min|h|dL|L)(?:\^?2|²)?\)?`,
)
const SYMBOLS: readonly (readonly [RegExp, string])[] = [
  [/^volts?$/i, 'V'],
  [/^(?:milli|m)volts?$/i, 'mV'],
  [/^(?:micro|[uµμ])volts?$/i, 'µV'],
  [/^amp(?:ere)?s?$/i, 'A'],
  [/^(?:no[_ ]units?|value|\*)$/i, ''],
]
// After an underscore, a single letter is more often an axis or a colour than a unit.
const NAME_ENDING = /_(?:([muµ]V|mA|mmHg|cmH2O|[hk]?Pa|psi|mbar|bpm|rpm|Hz|ms|us|dBm|deg[CF])|(?<=temp\w*_)([CF]))$/i
const SPELLINGS = 'mV uV µV mA mmHg cmH2O Pa hPa kPa psi mbar bpm rpm Hz ms us dBm degC degF C F'.split(' ')
const BRACKETED = /^(.*\S) ?(?:\[([^[\]]{1,16})\]|\(([^()]{1,16})\))$/
const PREFIXED = /^([pnuµμmchkKM]?)([VvAW]|Wh|Ah|[sgmTLFH]|Pa|Hz|Ω|[Oo]hm|bar)(?:(?<=hm)s)?$/
// prettier-ignore
const POWERS: Readonly<Record<string, number>> = {
  p: -12, n: -9, u: -6, µ: -6, μ: -6, m: -3, c: -2, '': 0, h: 2, k: 3, K: 3, M: 6,
}
// In capitals, MV is more likely millivolts.
const MAY_BE_MEGA = /^(?:Pa|Hz|Ω|ohm)$/i

export const isCommonUnit = (word: string): boolean => COMMON.test(word)
export const isUnit = (word: string): boolean => COMMON.test(word) || RARER.test(word)
export const isCellUnit = (text: string): boolean => IN_CELL.test(text)

/** A unit's symbol, where the file spells it out. */
export const unitSymbol = (text: string): string => SYMBOLS.find(([pattern]) => pattern.test(text))?.[1] ?? text

function prefixOf(unit: string): { power: number; base: string } | null {
  const [, prefix, base] = PREFIXED.exec(unit) ?? []
  if (!base || (prefix === 'M' && !MAY_BE_MEGA.test(base))) return null
  return { power: POWERS[prefix], base: base.toLowerCase() }
}

/** The power of ten that turns a value in one unit into the other, as 3 does V into mV; 0 if none does. */
export function powerBetween(from: string, to: string): number {
  if (from === to) return 0
  const [one, other] = [prefixOf(from), prefixOf(to)]
  return one && one.base === other?.base ? one.power - other.power : 0
}

/** Moves the decimal point, since a product would turn 1.001 V into 1000.9999999999999 mV. */
export function shifted(value: number, power: number): number {
  if (power === 0 || Number.isNaN(value)) return value
  const [digits, exponent] = value.toExponential().split('e')
  return Number(`${digits}e${Number(exponent) + power}`)
}

/** A value in another unit, as when a meter changes its range. NaN unless the two differ by a prefix at most. */
export function converted(value: number, from: string, to: string): number {
  // Only the case of the prefix matters: mV is not MV.
  const spelling = (unit: string): string =>
    unitSymbol(unit)
      .replace(/^[uμ](?=.)/, 'µ')
      .replace(/(?<=.).*|^.$/, (rest) => rest.toLowerCase())
  if (spelling(from) === spelling(to)) return value
  const power = powerBetween(unitSymbol(from), unitSymbol(to))
  return power === 0 ? NaN : shifted(value, power)
}

/** Whether values in these two cannot share a channel, as °C and °F cannot. */
export function unitsDiffer(one: string, other: string): boolean {
  const plain = (unit: string): string => unit.toLowerCase().replace(/^(?:[°º*]|deg)(?=.)/, '')
  return one !== other && isUnit(one) && isUnit(other) && plain(one) !== plain(other) && powerBetween(one, other) === 0
}

/** `Pressure (mmHg)` is a name and a unit. `pressure_mmHg` gives its unit too, and stays whole. */
export function splitUnit(label: string): { name: string; unit: string } {
  const [, name = label, square, round] = BRACKETED.exec(label) ?? []
  const unit = (square ?? round ?? '').trim()
  if (isUnit(unit)) return { name, unit }
  const ending = NAME_ENDING.exec(label)
  const spelled = (ending?.[1] ?? ending?.[2])?.toLowerCase()
  return { name: label, unit: SPELLINGS.find((known) => known.toLowerCase() === spelled) ?? '' }
}

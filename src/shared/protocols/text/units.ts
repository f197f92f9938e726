// Any of these is a unit wherever it follows a number.
const COMMON =
  /^(?:[munkµμ]?(?:V|A|s|g|m|Pa|Hz|Ω|ohms?)|[°*]?[CFK]|deg[CF]?|%(?:RH)?|bpm|mmHg|cmH2O|hPa|psi|m?bar|dBm?|lu?x|cm|rpm|counts?|mg\/dL)$/i
const RARER =
  /^(?:[º°][CF]?|[℃℉]|celsius|fahrenheit|degrees?|volts?|m?secs?|seconds?|[mk]?Wh?|[muµμ]T|mAh|m\/s(?:\^?2|²)?|(?:rad|deg|°)\/s|dps|km\/h|(?:beats|breaths|m?L)?\/min|brpm|m?L|[muµμ]S|mmol\/L|pp[mb]|LSB|ADU|SPS|atm|torr)$/i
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

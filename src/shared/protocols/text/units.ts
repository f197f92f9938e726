// Any of these is a unit wherever it follows a number.
const COMMON =
  /^(?:[munkµμ]?(?:V|A|s|g|m|Pa|Hz|Ω|ohms?)|[°*]?[CFK]|deg[CF]?|%(?:RH)?|bpm|mmHg|cmH2O|hPa|psi|m?bar|dBm?|lu?x|cm|rpm|counts?|mg\/dL)$/i
const RARER =
  /^(?:[º°][CF]?|[℃℉]|celsius|fahrenheit|degrees?|volts?|m?secs?|seconds?|[mk]?Wh?|[muµμ]T|mAh|m\/s(?:\^?2|²)?|(?:rad|deg|°)\/s|dps|km\/h|(?:beats|breaths|m?L)?\/min|brpm|m?L|[muµμ]S|mmol\/L|pp[mb]|LSB|ADU|SPS|atm|torr)$/i
// After an underscore, a single letter is more often an axis or a colour than a unit.
const NAME_ENDING = /_(?:([muµ]V|mA|mmHg|cmH2O|[hk]?Pa|psi|mbar|bpm|rpm|Hz|ms|us|dBm|deg[CF])|(?<=temp\w*_)([CF]))$/i
const SPELLINGS = 'mV uV µV mA mmHg cmH2O Pa hPa kPa psi mbar bpm rpm Hz ms us dBm degC degF C F'.split(' ')
const BRACKETED = /^(.*\S) ?(?:\[([^[\]]{1,16})\]|\(([^()]{1,16})\))$/

export const isCommonUnit = (word: string): boolean => COMMON.test(word)
export const isUnit = (word: string): boolean => COMMON.test(word) || RARER.test(word)

/** Whether values in these two cannot share a channel, as °C and °F cannot. */
export function unitsDiffer(one: string, other: string): boolean {
  const plain = (unit: string): string => unit.toLowerCase().replace(/^(?:[°º*]|deg)(?=.)/, '')
  return one !== other && isUnit(one) && isUnit(other) && plain(one) !== plain(other)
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

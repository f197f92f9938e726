import { powerBetween, shifted } from '@shared/protocols/text/units'

const PREFIXED = String.raw`[munkµμ]?(?:V|volts?|A|S|g|m|Pa|Hz|Ω|ohms?)`
const OTHER = String.raw`(?:milli|micro)?(?:sec|seconds?|volts?)|[mu]sec|min|°[CF]?|deg[CF]?|%|bpm|rpm|dps|mmHg|cmH2O|hPa|psi|m?bar|dBm?|lu?x|counts?|LSB|ADU|a\.?u\.?|NU|cm|ml|ppm|rad|%RH|amps?|amperes?|no[_ ]units?`
const PER = String.raw`(?:${PREFIXED}|${OTHER}|L|1|beats|breaths)?/\(?(?:s|sec|min|h|dL|L)(?:\^?2|²)?\)?`
const UNITS = new RegExp(`^(?:${PREFIXED}|${OTHER}|${PER})$`, 'i')
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^volts?$/i, 'V'],
  [/^(?:milli|m)volts?$/i, 'mV'],
  [/^(?:micro|[uµμ])volts?$/i, 'µV'],
  [/^amp(?:ere)?s?$/i, 'A'],
  [/^(?:no[_ ]units?|value|\*)$/i, ''],
]

export const isUnit = (text: string): boolean => UNITS.test(text)

/** A unit's symbol, where the file spells it out. */
export const unitSymbol = (text: string): string => SPELLINGS.find(([pattern]) => pattern.test(text))?.[1] ?? text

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

const PREFIXES: Readonly<Record<string, number>> = { p: -12, n: -9, u: -6, µ: -6, μ: -6, m: -3, '': 0, k: 3, M: 6 }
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

function prefixed(unit: string): { power: number; base: string } | null {
  const match = /^([pnuµμmkM]?)(V|A|s|g|m|Pa|Hz|Ω|[oO]hms?)$/.exec(unitSymbol(unit))
  return match && { power: PREFIXES[match[1]], base: match[2] }
}

/** A value in another unit, as when a meter changes its range. NaN unless the two differ by a prefix at most. */
export function converted(value: number, from: string, to: string): number {
  // Only in front does a letter's case matter: mV is not MV.
  const spelling = (unit: string): string => unitSymbol(unit).replace(/(?<=.).*|^.$/, (rest) => rest.toLowerCase())
  if (spelling(from) === spelling(to)) return value
  const [one, other] = [prefixed(from), prefixed(to)]
  return one && other && one.base === other.base
    ? Number((value * 10 ** (one.power - other.power)).toPrecision(15))
    : NaN
}

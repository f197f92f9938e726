export type Special = 'NaN' | 'NRes' | '+Inf' | '-Inf' | 'reserved'

export const SPECIAL_WORDS: Readonly<Record<Special, string>> = {
  NaN: 'not a number',
  NRes: 'not at this resolution',
  '+Inf': 'plus infinity',
  '-Inf': 'minus infinity',
  reserved: 'a reserved code',
}

/** The five codes around the mantissa's sign bit, with exponent 0. */
const SPECIALS: readonly Special[] = ['+Inf', 'NaN', 'NRes', 'reserved', '-Inf']

const signed = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits)

/** An IEEE 11073 SFLOAT (2 bytes) or FLOAT (4 bytes), from its bytes as an unsigned integer. */
export function medicalFloat(code: number, size: number): { value: number; decimals: number } | Special {
  const mantissaBits = 6 * size
  const fromFirstSpecial = code - (2 ** (mantissaBits - 1) - 2)
  if (fromFirstSpecial >= 0 && fromFirstSpecial < SPECIALS.length) return SPECIALS[fromFirstSpecial]
  const exponent = signed(code >>> mantissaBits, 2 * size)
  // Parsing gives the nearest number to the decimal, which multiplying by a power of ten does not.
  return { value: Number(`${signed(code, mantissaBits)}e${exponent}`), decimals: Math.max(0, -exponent) }
}

// For the fast paths. Up to here the digits and the power of ten are exact, so one division rounds as Number() does.
export const EXACT_DIGITS = 15
export const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`))

/** What programs print for a value that is not finite. */
export const NOT_FINITE = 'nan|inf(?:inity)?|ovf'
export const EXPONENT = String.raw`e[-+]?\d+`

/** A number in a printed line. A table's cell has no hex or binary, but may have a decimal comma and grouped digits. */
export const NUMBER = String.raw`0x[\da-f]{1,13}\b|(?=[\da-f]{4}|\d+[a-f])\d[\da-f]{1,8}h\b|0b[01]{3,32}\b|[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:${EXPONENT})?|(?:${NOT_FINITE})\b)|!`

export function toValue(text: string): number {
  const value = Number(/h$/i.test(text) ? `0x${text.slice(0, -1)}` : text)
  return text !== '' && Number.isFinite(value) ? value : NaN
}

/** More than the longest text of any number. */
export const MAX_NUMBER_BYTES = 32

const [MINUS, POINT, ZERO] = [45, 46, 48]
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))
const SPLITTER = 2 ** 27 + 1
const upperHalf = (value: number): number => SPLITTER * value - (SPLITTER * value - value)
const POWERS_UPPER = POWERS.map(upperHalf)
const PAIRS = Uint8Array.from({ length: 200 }, (_, at) => ZERO + (at % 2 ? (at >> 1) % 10 : Math.floor(at / 20)))
const bits = new DataView(new ArrayBuffer(8))
const HALF_STEPS = Float64Array.from({ length: 2048 }, (_, exponent) => 2 ** (exponent - 1076))
// The sums below are exact to 1e-7 of the 17th digit. A closer call is left to the engine.
const TOO_CLOSE = 1e-5

function writeText(bytes: Uint8Array, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) bytes[at++] = text.charCodeAt(index)
  return at
}

/** The last `count` digits of a whole number below 2^31, with leading zeros. */
function writeDigits(bytes: Uint8Array, at: number, whole: number, count: number): number {
  let end = at + count
  for (let rest = whole | 0; ; end -= 2) {
    if (end - at < 2) {
      if (end > at) bytes[at] = ZERO + (rest % 10)
      return at + count
    }
    const next = (rest / 100) | 0
    const pair = 2 * (rest - 100 * next)
    bytes[end - 2] = PAIRS[pair]
    bytes[end - 1] = PAIRS[pair + 1]
    rest = next
  }
}

function writeWhole(bytes: Uint8Array, at: number, whole: number): number {
  let count = 1
  while (whole >= POWERS[count]) count++
  return writeDigits(bytes, at, whole, count)
}

/** `whole` and `fraction` / 10^`decimals`, with no zeros at the end. */
function writeDecimal(bytes: Uint8Array, at: number, whole: number, fraction: number, decimals: number): number {
  at = writeWhole(bytes, at, whole)
  if (fraction === 0) return at
  bytes[at] = POINT
  at = writeDigits(bytes, at + 1, fraction, decimals)
  while (bytes[at - 1] === ZERO) at--
  return at
}

/**
 * The fewest digits that read back as `size`, which lies in [1e-6, 1e15); -1 where that is too close to call. It is
 * scaled to 17 digits without error, as the sum of two numbers (Dekker's product), and then rounded to 15, 16 or 17.
 */
function writeShortest(bytes: Uint8Array, at: number, size: number): number {
  bits.setFloat64(0, size)
  const top = bits.getInt32(0)
  // Below a power of two the numbers lie closer than above it.
  if ((top & 0xfffff) === 0 && bits.getInt32(4) === 0) return -1
  let scale = Math.min(22, 16 - ((((top >> 20) - 1023) * 1233) >> 12))
  if (size * POWERS[scale] >= 1e17) scale--
  const product = size * POWERS[scale]
  if (!(product > 1.00000001e16 && product < 9.9999999e16)) return -1
  const [upper, powerUpper] = [upperHalf(size), POWERS_UPPER[scale]]
  const [lower, powerLower] = [size - upper, POWERS[scale] - powerUpper]
  const error = upper * powerUpper - product + upper * powerLower + lower * powerUpper + lower * powerLower
  let high = Math.floor(product * 1e-8)
  const exact = product - high * 1e8 + error
  const reach = HALF_STEPS[top >> 20] * POWERS[scale]
  let low = Math.floor(exact * 0.01 + 0.5) * 100
  if (Math.abs(low - exact) > reach + TOO_CLOSE) {
    low = Math.floor(exact * 0.1 + 0.5) * 10
    if (Math.abs(low - exact) > reach + TOO_CLOSE) low = Math.floor(exact + 0.5)
  }
  const miss = Math.abs(low - exact)
  if (miss > reach - TOO_CLOSE || Math.abs(miss - 5) < TOO_CLOSE || Math.abs(miss - 0.5) < TOO_CLOSE) return -1
  const carry = low < 0 ? -1 : low >= 1e8 ? 1 : 0
  high += carry
  low -= carry * 1e8

  const wholeDigits = 17 - scale
  let start = at + 1
  if (wholeDigits <= 0) {
    bytes[at] = ZERO
    bytes[start++] = POINT
    for (let zeros = wholeDigits; zeros < 0; zeros++) bytes[start++] = ZERO
  }
  let end = writeDigits(bytes, writeDigits(bytes, start, high, 9), low, 8)
  if (wholeDigits > 0) {
    for (let index = at; index < at + wholeDigits; index++) bytes[index] = bytes[index + 1]
    bytes[at + wholeDigits] = POINT
  }
  while (bytes[end - 1] === ZERO) end--
  return bytes[end - 1] === POINT ? end - 1 : end
}

/** Writes a finite number exactly as `String` does, with no string in between, and gives where it ends. */
export function writeNumber(bytes: Uint8Array, at: number, value: number): number {
  const size = Math.abs(value)
  if (value < 0) bytes[at++] = MINUS
  if (size < 1e9) {
    const whole = size | 0
    if (whole === size) return writeWhole(bytes, at, whole)
    // A text of 15 digits or fewer that reads back is the only one, and so the shortest.
    const millionths = Math.floor(size * 1e6 + 0.5)
    if (millionths / 1e6 === size) return writeDecimal(bytes, at, whole, millionths - whole * 1e6, 6)
  }
  const end = size >= 1e-6 && size < 1e15 ? writeShortest(bytes, at, size) : -1
  return end < 0 ? writeText(bytes, at, String(size)) : end
}

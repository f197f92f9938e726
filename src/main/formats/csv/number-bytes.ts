// Numbers are written exactly as `String` writes them, but straight into bytes: four digits at a time from tables,
// and with few branches, since samples are too random for the processor to foresee them.

/** Room for the longest text of any number, and its separator. */
export const MAX_CELL_BYTES = 32

const [LINE_FEED, COMMA, MINUS, POINT, ZERO] = [10, 44, 45, 46, 48]
const GROUP = 10_000
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))
const SPLITTER = 2 ** 27 + 1
const upperHalf = (value: number): number => SPLITTER * value - (SPLITTER * value - value)
const POWERS_UPPER = POWERS.map(upperHalf)
/** By a number's exponent field: half the distance to its neighbours. */
const HALF_STEPS = new Float64Array(2048).map((_, exponent) => 2 ** (exponent - 1076))
// The sums in `writeShortest` are exact to 1e-7 of the 17th digit. Cases closer than that are left to `String`.
const TOO_CLOSE = 1e-5
const bits = new DataView(new ArrayBuffer(8))

/** For each group of four digits: their bytes, and how many are left without the zeros in front, or behind. */
const DIGITS = new Int32Array(GROUP)
const WHOLE_LENGTHS = new Uint8Array(GROUP)
const FRACTION_LENGTHS = new Uint8Array(GROUP)

/** Built on first use, so that it adds nothing to the start-up time of other commands. */
function fillTables(): void {
  for (let group = 0; group < GROUP; group++) {
    const text = String(group).padStart(4, '0')
    for (let place = 0; place < 4; place++) DIGITS[group] |= text.charCodeAt(place) << (8 * place)
    WHOLE_LENGTHS[group] = String(group).length
    FRACTION_LENGTHS[group] =
      group === 0 ? 0 : group % 1000 === 0 ? 1 : group % 100 === 0 ? 2 : group % 10 === 0 ? 3 : 4
  }
}

function writeGroup(bytes: DataView, at: number, group: number): number {
  const length = WHOLE_LENGTHS[group]
  bytes.setInt32(at, DIGITS[group] >> (32 - 8 * length), true)
  return at + length
}

/** Below 1e8. */
function writeWhole(bytes: DataView, at: number, whole: number): number {
  if (whole < GROUP) return writeGroup(bytes, at, whole)
  const upper = (whole / GROUP) | 0
  at = writeGroup(bytes, at, upper)
  bytes.setInt32(at, DIGITS[whole - upper * GROUP], true)
  return at + 4
}

function writeEight(bytes: DataView, at: number, digits: number): void {
  const upper = (digits / GROUP) | 0
  bytes.setInt32(at, DIGITS[upper], true)
  bytes.setInt32(at + 4, DIGITS[digits - upper * GROUP], true)
}

function writeNine(bytes: DataView, at: number, digits: number): void {
  const first = (digits / 100_000_000) | 0
  bytes.setUint8(at, ZERO + first)
  writeEight(bytes, at + 1, digits - first * 100_000_000)
}

function withoutLastZeros(bytes: DataView, end: number): number {
  while (bytes.getUint8(end - 1) === ZERO) end--
  return bytes.getUint8(end - 1) === POINT ? end - 1 : end
}

/**
 * The fewest digits that read back as the cell's size, which lies in [1e-6, 1e15); -1 where that is too close to call.
 * It is scaled to 17 digits without error, as the sum of two numbers (Dekker's product), and rounded to 15, 16 or 17.
 */
function writeShortest(bytes: DataView, at: number, cells: Float64Array, index: number): number {
  const size = Math.abs(cells[index])
  bits.setFloat64(0, size, true)
  const top = bits.getInt32(4, true)
  const exponent = top >> 20
  // Below a power of two the numbers lie closer than above it.
  if ((top & 0xfffff) === 0 && bits.getInt32(0, true) === 0) return -1
  // 1233 / 4096 is log10(2).
  let scale = Math.min(22, 16 - (((exponent - 1023) * 1233) >> 12))
  scale -= +(size * POWERS[scale] >= 1e17)
  const power = POWERS[scale]
  const product = size * power
  if (!(product > 1.00000001e16 && product < 9.9999999e16)) return -1
  const upper = upperHalf(size)
  const lower = size - upper
  const powerUpper = POWERS_UPPER[scale]
  const powerLower = power - powerUpper
  const error = upper * powerUpper - product + upper * powerLower + lower * powerUpper + lower * powerLower
  const high = (product * 1e-8) | 0
  const exact = product - high * 1e8 + error
  if (!(exact >= 0 && exact < 1e8 - 100)) return -1

  const reach = HALF_STEPS[exponent] * power + TOO_CLOSE
  const to17 = (exact + 0.5) | 0
  const to16 = ((exact * 0.1 + 0.5) | 0) * 10
  const to15 = ((exact * 0.01 + 0.5) | 0) * 100
  const fits16 = +(Math.abs(to16 - exact) <= reach)
  const fits15 = +(Math.abs(to15 - exact) <= reach)
  const low = (to17 + Math.imul(fits16, to16 - to17) + Math.imul(fits15, to15 - to16)) | 0
  const miss = Math.abs(low - exact)
  if (miss > reach - 2 * TOO_CLOSE || Math.abs(miss - 5) < TOO_CLOSE || Math.abs(miss - 0.5) < TOO_CLOSE) return -1

  const wholeDigits = 17 - scale
  let start = at + 1
  if (wholeDigits <= 0) {
    bytes.setInt32(at, DIGITS[0], true)
    bytes.setInt32(at + 4, DIGITS[0], true)
    start += 1 - wholeDigits
  }
  writeNine(bytes, start, high)
  writeEight(bytes, start + 9, low)
  for (let place = at; place < at + wholeDigits; place++) bytes.setUint8(place, bytes.getUint8(place + 1))
  bytes.setUint8(at + Math.max(1, wholeDigits), POINT)
  return withoutLastZeros(bytes, start + 17 - fits16 - fits15)
}

/** A text of 15 digits or fewer that reads back is the only such text, and so the shortest. */
function writeSize(bytes: DataView, at: number, cells: Float64Array, index: number): number {
  const size = Math.abs(cells[index])
  const whole = size | 0
  if (whole === size && size < 1e8) return writeWhole(bytes, at, whole)
  if (size >= 1e-6 && size < 1e15) {
    const billionths = Math.floor(size * 1e9 + 0.5)
    if (size < 1e6 && billionths / 1e9 === size) {
      const point = writeWhole(bytes, at, whole)
      bytes.setUint8(point, POINT)
      writeNine(bytes, point + 1, (billionths - whole * 1e9) | 0)
      return withoutLastZeros(bytes, point + 10)
    }
    const end = writeShortest(bytes, at, cells, index)
    if (end >= 0) return end
  }
  const text = String(size)
  for (let place = 0; place < text.length; place++) bytes.setUint8(at + place, text.charCodeAt(place))
  return at + text.length
}

/** Writes `cells` as rows of CSV, `width` to a row, and gives their length. A cell that is not finite stays empty. */
export function writeRows(bytes: DataView, cells: Float64Array, width: number): number {
  if (DIGITS[0] === 0) fillTables()
  let at = 0
  for (let index = 0; index < cells.length;) {
    for (const end = index + width; index < end; index++) {
      const value = cells[index]
      const size = Math.abs(value)
      if (size < Infinity) {
        bytes.setUint8(at, MINUS)
        at += +(value < 0)
        // Most samples and times have four decimals or fewer.
        const scaled = size < 2e5 ? (size * GROUP + 0.5) | 0 : 0
        if (scaled / GROUP === size) {
          const whole = size | 0
          const fraction = (scaled - Math.imul(whole, GROUP)) | 0
          at = writeWhole(bytes, at, whole)
          bytes.setUint8(at, POINT)
          bytes.setInt32(at + 1, DIGITS[fraction], true)
          at += FRACTION_LENGTHS[fraction] + +(fraction > 0)
        } else {
          at = writeSize(bytes, at, cells, index)
        }
      }
      bytes.setUint8(at++, COMMA)
    }
    bytes.setUint8(at - 1, LINE_FEED)
  }
  return at
}

import { MAX_COUNT } from './protocol'

export const MAX_LINE_BYTES = 8

export const isLineEnd = (byte: number): boolean => byte === 10 || byte === 13
const isTerminator = (byte: number): boolean => byte === 0 || isLineEnd(byte)
const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39

/** The count in a field, cut at its first NUL; NaN if the firmware cannot have printed it. */
export function readField(bytes: Uint8Array, start: number, width: number): number {
  let value = 0
  let digits = 0
  while (digits < width && isDigit(bytes[start + digits])) value = value * 10 + bytes[start + digits++] - 0x30
  if (digits === 0 || (digits > 1 && bytes[start] === 0x30) || value > MAX_COUNT) return NaN
  return digits < width && !isTerminator(bytes[start + digits]) ? NaN : value
}

/** As `readField`, for the fixed forms: the fifth byte is never a digit. */
export function readFixedField(bytes: Uint8Array, start: number, width: 4 | 5): number {
  return width === 5 && !isTerminator(bytes[start + 4]) ? NaN : readField(bytes, start, width)
}

/** How well the bytes read as fields from some position on. */
export interface Fit {
  readonly start: number
  readonly width: 4 | 5
  readonly fields: number
  readonly invalid: number
  /** The mean step between values. Fields that are out of line multiply it by ten or more. */
  readonly roughness: number
}

function fitFields(bytes: Uint8Array, start: number, width: 4 | 5, fields: number): Fit {
  const valid = Array.from({ length: fields }, (_, at) => readFixedField(bytes, start + at * width, width)).filter(
    (value) => !Number.isNaN(value),
  )
  const travel = valid.reduce((total, value, at) => total + Math.abs(value - (valid[at - 1] ?? value)), 0)
  return { start, width, fields, invalid: fields - valid.length, roughness: travel / Math.max(1, valid.length - 1) }
}

const CLEARLY_SMOOTHER = 4

/** Where fields begin. The first of `starts` is expected, and stands unless another is clearly better. */
export function bestFit(bytes: Uint8Array, width: 4 | 5, starts: readonly number[]): Fit {
  const fields = Math.floor((bytes.length - Math.max(...starts)) / width)
  if (fields < 1) return fitFields(bytes, starts[0], width, Math.max(0, Math.floor((bytes.length - starts[0]) / width)))
  const [expected, ...others] = starts.map((start) => fitFields(bytes, start, width, fields))
  const [rival] = others.sort((one, other) => one.invalid - other.invalid || one.roughness - other.roughness)
  // Where there are NULs, valid fields are in line already.
  const smoother =
    !bytes.includes(0) &&
    rival.invalid === expected.invalid &&
    fields > 3 &&
    rival.roughness * CLEARLY_SMOOTHER < expected.roughness
  return rival.invalid < expected.invalid || smoother ? rival : expected
}

/** Tells the form from a few samples. Null if the bytes are no samples at all. */
export function detectForm(bytes: Uint8Array): { form: 4 | 5 | 'lines'; start: number; sampleBytes: number } | null {
  const lines = bytes.filter((byte, at) => isLineEnd(byte) && !isLineEnd(bytes[at - 1])).length
  const hasLines = lines >= Math.max(1, Math.floor(bytes.length / MAX_LINE_BYTES))
  const [fit] = [bestFit(bytes, 5, [0, 1, 2, 3, 4]), bestFit(bytes, 4, [0, 1, 2, 3])]
    .filter(({ fields, invalid }) => fields > 0 && invalid <= fields / 4)
    // Line ends can also stand within a padded 5-byte field.
    .filter(({ width, invalid }) => !hasLines || (width === 5 && invalid === 0 && bytes.includes(0)))
    .sort((one, other) => one.invalid - other.invalid || one.start - other.start)
  if (fit) return { form: fit.width, start: fit.start, sampleBytes: fit.width }
  return hasLines ? { form: 'lines', start: 0, sampleBytes: Math.min(6, Math.round(bytes.length / lines)) } : null
}

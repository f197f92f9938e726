export const INTEGER_TYPES = ['u8', 'i8', 'u16', 'i16', 'u24', 'i24', 'u32', 'i32'] as const
export const NUMBER_TYPES = [...INTEGER_TYPES, 'f32', 'f64'] as const
export type NumberType = (typeof NUMBER_TYPES)[number]

/** The most that the fast paths read at once. */
export const WORD_BYTES = 4

export const bytesOf = (type: NumberType): number => Number(type.slice(1)) / 8

/** Some bits of a stored word. */
export interface BitRun {
  /** From the frame's start or, if negative, from its end. */
  offset: number
  readonly bytes: number
  readonly little: boolean
  /** The lowest bit in the word, how many bits, and where they go in the number. */
  readonly from: number
  readonly width: number
  readonly shift: number
}

/** Where a number lies in a frame. */
export interface StoredNumber {
  readonly runs: BitRun[]
  form: 'unsigned' | 'signed' | 'float'
  bits: number
}

export function storedNumber(type: NumberType, offset: number, little: boolean): StoredNumber {
  const bytes = bytesOf(type)
  const form = type[0] === 'f' ? 'float' : type[0] === 'i' ? 'signed' : 'unsigned'
  return { runs: [{ offset, bytes, little, from: 0, width: 8 * bytes, shift: 0 }], form, bits: 8 * bytes }
}

/** An offset's place in the frame [start, end). */
export const placeOf = (offset: number, start: number, end: number): number => (offset < 0 ? end : start) + offset

export const limitsOf = ({ form, bits }: StoredNumber): [low: number, high: number] =>
  form === 'signed' ? [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1] : [0, 2 ** bits - 1]

const floatBytes = new Uint8Array(8)
const floatView = new DataView(floatBytes.buffer)

export function readNumber({ runs, form, bits }: StoredNumber, frame: Uint8Array, start: number, end: number): number {
  const first = runs[0]
  if (bits === 8 && first.width === 8 && first.bytes === 1 && form === 'unsigned')
    return frame[placeOf(first.offset, start, end)]
  let value = 0
  for (let index = 0; index < runs.length; index++) {
    const { offset, bytes, little, from, width, shift } = runs[index]
    const at = placeOf(offset, start, end)
    if (form === 'float') {
      for (let byte = 0; byte < bytes; byte++) floatBytes[byte] = frame[at + byte]
      return bytes === 4 ? floatView.getFloat32(0, little) : floatView.getFloat64(0, little)
    }
    let word = 0
    for (let byte = 0; byte < bytes; byte++) word = (word << 8) | frame[at + (little ? bytes - 1 - byte : byte)]
    value |= ((word << (32 - from - width)) >>> (32 - width)) << shift
  }
  return form === 'signed' ? (value << (32 - bits)) >> (32 - bits) : value >>> 0
}

/** Into bits that are still zero. */
export function writeNumber(
  { runs, form }: StoredNumber,
  value: number,
  frame: Uint8Array,
  start: number,
  end: number,
): void {
  for (const { offset, bytes, little, from, width, shift } of runs) {
    const at = placeOf(offset, start, end)
    if (form === 'float') {
      floatView[bytes === 4 ? 'setFloat32' : 'setFloat64'](0, value, little)
      return frame.set(floatBytes.subarray(0, bytes), at)
    }
    const word = (((value >>> shift) << (32 - width)) >>> (32 - width)) << from
    for (let byte = 0; byte < bytes; byte++) frame[at + (little ? byte : bytes - 1 - byte)] |= word >>> (8 * byte)
  }
}

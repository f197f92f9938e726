import { concatBytes, decodeUtf8, encodeUtf8 } from '../util/bytes'

// A message is a 32-bit length, that much JSON, then the bytes of the typed arrays that it refers to.
const ARRAY_TYPES = { Uint8Array, Int32Array, Uint32Array, Float32Array, Float64Array } as const
type ArrayTypeName = keyof typeof ARRAY_TYPES
const ARRAY_TYPE_NAMES = Object.keys(ARRAY_TYPES) as ArrayTypeName[]

interface Placeholder {
  $number?: string
  $array?: [type: ArrayTypeName, offset: number, length: number]
}

/** JSON that also carries typed arrays, NaN and infinities, as Electron's IPC does. */
export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  const arrays: Uint8Array[] = []
  let offset = 0
  const json = JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
    const original = this[key]
    if (typeof original === 'number' && !Number.isFinite(original)) return { $number: String(original) }
    if (!ArrayBuffer.isView(original)) return value
    const type = ARRAY_TYPE_NAMES.find((name) => original instanceof ARRAY_TYPES[name])
    if (!type) throw new TypeError(`${original.constructor.name} cannot be sent`)
    arrays.push(new Uint8Array(original.buffer, original.byteOffset, original.byteLength))
    offset += original.byteLength
    return { $array: [type, offset - original.byteLength, original.byteLength] }
  })
  const text = encodeUtf8(json)
  return concatBytes([new Uint8Array(Uint32Array.of(text.length).buffer), text, ...arrays])
}

export function decodeMessage(bytes: Uint8Array): unknown {
  const arraysStart = 4 + new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true)
  return JSON.parse(decodeUtf8(bytes.subarray(4, arraysStart)), (_key, value: Placeholder | null) => {
    if (value?.$number !== undefined) return Number(value.$number)
    if (!value?.$array) return value
    const [type, offset, length] = value.$array
    if (!ARRAY_TYPE_NAMES.includes(type)) throw new TypeError('Unknown array type')
    const copy = new Uint8Array(bytes.subarray(arraysStart + offset, arraysStart + offset + length))
    return new ARRAY_TYPES[type](copy.buffer)
  })
}

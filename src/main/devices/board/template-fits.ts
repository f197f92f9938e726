import { BOARD_LIMITS, type BoardDescription, type Field } from '@shared/protocols/board/description'
import { meanStep } from '../recognition'
import { boardTemplates } from './shipped'

const FLOAT_BYTES = 4
const JUSTFLOAT_TAIL = [0x00, 0x00, 0x80, 0x7f]
const SERIALPLOT_SYNC = [0xaa, 0xbb]
const MAX_GUESSED_CHANNELS = 32
// A multiple of the true number of channels is nearly as smooth.
const NEAR_SMOOTHEST = 1.5

function placesOf(bytes: Uint8Array, mark: readonly number[]): number[] {
  const places: number[] = []
  for (let at = bytes.indexOf(mark[0]); at >= 0; at = bytes.indexOf(mark[0], at + 1))
    if (mark.every((byte, offset) => bytes[at + offset] === byte)) places.push(at)
  return places
}

function usualDistance(places: readonly number[]): number {
  const distances = places.slice(1).map((place, at) => place - places[at])
  return distances.sort((one, other) => one - other)[distances.length >> 1] ?? 0
}

const channelsOf = (count: number, type: 'f32' | 'i16' | 'u8'): Field[] =>
  Array.from({ length: count }, (_, at) => ({ name: `ch${at + 1}`, type }))

function filledIn(name: string, fields: Field[], sampleRate?: number): BoardDescription {
  const { title, byteOrder } = boardTemplates.get(name) ?? {}
  const format = { format: 'vitalbench-board', version: 1 } as const
  return {
    ...format,
    ...(title && { title }),
    ...(byteOrder && { byteOrder }),
    ...(sampleRate && { sampleRate }),
    fields,
  }
}

/** The number of channels follows from the distance between tails. */
export function fitJustFloat(bytes: Uint8Array): BoardDescription | undefined {
  const count = usualDistance(placesOf(bytes, JUSTFLOAT_TAIL)) / FLOAT_BYTES - 1
  if (!Number.isInteger(count) || count < 1 || count > BOARD_LIMITS.channels) return undefined
  return filledIn('justfloat', [...channelsOf(count, 'f32'), { const: '00 00 80 7f' }])
}

/** Floats if all are of a likely size, else 16 bits; and the fewest channels that give smooth signals. */
function guessSamples(payloads: readonly Uint8Array[]): { fields: Field[]; repeats: boolean } {
  const { length } = payloads[0]
  const read = (size: number, get: (view: DataView, at: number) => number): number[] =>
    payloads.flatMap(({ buffer, byteOffset }) =>
      Array.from({ length: length / size }, (_, at) => get(new DataView(buffer, byteOffset), at * size)),
    )
  const floats = length % FLOAT_BYTES === 0 ? read(FLOAT_BYTES, (view, at) => view.getFloat32(at, true)) : [NaN]
  const isFloat = floats.every((value) => value === 0 || (Math.abs(value) > 1e-20 && Math.abs(value) < 1e12))
  const [type, values] = isFloat
    ? (['f32', floats] as const)
    : length % 2 === 0
      ? (['i16', read(2, (view, at) => view.getInt16(at, true))] as const)
      : (['u8', read(1, (view, at) => view.getUint8(at))] as const)
  const perFrame = values.length / payloads.length
  const counts = Array.from({ length: MAX_GUESSED_CHANNELS }, (_, at) => at + 1).filter(
    (count) => perFrame % count === 0,
  )
  const steps = counts.map((count) => {
    const channels = Array.from({ length: count }, (_, channel) => values.filter((_, at) => at % count === channel))
    return channels.reduce((total, channel) => total + meanStep(channel), 0) / count
  })
  const count = counts[steps.findIndex((step) => step <= NEAR_SMOOTHEST * Math.min(...steps))]
  return { fields: channelsOf(count, type), repeats: count < perFrame }
}

/** The forms of frame that the bytes may have. One with neither a length nor a sum is any board's, so it is left out. */
export function fitSerialPlot(bytes: Uint8Array): BoardDescription[] {
  const places = placesOf(bytes, SERIALPLOT_SYNC)
  const distance = usualDistance(places)
  const starts = places.filter((place, at) => places[at + 1] === place + distance)
  const forms = [
    [1, 1],
    [2, 1],
    [2, 0],
    [1, 0],
    [0, 1],
  ]
  return forms.flatMap(([lengthBytes, sumBytes]) => {
    const from = SERIALPLOT_SYNC.length + lengthBytes
    const size = distance - from - sumBytes
    if (size < 1 || distance > BOARD_LIMITS.frameBytes) return []
    const stated = (start: number): number => bytes[start + 2] + (lengthBytes === 2 ? 256 * bytes[start + 3] : 0)
    if (lengthBytes > 0 && stated(starts[starts.length >> 1]) !== size) return []
    const { fields, repeats } = guessSamples(starts.map((start) => bytes.subarray(start + from, start + from + size)))
    const sampleBytes = 'type' in fields[0] ? Number(fields[0].type.slice(1)) / 8 : 1
    const repeat = lengthBytes > 0 ? 'rest' : size / sampleBytes / fields.length
    const frame: Field[] = [
      { const: 'aa bb' },
      ...(lengthBytes > 0 ? [{ length: lengthBytes === 1 ? 'u8' : 'u16' } as const] : []),
      ...(repeats ? [{ repeat, fields } as const] : fields),
      ...(sumBytes > 0 ? [{ check: 'sum8', from } as const] : []),
    ]
    return [filledIn('serialplot', frame, repeats ? boardTemplates.get('serialplot')?.sampleRate : undefined)]
  })
}

import { UserError } from '@shared/util/errors'

/** Samples are packed in groups: so many samples in so many bytes. */
export interface SampleFormat {
  readonly groupBytes: number
  readonly groupSamples: number
  /** How many samples an unfinished last group of so many bytes holds. */
  readonly samplesInTail?: readonly number[]
  readonly bits: number
  /** Each code is the step from the signal's previous one. */
  readonly differences?: boolean
  unpack(bytes: DataView, codes: Int32Array): void
}

const signed = (code: number, bits: number): number => (code << (32 - bits)) >> (32 - bits)

function plain(size: number, read: (bytes: DataView, at: number) => number): SampleFormat {
  return {
    groupBytes: size,
    groupSamples: 1,
    bits: 8 * size,
    unpack(bytes, codes) {
      for (let index = 0; index < codes.length; index++) codes[index] = read(bytes, index * size)
    },
  }
}

function unpack212(bytes: DataView, codes: Int32Array): void {
  for (let index = 0, at = 0; index < codes.length; index += 2, at += 3) {
    const shared = bytes.getUint8(at + 1)
    codes[index] = signed(bytes.getUint8(at) | (shared << 8), 12)
    codes[index + 1] = signed(bytes.getUint8(at + 2) | ((shared >> 4) << 8), 12)
  }
}

/** Three 10-bit samples in 32 bits. */
function triples(samplesInTail: number[], split: (word: number) => number[]): SampleFormat {
  return {
    groupBytes: 4,
    groupSamples: 3,
    samplesInTail,
    bits: 10,
    unpack(bytes, codes) {
      for (let group = 0; 3 * group < codes.length; group++) {
        split(bytes.getUint32(4 * group, true)).forEach((code, at) => (codes[3 * group + at] = signed(code, 10)))
      }
    },
  }
}

const FORMATS: Readonly<Record<number, SampleFormat | undefined>> = {
  8: { ...plain(1, (bytes, at) => bytes.getInt8(at)), differences: true },
  16: plain(2, (bytes, at) => bytes.getInt16(at, true)),
  24: plain(3, (bytes, at) => bytes.getUint16(at, true) | (bytes.getInt8(at + 2) << 16)),
  32: plain(4, (bytes, at) => bytes.getInt32(at, true)),
  61: plain(2, (bytes, at) => bytes.getInt16(at)),
  80: plain(1, (bytes, at) => bytes.getUint8(at) - 0x80),
  160: plain(2, (bytes, at) => bytes.getUint16(at, true) - 0x8000),
  212: { groupBytes: 3, groupSamples: 2, samplesInTail: [0, 0, 1], bits: 12, unpack: unpack212 },
  310: triples([0, 0, 1, 1], (word) => [word >>> 1, word >>> 17, ((word >>> 11) & 0x1f) | ((word >>> 27) << 5)]),
  311: triples([0, 0, 1, 2], (word) => [word, word >>> 10, word >>> 20]),
}

export function sampleFormat(code: number): SampleFormat {
  const format = FORMATS[code]
  if (format) return format
  const kind = [508, 516, 524].includes(code) ? ' (FLAC compression)' : ''
  throw new UserError(`WFDB format ${code}${kind} is not supported. These are: ${Object.keys(FORMATS).join(', ')}.`)
}

/** The most negative code stands for a lost sample. */
export const lostCode = (bits: number): number => -(2 ** (bits - 1))

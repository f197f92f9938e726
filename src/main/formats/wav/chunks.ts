import { UserError } from '@shared/util/errors'
import { MAX_CHANNELS } from '../../recording/session'
import type { InputFile } from '../format'
import { readRange } from '../input-file'
import { parseClock } from '../cells/clock'

export interface SampleFormat {
  readonly channels: number
  readonly rate: number
  readonly sampleBytes: number
  readonly float: boolean
  readonly littleEndian: boolean
}

export interface Wave extends SampleFormat {
  readonly dataStart: number
  /** Null if the writer never filled it in. */
  readonly dataBytes: number | null
  readonly startedAtMs: number | null
  /** The frames that are marked. */
  readonly cues: readonly number[]
}

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe]
const CODECS: Readonly<Record<number, string>> = {
  2: 'ADPCM',
  6: 'A-law',
  7: 'µ-law',
  0x11: 'ADPCM',
  0x31: 'GSM',
  0x55: 'MP3',
}
const UNKNOWN_SIZE = 0xffffffff
const MAX_CHUNKS = 1000
const MAX_READ_BYTES = 256 * 1024
const CUE_BYTES = 24
const BROADCAST_DATE_AT = 320

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

function sampleFormat(body: DataView, littleEndian: boolean, name: string): SampleFormat {
  if (body.byteLength < 16) throw new UserError(`${name} is damaged: its format chunk is cut short.`)
  const word = (at: number): number => body.getUint16(at, littleEndian)
  const codec = word(0) === EXTENSIBLE && body.byteLength >= 28 ? body.getUint32(24, littleEndian) : word(0)
  if (codec !== PCM && codec !== FLOAT)
    throw new UserError(
      `${name} is a WAV file compressed as ${CODECS[codec] ?? `format ${codec}`}, which is not read. Save it as PCM or floating point.`,
    )
  const [channels, rate] = [word(2), body.getUint32(4, littleEndian)]
  if (channels > MAX_CHANNELS) throw new UserError(`${name} has ${channels} channels; the limit is ${MAX_CHANNELS}.`)
  const sampleBytes = word(12) / channels
  if (rate === 0 || !(codec === PCM ? [1, 2, 3, 4] : [4, 8]).includes(sampleBytes) || word(14) > 8 * sampleBytes)
    throw new UserError(
      `${name} is damaged: it states ${channels} channels of ${word(14)} bits in frames of ${word(12)} bytes, at ${rate} samples/s.`,
    )
  return { channels, rate, sampleBytes, float: codec === FLOAT, littleEndian }
}

/** Walks the chunks of a RIFF, RIFX or RF64 file. */
export async function readChunks(file: InputFile): Promise<Wave> {
  const littleEndian = file.head[3] !== 'X'.charCodeAt(0)
  let format: SampleFormat | undefined
  let data: Pick<Wave, 'dataStart' | 'dataBytes'> | undefined
  let [longSize, start] = [0, NaN]
  const cues: number[] = []
  for (let at = 12, count = 0; at + 8 <= file.size && count < MAX_CHUNKS; count++) {
    const header = await readRange(file.path, at, 8)
    const id = header.toString('latin1', 0, 4)
    let size = viewOf(header).getUint32(4, littleEndian)
    at += 8
    if (id === 'data') {
      if (size === UNKNOWN_SIZE) size = longSize
      data ??= { dataStart: at, dataBytes: size || null }
      if (size === 0) break
    } else if (['fmt ', 'ds64', 'bext', 'cue '].includes(id)) {
      const bytes = await readRange(file.path, at, Math.min(size, MAX_READ_BYTES))
      const body = viewOf(bytes)
      if (id === 'fmt ') format = sampleFormat(body, littleEndian, file.name)
      if (id === 'ds64' && bytes.length >= 16) longSize = Number(body.getBigUint64(8, true))
      if (id === 'bext')
        start = parseClock(
          bytes
            .toString('latin1', BROADCAST_DATE_AT, BROADCAST_DATE_AT + 18)
            .replace(/^(\d{4})\D(\d\d)\D(\d\d)(\d\d)\D(\d\d)\D/, '$1-$2-$3 $4:$5:'),
        )
      if (id === 'cue ')
        for (let end = 4 + CUE_BYTES; end <= bytes.length; end += CUE_BYTES)
          cues.push(body.getUint32(end - 4, littleEndian))
    }
    at += size + (size % 2)
  }
  if (!format || !data) throw new UserError(`${file.name} is damaged: it has no ${format ? 'data' : 'format'} chunk.`)
  return { ...format, ...data, cues, startedAtMs: start > 1e6 ? start * 1000 : null }
}

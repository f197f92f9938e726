import type { ChannelSpec } from '@shared/model/channel'
import { UserError } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import { addFileAnnotation } from '../annotation-list'
import { type Importer, Match } from '../format'
import { readPieces } from '../input-file'
import { readChunks, type SampleFormat } from './chunks'

function sampleReader({ sampleBytes, float, littleEndian }: SampleFormat): (bytes: DataView, at: number) => number {
  if (float && sampleBytes === 8) return (bytes, at) => bytes.getFloat64(at, littleEndian)
  if (float) return (bytes, at) => bytes.getFloat32(at, littleEndian)
  // Samples of one byte alone have no sign.
  if (sampleBytes === 1) return (bytes, at) => bytes.getUint8(at) - 128
  if (sampleBytes === 2) return (bytes, at) => bytes.getInt16(at, littleEndian)
  if (sampleBytes === 4) return (bytes, at) => bytes.getInt32(at, littleEndian)
  if (littleEndian) return (bytes, at) => (bytes.getInt8(at + 2) << 16) | bytes.getUint16(at, true)
  return (bytes, at) => (bytes.getInt8(at) << 16) | bytes.getUint16(at + 1)
}

function channelSpec({ float, sampleBytes }: SampleFormat, index: number): ChannelSpec {
  const name = `ch${index + 1}`
  const half = 2 ** (8 * sampleBytes - 1)
  return float
    ? { name, unit: '' }
    : { name, unit: 'counts', range: [-half, half - 1], quantisation: { gain: 1, offset: 0 } }
}

export default {
  id: 'wav',
  detect: ({ head }) =>
    /^(?:RIF[FX]|RF64|BW64)[^]{4}WAVE/.test(Buffer.from(head.subarray(0, 12)).toString('latin1'))
      ? Match.certain
      : Match.none,
  async read(file, session, options, job) {
    if (options.device !== undefined)
      throw new UserError(`${file.name} is a WAV file, and holds no device's bytes. Open it with no device.`)
    const wave = await readChunks(file)
    const { sampleBytes, dataStart, dataBytes, rate } = wave
    const frameBytes = wave.channels * sampleBytes
    const frames = Math.floor(Math.min(dataBytes ?? Infinity, file.size - dataStart) / frameBytes)
    if (frames === 0) throw new UserError(`${file.name} holds no samples.`)
    const source = session.addImport(file.name)
    const writers = Array.from({ length: wave.channels }, (_, index) => source.channel(channelSpec(wave, index)))
    for (const writer of writers) writer.begin(0, rate)
    const sampleAt = sampleReader(wave)
    let rest = Buffer.alloc(0)
    let left = frames
    for await (const piece of readPieces(file, job, dataStart)) {
      const joined = Buffer.concat([rest, piece])
      const bytes = new DataView(joined.buffer, joined.byteOffset, joined.length)
      const values = new Float64Array(Math.min(left, Math.floor(joined.length / frameBytes)))
      writers.forEach((writer, index) => {
        for (let frame = 0; frame < values.length; frame++) {
          const value = sampleAt(bytes, frame * frameBytes + index * sampleBytes)
          values[frame] = Number.isFinite(value) ? value : NaN
        }
        writer.append(values)
      })
      rest = joined.subarray(values.length * frameBytes)
      if ((left -= values.length) === 0) break
    }
    session.startedAtMs = wave.startedAtMs
    for (const [at, frame] of wave.cues.entries())
      addFileAnnotation(session, source, { time: frame / (options.rate ?? rate), label: `cue ${at + 1}` })
    if (dataBytes !== null && dataStart + dataBytes <= file.size) return
    session.complete = false
    session.warn(
      dataBytes === null
        ? `${file.name} was not closed: its header gives no length, so it was read to its end.`
        : `${file.name} is cut short: it holds ${frames} of the ${plural(Math.floor(dataBytes / frameBytes), 'frame')} in the header.`,
    )
  },
} satisfies Importer

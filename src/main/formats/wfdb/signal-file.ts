import type { ChannelSpec } from '@shared/model/channel'
import type { ChannelWriter } from '@shared/protocols/decoder'
import { UserError } from '@shared/util/errors'
import type { Job } from '../../system/job'
import type { InputFile } from '../format'
import { readRange } from '../input-file'
import type { SignalHeader } from './header'
import { lostCode, type SampleFormat, sampleFormat } from './sample-formats'

const BLOCK_SAMPLES = 128 * 1024
const MAX_FRAME_SAMPLES = 1_000_000

export function channelSpec(signal: SignalHeader, name: string): ChannelSpec {
  const { gain, baseline, zero, bits, unit } = signal
  const half = 2 ** ((bits ?? sampleFormat(signal.format).bits) - 1)
  const [one, other] = [zero - half + 1, zero + half - 1].map((code) => (code - baseline) / gain)
  const range = bits === null ? undefined : ([Math.min(one, other), Math.max(one, other)] as const)
  return { name, unit, range, quantisation: { gain: 1 / gain, offset: -baseline / gain } }
}

/** Takes one signal's codes out of the frames of its file. */
export class SignalReader {
  private sum = 0
  private previous: number
  private skipped = 0

  constructor(
    readonly header: SignalHeader,
    readonly name: string,
    private readonly writer: ChannelWriter,
  ) {
    this.previous = header.firstCode
  }

  get checksumHolds(): boolean {
    return this.header.checksum === null || ((this.sum - this.header.checksum) & 0xffff) === 0
  }

  take(codes: Int32Array, start: number, frames: number, frameSamples: number, format: SampleFormat): void {
    const { samplesPerFrame, gain, baseline, skew } = this.header
    const lost = format.differences ? NaN : lostCode(format.bits)
    const values = new Float64Array(frames * samplesPerFrame)
    let { sum, previous } = this
    for (let frame = 0, index = 0; frame < frames; frame++) {
      for (let at = frame * frameSamples + start, end = at + samplesPerFrame; at < end; at++) {
        previous = format.differences ? previous + codes[at] : codes[at]
        sum = (sum + previous) | 0
        values[index++] = previous === lost ? NaN : (previous - baseline) / gain
      }
    }
    this.sum = sum
    this.previous = previous
    const early = Math.min(values.length, skew * samplesPerFrame - this.skipped)
    this.skipped += early
    this.writer.append(values.subarray(early))
  }

  /** A skewed signal ends early in its file; it is padded to the length of the others. */
  finish(): void {
    this.writer.skip(this.skipped)
  }
}

/** Reads the signals that share one file, and gives the number of frames that it had. */
export async function readSignalFile(
  file: InputFile,
  readers: readonly SignalReader[],
  wantedFrames: number | null,
  job: Pick<Job, 'checkpoint'>,
): Promise<number> {
  const { format: code, byteOffset } = readers[0].header
  const format = sampleFormat(code)
  const { groupBytes, groupSamples } = format
  const frameSamples = readers.reduce((total, { header }) => total + header.samplesPerFrame, 0)
  if (readers.some(({ header }) => header.format !== code))
    throw new UserError(`The header gives the signals in ${file.name} different formats; a file can have only one.`)
  if (frameSamples > MAX_FRAME_SAMPLES)
    throw new UserError(`A frame of ${file.name} has ${frameSamples} samples; the limit is ${MAX_FRAME_SAMPLES}.`)

  const size = Math.max(0, file.size - byteOffset)
  const stored = Math.floor(size / groupBytes) * groupSamples + (format.samplesInTail?.[size % groupBytes] ?? 0)
  const frames = Math.min(wantedFrames ?? Infinity, Math.floor(stored / frameSamples))
  // A multiple of the group, so that every block starts on a whole byte.
  const blockFrames = groupSamples * Math.ceil(BLOCK_SAMPLES / frameSamples / groupSamples)
  for (let done = 0; done < frames; done += blockFrames) {
    const count = Math.min(blockFrames, frames - done)
    const groups = Math.ceil((count * frameSamples) / groupSamples)
    const bytes = new Uint8Array(groups * groupBytes)
    bytes.set(
      await readRange(file.path, byteOffset + ((done * frameSamples) / groupSamples) * groupBytes, bytes.length),
    )
    const codes = new Int32Array(groups * groupSamples)
    format.unpack(new DataView(bytes.buffer), codes)
    let start = 0
    for (const reader of readers) {
      reader.take(codes, start, count, frameSamples, format)
      start += reader.header.samplesPerFrame
    }
    await job.checkpoint(done / frames)
  }
  for (const reader of readers) reader.finish()
  return frames
}

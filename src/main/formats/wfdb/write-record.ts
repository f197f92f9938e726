import { existsSync } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
import { UserError } from '@shared/util/errors'
import { formatBytes } from '@shared/util/format'
import type { Job } from '../../system/job'
import { type Write, writeStreamed } from '../../system/write-file'
import { annotationsOf } from '../annotation-list'
import { toAscii, uniqueNames } from '../channel-names'
import type { ExportRequest } from '../format'
import { codeOf, putCode, type Scale, type Survey, survey } from '../grid/survey'
import { samplesIn, type Track, tracksOf, warnOfDrift } from '../grid/track'
import { splitLines } from '../text-file'
import { type Annotation, Code, codeOfSymbol, encodeAnnotations, isBeat } from './annotations'
import { lostCode } from './sample-formats'

const BLOCK_SAMPLES = 64 * 1024
const MAX_FRAME_CANDIDATES = 1000
// WFDB can only fill a pause with lost samples, and a stray time must not fill the disk.
const MAX_FILLER_BYTES = 2e9
const WIDEST = 2 ** 31 - 1

interface Signal extends Scale {
  readonly track: Track
  readonly perFrame: number
  readonly bits: number
  first?: number
  sum: number
}

const bitsFor = ({ min, max }: Survey, scale: Scale): number | undefined =>
  [16, 24, 32].find((bits) => Math.max(-codeOf(min, scale), codeOf(max, scale)) < -lostCode(bits))

/** The source's own codes if its zero is a whole code, as the format needs; else all the decimals that 32 bits hold. */
function scaleFor(found: Survey): Scale & { bits: number } {
  const { exact } = found
  const baseline = exact ? -exact.offset / exact.gain : NaN
  const bits =
    exact && Math.abs(baseline - Math.round(baseline)) < 1e-4 && Math.abs(baseline) < WIDEST && bitsFor(found, exact)
  if (bits) return { ...exact, bits }
  return {
    gain: 10 ** Math.ceil(Math.log10((Math.max(-found.min, found.max) || 1) / (WIDEST - 1))),
    offset: 0,
    bits: 32,
  }
}

/** The shortest frame that holds a whole number of every track's samples, or comes nearest to that. */
function planWfdbFrame(tracks: readonly Track[]) {
  const slowest = Math.min(...tracks.map(({ rate }) => rate))
  let best = { rate: slowest, ...samplesIn(tracks, 1 / slowest) }
  for (let count = 2; count <= Math.min(MAX_FRAME_CANDIDATES, Math.max(10, 10 * slowest)) && best.error > 0; count++) {
    const frame = samplesIn(tracks, count / slowest)
    if (frame.error < best.error / 2) best = { rate: slowest / count, ...frame }
  }
  return best
}

async function writeSamples(
  signals: readonly Signal[],
  frames: number,
  bits: number,
  write: Write,
  job: Job,
): Promise<void> {
  const size = bits / 8
  const frameSamples = signals.reduce((total, { perFrame }) => total + perFrame, 0)
  const step = Math.ceil(BLOCK_SAMPLES / frameSamples)
  for (let done = 0; done < frames; done += step) {
    const count = Math.min(step, frames - done)
    const bytes = new Uint8Array(count * frameSamples * size)
    let position = 0
    for (const signal of signals) {
      const { perFrame } = signal
      const values = signal.track.read(done * perFrame, count * perFrame)
      for (let index = 0; index < values.length; index++) {
        const code = Number.isFinite(values[index]) ? codeOf(values[index], signal) : lostCode(bits)
        putCode(bytes, (Math.floor(index / perFrame) * frameSamples + position + (index % perFrame)) * size, size, code)
        signal.first ??= code
        signal.sum = (signal.sum + code) & 0xffff
      }
      position += perFrame
    }
    await write(bytes)
    await job.checkpoint(done / frames)
  }
}

function startFields(startMs: number): string {
  const start = new Date(Math.round(startMs))
  const padded = (numbers: number[], joint: string): string =>
    numbers.map((number) => String(number).padStart(2, '0')).join(joint)
  const fraction = start.getMilliseconds() ? `.${String(start.getMilliseconds()).padStart(3, '0')}` : ''
  const time = padded([start.getHours(), start.getMinutes(), start.getSeconds()], ':')
  return ` ${time}${fraction} ${padded([start.getDate(), start.getMonth() + 1, start.getFullYear()], '/')}`
}

function signalLines(signals: readonly Signal[], fileName: string, bits: number): string[] {
  const names = uniqueNames(signals.map(({ track }) => toAscii(track.channel.name)))
  return signals.map(({ track, perFrame, gain, offset, first, sum }, at) => {
    // With no unit, readers would assume mV.
    const unit = toAscii(track.channel.unit).replace(/[^\w^?%/-]/g, '_') || 'NU'
    const scale = `${Number((1 / gain).toPrecision(15))}(${Math.round(-offset / gain)})/${unit}`
    return [
      fileName,
      perFrame > 1 ? `${bits}x${perFrame}` : bits,
      scale,
      bits,
      0,
      first,
      (sum << 16) >> 16,
      0,
      names[at],
    ].join(' ')
  })
}

/** By extension. Where the markers are a record's own beat labels, the beats found here get a file of their own. */
async function annotationFiles(
  request: ExportRequest,
  signals: readonly Signal[],
  frameRate: number,
): Promise<Record<string, Uint8Array | null>> {
  const perFrame = Math.max(...signals.map((signal) => signal.perFrame))
  const all = (await annotationsOf(request)).map(({ time, kind, label, channel }) => {
    const signal = Math.max(
      0,
      signals.findIndex(({ track }) => track.channel === channel),
    )
    const sample = Math.max(0, Math.round((signals[signal].track.slotAt(time) * perFrame) / signals[signal].perFrame))
    const [symbol, ...words] = label.split(' ')
    const own = kind === 'marker' && request.session.format === 'wfdb' ? codeOfSymbol(symbol) : null
    if (own !== null) return { sample, signal, code: own, text: words.join(' '), found: false }
    const isQrs = kind === 'beat' && channel?.role !== 'ppg'
    return { sample, signal, code: isQrs ? Code.beat : Code.note, text: isQrs ? '' : label, found: kind !== 'marker' }
  })
  const encode = (annotations: Annotation[]): Uint8Array | null =>
    annotations.length === 0
      ? null
      : encodeAnnotations(
          annotations.sort((one, other) => one.sample - other.sample),
          frameRate * perFrame,
        )
  const labelled = all.some(({ code, found }) => !found && isBeat(code))
  return {
    atr: encode(all.filter(({ found }) => !(found && labelled))),
    qrs: encode(all.filter(({ found }) => found && labelled)),
  }
}

export async function writeRecord(request: ExportRequest, job: Job): Promise<string[]> {
  const { path, session, warn } = request
  const stem = basename(path, extname(path))
  const name = toAscii(stem).replace(/[^\w-]/g, '_')
  const signalPath = join(dirname(path), `${name}.dat`)
  request.claim(signalPath)
  if (name !== stem)
    warn(
      `PhysioNet's tools take only letters, digits, - and _ in a record's name. For them, rename the header to ${name}.hea.`,
    )

  const tracks = tracksOf(request)
  const frame = planWfdbFrame(tracks)
  warnOfDrift(tracks, frame.error, warn)
  const signals: Signal[] = []
  for (const [at, track] of tracks.entries())
    signals.push({ ...scaleFor(await survey(track, job)), track, perFrame: frame.counts[at], sum: 0 })
  const bits = Math.max(...signals.map((signal) => signal.bits))
  const frames = Math.max(...signals.map(({ track, perFrame }) => Math.ceil(track.slots / perFrame)))
  const filler =
    signals.reduce((total, { track, perFrame }) => total + frames * perFrame - (track.range[1] - track.range[0]), 0) *
    (bits / 8)
  if (filler > MAX_FILLER_BYTES)
    throw new UserError(
      `WFDB would need ${formatBytes(filler)} just to fill the pauses; the limit is ${formatBytes(MAX_FILLER_BYTES)}. Export to BDF, or a span at a time.`,
    )

  const beside = Object.entries(await annotationFiles(request, signals, frame.rate)).flatMap(([annotator, bytes]) => {
    const target = join(dirname(path), `${stem}.${annotator}`)
    // The annotations of an earlier export must not stay beside a new record.
    return bytes || existsSync(target) ? [{ target, bytes: bytes ?? encodeAnnotations([], frame.rate) }] : []
  })
  for (const { target } of beside) request.claim(target)
  await writeStreamed(signalPath, (write) => writeSamples(signals, frames, bits, write, job))
  for (const { target, bytes } of beside) await writeStreamed(target, (write) => write(bytes))
  const start = session.startedAtMs === null ? '' : startFields(session.startedAtMs + tracks[0].start * 1000)
  const lines = [
    `${name} ${signals.length} ${Number(frame.rate.toPrecision(14))} ${frames}${start}`,
    ...signalLines(signals, basename(signalPath), bits),
    ...(session.note ? splitLines(session.note).map((line) => `# ${line}`) : []),
  ]
  await writeStreamed(path, (write) => write(`${lines.join('\n')}\n`))
  return [path, signalPath, ...beside.map(({ target }) => target)]
}

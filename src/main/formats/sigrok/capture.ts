import type { Probe } from '@shared/api/eeprom'
import { UserError } from '@shared/util/errors'
import { formatBytes } from '@shared/util/format'
import type { Job } from '../../system/job'
import type { InputFile } from '../format'
import { decodeText } from '../../system/text-encoding'
import { splitLines } from '../text-file'
import { listZip, readZipEntry, type ZipEntry } from '../zip'

export const MAX_UNZIPPED_BYTES = 2_000_000_000
const MAX_METADATA_BYTES = 64_000
const MAX_UNIT_BYTES = 8
const PREFIXES: Readonly<Record<string, number>> = { '': 1, k: 1e3, m: 1e6, g: 1e9 }

export interface Capture {
  readonly file: InputFile
  readonly sampleRate: number | null
  readonly unitBytes: number
  readonly probes: readonly Probe[]
  readonly chunks: readonly ZipEntry[]
  readonly bytes: number
}

/** The keys of the first device's section. */
async function readMetadata(file: InputFile, entry: ZipEntry | undefined): Promise<Map<string, string>> {
  if (!entry) throw new UserError(`${file.name} is no sigrok capture: it has no metadata.`)
  if (entry.bytes > MAX_METADATA_BYTES)
    throw new UserError(`The metadata of ${file.name} is larger than the limit of ${formatBytes(MAX_METADATA_BYTES)}.`)
  const pieces: Buffer[] = []
  for await (const piece of readZipEntry(file, entry)) pieces.push(piece)
  const values = new Map<string, string>()
  let inDevice = false
  for (const line of splitLines(decodeText(Buffer.concat(pieces))).map((text) => text.trim())) {
    const equals = line.indexOf('=')
    if (line.startsWith('[')) inDevice = line === '[device 1]'
    else if (inDevice && equals > 0) values.set(line.slice(0, equals).trim(), line.slice(equals + 1).trim())
  }
  return values
}

function parseRate(text = ''): number | null {
  const [, number, prefix = ''] = /^(\d+(?:\.\d+)?) ?([kmg])?(?:hz)?$/.exec(text.toLowerCase()) ?? []
  return Number(number) * PREFIXES[prefix] || null
}

/** `logic-1-1`, `logic-1-2` and so on, or the single `logic-1` of an old capture. */
function chunksOf(file: InputFile, entries: readonly ZipEntry[], stem: string): ZipEntry[] {
  const numberOf = ({ name }: ZipEntry): number =>
    name === stem ? 1 : name.startsWith(`${stem}-`) ? Number(name.slice(stem.length + 1)) : NaN
  const chunks = entries.filter((entry) => numberOf(entry) > 0).sort((one, other) => numberOf(one) - numberOf(other))
  if (chunks.length === 0) throw new UserError(`${file.name} holds no logic samples.`)
  const missing = chunks.findIndex((chunk, at) => numberOf(chunk) !== at + 1)
  if (missing >= 0) throw new UserError(`${file.name} is damaged: ${stem}-${missing + 1} is missing.`)
  return chunks
}

export async function openCapture(file: InputFile): Promise<Capture> {
  const entries = await listZip(file)
  const metadata = await readMetadata(
    file,
    entries.find(({ name }) => name === 'metadata'),
  )
  const chunks = chunksOf(file, entries, metadata.get('capturefile') ?? 'logic-1')
  const bytes = chunks.reduce((total, chunk) => total + chunk.bytes, 0)
  if (bytes > MAX_UNZIPPED_BYTES)
    throw new UserError(
      `${file.name} unzips to ${formatBytes(bytes)}. The limit is ${formatBytes(MAX_UNZIPPED_BYTES)}.`,
    )
  const unitBytes = Number(metadata.get('unitsize') ?? 1)
  if (!Number.isInteger(unitBytes) || unitBytes < 1 || unitBytes > MAX_UNIT_BYTES)
    throw new UserError(`${file.name} has unitsize ${metadata.get('unitsize')}; 1 to ${MAX_UNIT_BYTES} can be read.`)
  const probes = Array.from({ length: 8 * unitBytes }, (_, bit) => bit).flatMap((bit) => {
    const name = metadata.get(`probe${bit + 1}`)
    return name === undefined ? [] : [{ bit, name }]
  })
  if (probes.length < 2) throw new UserError(`${file.name} has fewer than the two probes that I2C needs.`)
  return { file, sampleRate: parseRate(metadata.get('samplerate')), unitBytes, probes, chunks, bytes }
}

/** The samples in pieces, none of which cuts a sample. */
export async function* readSamples(capture: Capture, job: Job): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0)
  let done = 0
  for (const chunk of capture.chunks) {
    for await (const piece of readZipEntry(capture.file, chunk)) {
      const joined = rest.length > 0 ? Buffer.concat([rest, piece]) : piece
      const whole = joined.length - (joined.length % capture.unitBytes)
      rest = joined.subarray(whole)
      yield joined.subarray(0, whole)
      await job.checkpoint((done += piece.length) / capture.bytes)
    }
  }
}

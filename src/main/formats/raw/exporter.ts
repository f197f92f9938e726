import { stat } from 'node:fs/promises'
import { UserError } from '@shared/util/errors'
import { type Device, isStream } from '../../devices/device'
import { deviceById } from '../../devices/registry'
import { RecordingReader } from '../../recording/mcap/recording-reader'
import type { Job } from '../../system/job'
import { type Write, writeStreamed } from '../../system/write-file'
import type { Exporter, ExportRequest } from '../format'
import { readPieces } from '../input-file'

/** Bytes of different devices would make no sense in one stream, so the first chosen one is taken. */
function chosenSource({ session, channels, warn }: ExportRequest): string | undefined {
  const ids = new Set(channels.length > 0 ? channels.map(({ sourceId }) => sourceId) : session.sources.keys())
  const [first] = ids
  if (ids.size > 1)
    warn(`Only the bytes of source ${first} were written. Choose a channel of another source to get its bytes.`)
  return first
}

async function copyReceived(path: string, request: ExportRequest, write: Write, job: Job): Promise<void> {
  const sourceId = chosenSource(request)
  let device: Device | null = null
  const pieces: Uint8Array[] = []
  const drain = (): Promise<void> => write(Buffer.concat(pieces.splice(0)))
  const reader = new RecordingReader({
    entry(entry) {
      if (entry.kind === 'source' && entry.sourceId === sourceId) device = deviceById(entry.device)
      const wanted = entry.kind === 'bytes' && entry.sourceId === sourceId && isStream(device, entry)
      if (wanted && entry.time >= request.from && entry.time <= request.to) pieces.push(entry.bytes.slice())
    },
    damage: () => {},
  })
  await reader.read(path, (await stat(path)).size, {
    checkpoint: (progress) => drain().then(() => job.checkpoint(progress)),
  })
  await drain()
}

export default {
  extension: '.bin',
  title: 'The bytes received',
  async write(request, job) {
    const { session, sourcePath, path } = request
    if (sourcePath === null)
      throw new UserError('Raw bytes are kept only in a recording. Record, open the recording, then export.')
    if (session.format !== 'mcap' && session.format !== 'bytes')
      throw new UserError('Only recordings and plain captures hold raw bytes.')
    await writeStreamed(path, async (write) => {
      if (session.format === 'mcap') return copyReceived(sourcePath, request, write, job)
      for await (const piece of readPieces({ path: sourcePath, size: (await stat(sourcePath)).size }, job))
        await write(piece)
    })
    return [path]
  },
} satisfies Exporter

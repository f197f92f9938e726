import { stat } from 'node:fs/promises'
import { UserError } from '@shared/util/errors'
import type { Job } from '../../system/job'
import { type Write, writeStreamed } from '../../system/write-file'
import type { Exporter, ExportRequest } from '../format'
import { readPieces } from '../input-file'
import { readReceived, type Received } from '../received-bytes'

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
  const isWanted = (entry: Received): boolean =>
    entry.sourceId === sourceId && entry.time >= request.from && entry.time <= request.to
  await readReceived(path, (some) => write(Buffer.concat(some.filter(isWanted).map(({ bytes }) => bytes))), job)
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

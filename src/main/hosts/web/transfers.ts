import { createReadStream } from 'node:fs'
import { mkdir, stat } from 'node:fs/promises'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { basename, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { UserError } from '@shared/util/errors'
import { safeFileName } from '@shared/util/file-name'
import { formatBytes } from '@shared/util/format'
import { writeStreamed } from '../../system/write-file'
import type { DataFolder } from '../../workbench/data-folder'
import { carryEarlierNotes } from './earlier-notes'

export const MAX_UPLOAD_BYTES = 4e9

/** Files of one batch share a folder, so that a header finds its signal files. Gives the path. */
export async function receiveUpload(
  folder: DataFolder,
  query: URLSearchParams,
  request: IncomingMessage,
): Promise<string> {
  if (!(Number(request.headers['content-length']) <= MAX_UPLOAD_BYTES)) {
    throw new UserError(
      `An upload must state its length, at most ${formatBytes(MAX_UPLOAD_BYTES)}. Copy larger files into ${folder.path('recordings')}.`,
    )
  }
  const batch = folder.path('imports', safeFileName(query.get('batch') ?? ''))
  await mkdir(batch, { recursive: true })
  const path = join(batch, safeFileName(query.get('name') ?? ''))
  await writeStreamed(path, async (write) => {
    for await (const piece of request) await write(piece as Buffer)
  })
  await carryEarlierNotes(folder.path('imports'), path)
  return path
}

export async function sendDownload(
  folder: DataFolder,
  query: URLSearchParams,
  response: ServerResponse,
): Promise<void> {
  const path = folder.readable(query.get('path') ?? '')
  const status = await stat(path)
  if (!status.isFile()) throw new UserError(`${path} is not a file.`)
  response.writeHead(200, {
    'content-type': 'application/octet-stream',
    'content-disposition': `attachment; filename*=UTF-8''${encodeURIComponent(basename(path)).replace(/['()]/g, (char) => `%${char.charCodeAt(0).toString(16)}`)}`,
    'x-content-type-options': 'nosniff',
  })
  await pipeline(createReadStream(path), response)
}

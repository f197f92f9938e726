import { open, stat } from 'node:fs/promises'
import { basename, extname } from 'node:path'
import { UserError } from '@shared/util/errors'
import type { Job } from '../system/job'
import type { InputFile } from './format'

const HEAD_BYTES = 64 * 1024
const PIECE_BYTES = 256 * 1024

export async function inspectFile(path: string): Promise<InputFile> {
  const status = await stat(path)
  if (!status.isFile()) throw new UserError(`${path} is ${status.isDirectory() ? 'a folder, ' : ''}not a regular file.`)
  const head = await readRange(path, 0, Math.min(status.size, HEAD_BYTES))
  return { path, name: basename(path), extension: extname(path).toLowerCase(), size: status.size, head }
}

/** Those of `paths` that are files. */
export async function existingFiles(paths: readonly string[]): Promise<InputFile[]> {
  const files = await Promise.all(paths.map((path) => inspectFile(path).catch(() => null)))
  return files.filter((file) => file !== null)
}

export const withContent = (file: InputFile, content: Uint8Array): InputFile => ({
  ...file,
  size: content.length,
  head: content.subarray(0, HEAD_BYTES),
  content,
})

/** Shorter than `length` where the file ends first. */
export async function readRange(path: string, position: number, length: number): Promise<Buffer> {
  const file = await open(path)
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position)
    return buffer.subarray(0, bytesRead)
  } finally {
    await file.close()
  }
}

/** The file in pieces, with progress and cancellation. Each piece is valid until the next. */
export async function* readPieces(
  file: Pick<InputFile, 'path' | 'size' | 'content'>,
  job: Job,
  start = 0,
): AsyncGenerator<Uint8Array> {
  if (file.content) {
    for (let at = start; at < file.size; at += PIECE_BYTES) {
      yield file.content.subarray(at, at + PIECE_BYTES)
      await job.checkpoint(at / file.size)
    }
    return
  }
  const handle = await open(file.path)
  // One buffer is filled while the other is in use.
  let spare = new Uint8Array(PIECE_BYTES)
  let reading = handle.read(new Uint8Array(PIECE_BYTES), 0, PIECE_BYTES, start)
  try {
    for (let position = start; ;) {
      const { bytesRead, buffer } = await reading
      if (bytesRead === 0) return
      position += bytesRead
      reading = handle.read(spare, 0, PIECE_BYTES, position)
      reading.catch(() => {})
      spare = buffer
      yield buffer.subarray(0, bytesRead)
      await job.checkpoint(position / file.size)
    }
  } finally {
    await handle.close()
  }
}

import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, rmSync, writeSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { basename, dirname, extname, join } from 'node:path'
import { codeOf, UserError } from '@shared/util/errors'
import { safeFileName } from '@shared/util/file-name'
import { causeOf } from './file-errors'
import { moveFile, moveFileSync } from './move-file'
import { cleanUpOnExit } from './on-exit'
import { lockForWriting, refuseIfBeingWritten } from './write-lock'

/** One write may take only part of the bytes, as it does just before the disk is full. */
export function writeAll(descriptor: number, bytes: Uint8Array, position: number | null = null): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === null ? null : position + done)
  }
}

// Always the same, so that what a killed process left is taken over by the next try.
const partialPath = (path: string): string => `${path}.vitalbench.part`

function writeFailure(path: string, error: unknown): unknown {
  return codeOf(error) ? new UserError(`Cannot write ${path}: ${causeOf(error)}.`) : error
}

/** After a crash, the file holds either its old content or the new. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  refuseIfBeingWritten(path)
  try {
    mkdirSync(dirname(path), { recursive: true })
    const descriptor = openSync(partialPath(path), 'w')
    try {
      writeAll(descriptor, typeof content === 'string' ? Buffer.from(content) : content)
      fsyncSync(descriptor)
    } finally {
      closeSync(descriptor)
    }
    moveFileSync(partialPath(path), path)
  } catch (error) {
    if (existsSync(partialPath(path))) rmSync(partialPath(path))
    throw writeFailure(path, error)
  }
}

export type Write = (content: string | Uint8Array) => Promise<void>

/** Writes a large file piece by piece, as `writeWhole` does. */
export function writeStreamed(path: string, produce: (write: Write) => Promise<void>): Promise<void> {
  return writeWhole(path, async (partial) => {
    const file = await open(partial, 'w')
    await produce((content) => file.writeFile(content)).finally(() => file.close())
  })
}

/** `produce` writes to another path. The file gets its name only once whole, so a failure or Ctrl-C leaves nothing behind. */
export async function writeWhole(path: string, produce: (partial: string) => Promise<void>): Promise<void> {
  const unlock = lockForWriting(path)
  const abandon = (): void => {
    if (existsSync(partialPath(path))) rmSync(partialPath(path))
    unlock()
  }
  const keep = cleanUpOnExit(abandon)
  try {
    await produce(partialPath(path))
  } catch (error) {
    keep()
    abandon()
    throw writeFailure(path, error)
  }
  await giveName(path).finally(() => {
    keep()
    unlock()
  })
}

/** A finished file is kept even if the rename fails, as when a spreadsheet has the old one open. */
async function giveName(path: string): Promise<void> {
  try {
    await moveFile(partialPath(path), path)
  } catch (error) {
    const other = freePath(dirname(path), basename(path))
    const kept = await moveFile(partialPath(path), other).then(
      () => other,
      () => partialPath(path),
    )
    if (kept === other && basename(other) === basename(path)) return
    throw new UserError(`Cannot write ${path}: ${causeOf(error)}. The finished file is kept as ${kept}.`)
  }
}

/** A path in `folder` that is not taken: the name, or the name with a number. */
export function freePath(folder: string, wantedName: string): string {
  mkdirSync(folder, { recursive: true })
  const name = safeFileName(wantedName)
  const extension = extname(name)
  const stem = name.slice(0, name.length - extension.length)
  let path = join(folder, name)
  for (let number = 2; existsSync(path); number++) path = join(folder, `${stem}-${number}${extension}`)
  return path
}

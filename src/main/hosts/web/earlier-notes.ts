import { copyFile, readdir, stat } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { readRange } from '../../formats/input-file'
import { annotationsPath } from '../../recording/annotations'

// A recording's start holds the moment at which it began.
const TELLING_BYTES = 4096

async function fingerprint(path: string): Promise<string> {
  return `${(await stat(path)).size} ${Buffer.from(await readRange(path, 0, TELLING_BYTES)).toString('base64')}`
}

/** A browser uploads a new copy each time. It gets the notes that were last added to a copy of the same recording. */
export async function carryEarlierNotes(importsFolder: string, path: string): Promise<void> {
  if (!path.toLowerCase().endsWith('.mcap')) return
  const own = await fingerprint(path)
  let latest = { notes: '', changedMs: -Infinity }
  for (const batch of await readdir(importsFolder)) {
    const copy = join(importsFolder, batch, basename(path))
    const notes = annotationsPath(copy)
    const changedMs = (await stat(notes).catch(() => null))?.mtimeMs ?? -Infinity
    if (changedMs > latest.changedMs && (await fingerprint(copy).catch(() => '')) === own) latest = { notes, changedMs }
  }
  // Notes that were uploaded with it come first.
  if (latest.notes && !(await stat(annotationsPath(path)).catch(() => null)))
    await copyFile(latest.notes, annotationsPath(path))
}

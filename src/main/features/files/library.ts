import { existsSync } from 'node:fs'
import { readdir, rm, stat } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import type { LibraryItem } from '@shared/api/files'
import { UserError } from '@shared/util/errors'
import { safeFileName } from '@shared/util/file-name'
import { forgetDecoded } from '../../formats/decoded-cache'
import { inspectFile, readRange } from '../../formats/input-file'
import {
  annotationsPath,
  readAnnotations,
  type RecordingFile,
  removeAnnotations,
  setAnnotationsAside,
} from '../../recording/annotations'
import type { ControlEntry } from '../../recording/entry'
import { FieldReader, readLength } from '../../recording/mcap/sections'
import { RECORD_PREFIX_BYTES, type RecordingSummary, recordingSummary } from '../../recording/mcap/layout'
import { causeOf } from '../../system/file-errors'
import { isSameFile, moveFile } from '../../system/move-file'
import { refuseIfBeingWritten } from '../../system/write-lock'

// The footer's three fields and the closing magic.
const FOOTER_BYTES = 28
const MAX_SUMMARY_BYTES = 1024 * 1024

/** The footer points at the summary section, whose first record points at our metadata. */
async function readSummary(path: string, size: number): Promise<RecordingSummary> {
  const summaryStart = readLength(await readRange(path, size - FOOTER_BYTES, 8), 0)
  const index = await readRange(path, summaryStart + RECORD_PREFIX_BYTES, 16)
  const record = await readRange(path, readLength(index, 0), Math.min(readLength(index, 8), MAX_SUMMARY_BYTES))
  const fields = new FieldReader(record, RECORD_PREFIX_BYTES)
  fields.text()
  return recordingSummary.parse(JSON.parse(fields.map().get('summary') ?? ''))
}

/** Our first metadata record follows the short header. */
async function readStart(path: string): Promise<number | null> {
  const [, milliseconds] = /startNs.{4}(\d+)\d{6}/s.exec((await readRange(path, 0, 256)).toString('latin1')) ?? []
  return milliseconds ? Number(milliseconds) : null
}

function annotationsOrNone(recording: RecordingFile): ControlEntry[] {
  try {
    return readAnnotations(recording)
  } catch {
    // Errors in the notes are reported when the recording is opened.
    return []
  }
}

async function describe(path: string, recordingPath: string | undefined): Promise<LibraryItem> {
  const { size, mtimeMs } = await stat(path)
  const summary = await readSummary(path, size).catch(() => null)
  const added = annotationsOrNone({ path, startedAtMs: await readStart(path) })
  return {
    path,
    name: basename(path, '.mcap'),
    bytes: size,
    modifiedMs: mtimeMs,
    duration: summary?.duration ?? null,
    devices: summary?.devices ?? [],
    note: added.find((entry) => entry.kind === 'note')?.text ?? summary?.note ?? '',
    markers: [...(summary?.markers ?? []), ...added.flatMap((entry) => (entry.kind === 'marker' ? entry.label : []))],
    state: path === recordingPath ? 'recording' : summary ? 'complete' : 'incomplete',
  }
}

/** Newest first. */
export async function listRecordings(folder: string, recordingPath: string | undefined): Promise<LibraryItem[]> {
  const names = existsSync(folder) ? await readdir(folder) : []
  const items: LibraryItem[] = []
  for (const name of names.filter((candidate) => candidate.endsWith('.mcap')))
    items.push(await describe(join(folder, name), recordingPath))
  return items.sort((one, other) => other.modifiedMs - one.modifiedMs)
}

export async function deleteRecording(path: string, cacheFolder: string): Promise<void> {
  refuseIfBeingWritten(path)
  // The cache is found by the file's content. What stays of it is pruned in time.
  await inspectFile(path)
    .then((file) => forgetDecoded(cacheFolder, file))
    .catch(() => {})
  await rm(path).catch((error: unknown) => {
    throw new UserError(`Cannot delete ${basename(path)}: ${causeOf(error)}.`)
  })
  removeAnnotations(path)
}

/** Gives the new path. */
export async function renameRecording(path: string, name: string): Promise<string> {
  const renamed = join(dirname(path), safeFileName(`${safeFileName(name.replace(/\.mcap$/, ''))}.mcap`))
  if (renamed === path) return path
  refuseIfBeingWritten(path)
  if (!existsSync(renamed)) setAnnotationsAside(renamed)
  else if (!isSameFile(path, renamed))
    throw new UserError(`A recording named ${basename(renamed)} exists already. Choose another name.`)
  await moveFile(path, renamed)
  if (existsSync(annotationsPath(path))) await moveFile(annotationsPath(path), annotationsPath(renamed))
  return renamed
}

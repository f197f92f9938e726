import { isUtf8 } from 'node:buffer'
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { z } from 'zod'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import { causeOf } from '../system/file-errors'
import { moveFileSync } from '../system/move-file'
import { freePath, writeAtomically } from '../system/write-file'
import { type ControlEntry, controlEntry } from './entry'

// What the user adds afterwards goes in a file beside the recording, which itself is never rewritten.
const annotations = z.object({
  version: z.literal(1),
  /** Tells which recording they belong to, should another take its name. The first release left it out. */
  startedAtMs: z.number().nullish(),
  entries: z.array(controlEntry),
})

export interface RecordingFile {
  readonly path: string
  /** Null where it is not known. */
  readonly startedAtMs: number | null
}

export const annotationsPath = (recordingPath: string): string => `${recordingPath}.notes.json`

function readNotesFile({ path: recordingPath, startedAtMs }: RecordingFile): { entries: ControlEntry[]; own: boolean } {
  const path = annotationsPath(recordingPath)
  if (!existsSync(path)) return { entries: [], own: true }
  try {
    const bytes = readFileSync(path)
    if (!isUtf8(bytes)) throw new Error('it is not saved as UTF-8')
    const text = new TextDecoder().decode(bytes)
    const notes = checked(annotations, JSON.parse(text), 'unexpected content')
    return { entries: notes.entries, own: !notes.startedAtMs || !startedAtMs || notes.startedAtMs === startedAtMs }
  } catch (error) {
    throw new UserError(`The notes in ${path} cannot be read (${causeOf(error)}). Repair or remove that file.`)
  }
}

/** Throws if they are damaged, or belong to another recording. */
export function readAnnotations(recording: RecordingFile): ControlEntry[] {
  const { entries, own } = readNotesFile(recording)
  if (own) return entries
  throw new UserError(
    `The notes in ${annotationsPath(recording.path)} belong to an earlier recording of that name, and were not applied.`,
  )
}

/** Moves aside the notes of a recording that no longer has this name. They are kept, since it may exist elsewhere. */
export function setAnnotationsAside(recordingPath: string): void {
  const path = annotationsPath(recordingPath)
  if (existsSync(path)) moveFileSync(path, freePath(dirname(path), `${basename(path)}.old`))
}

export const removeAnnotations = (recordingPath: string): void =>
  rmSync(annotationsPath(recordingPath), { force: true })

function editedThing(entry: ControlEntry): string {
  if (entry.kind === 'marker' || entry.kind === 'marker-removed') return `marker ${entry.id}`
  return entry.kind === 'setup' ? `setup ${entry.channelId}` : entry.kind
}

/** The entries that still hold after `entry`. */
export const withoutOutdated = (entries: readonly ControlEntry[], entry: ControlEntry): ControlEntry[] =>
  entries.filter((other) => editedThing(other) !== editedThing(entry))

export function addAnnotation(recording: RecordingFile, entry: ControlEntry): void {
  const { entries, own } = readNotesFile(recording)
  if (!own) setAnnotationsAside(recording.path)
  const others = own ? withoutOutdated(entries, entry) : []
  const notes = { version: 1, startedAtMs: recording.startedAtMs, entries: [...others, entry] }
  writeAtomically(annotationsPath(recording.path), JSON.stringify(notes, null, 2) + '\n')
}

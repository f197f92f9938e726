import { existsSync, readFileSync } from 'node:fs'
import { z } from 'zod'
import { UserError } from '@shared/util/errors'
import { causeOf } from '../system/file-errors'
import { writeAtomically } from '../system/write-file'
import { checked } from '@shared/util/checked'
import { type ControlEntry, controlEntry } from './entry'

// What the user adds during replay goes in a file beside the recording, which itself is never rewritten.
const annotations = z.object({ version: z.literal(1), entries: z.array(controlEntry) })

export const annotationsPath = (recordingPath: string): string => `${recordingPath}.notes.json`

export function readAnnotations(recordingPath: string): ControlEntry[] {
  const path = annotationsPath(recordingPath)
  if (!existsSync(path)) return []
  try {
    return checked(annotations, JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')), 'unexpected content')
      .entries
  } catch (error) {
    throw new UserError(`The notes in ${path} cannot be read (${causeOf(error)}). Mend or remove that file.`)
  }
}

function subjectOf(entry: ControlEntry): string {
  if (entry.kind === 'marker' || entry.kind === 'marker-removed') return `marker ${entry.id}`
  return entry.kind === 'setup' ? `setup ${entry.channelId}` : entry.kind
}

export function addAnnotation(recordingPath: string, entry: ControlEntry): void {
  const others = readAnnotations(recordingPath).filter((other) => subjectOf(other) !== subjectOf(entry))
  writeAtomically(
    annotationsPath(recordingPath),
    JSON.stringify({ version: 1, entries: [...others, entry] }, null, 2) + '\n',
  )
}

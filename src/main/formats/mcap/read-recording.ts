import type { OpenOptions } from '@shared/api/files'
import { findDevice } from '../../devices/registry'
import type { Entry, SourceEntry } from '../../recording/entry'
import { RecordingReader, type RecordingVisitor } from '../../recording/mcap/recording-reader'
import type { Job } from '../../system/job'
import type { InputFile } from '../format'
import { withStatedRate } from '../logged-source'

function withOverrides(entry: SourceEntry, options: OpenOptions): SourceEntry {
  const isChosen = (options.sourceId ?? entry.sourceId) === entry.sourceId
  const device = (isChosen && options.device) || entry.device
  const recorded = device === entry.device ? { ...findDevice(device)?.settingsOfOldRecordings, ...entry.settings } : {}
  const settings = { ...recorded, ...(isChosen ? options.settings : {}) }
  return { ...entry, device, settings: withStatedRate(device, settings, options.rate) }
}

/** Gives a recording's entries as they are to be decoded with these options. */
export async function readRecording(
  file: InputFile,
  options: OpenOptions,
  visitor: RecordingVisitor,
  job: Job,
): Promise<RecordingReader> {
  function asDecoded(entry: Entry): Entry {
    if (entry.kind === 'source') return withOverrides(entry, options)
    return reader.untimed && entry.kind === 'bytes' ? { ...entry, time: NaN } : entry
  }
  const reader = new RecordingReader({ ...visitor, entry: (entry) => visitor.entry(asDecoded(entry)) })
  await reader.read(file.path, file.size, job)
  return reader
}

import type { OpenOptions } from '@shared/api/files'
import type { SourceEntry } from '../../recording/entry'
import { startsLikeMcap } from '../../recording/mcap/blocks'
import { RecordingReader } from '../../recording/mcap/recording-reader'
import { type Importer, Match } from '../format'

function withOverrides(entry: SourceEntry, options: OpenOptions): SourceEntry {
  if (options.sourceId !== undefined && options.sourceId !== entry.sourceId) return entry
  const device = options.device ?? entry.device
  return { ...entry, device, settings: { ...(device === entry.device ? entry.settings : {}), ...options.settings } }
}

export default {
  id: 'mcap',
  detect: ({ head, extension }) =>
    startsLikeMcap(head) && (head.length >= 5 || extension === '.mcap') ? Match.certain : Match.none,
  async read(file, session, options, job) {
    const reader = new RecordingReader({
      entry: (entry) => session.apply(entry.kind === 'source' ? withOverrides(entry, options) : entry),
      damage(time, message) {
        session.complete = false
        session.warn(message)
        for (const source of session.sources.values()) {
          source.interrupt(time)
          source.problem({ time, message })
        }
      },
    })
    await reader.read(file.path, file.size, job)
    session.startedAtMs = reader.startedAtMs
    if (reader.cut) {
      session.complete = false
      session.warn(
        'The recording is incomplete: it was cut short or is still being written. All before the cut was read.',
      )
    }
  },
} satisfies Importer

import type { OpenOptions } from '@shared/api/files'
import { findDevice } from '../../devices/registry'
import type { SourceEntry } from '../../recording/entry'
import { startsLikeMcap } from '../../recording/mcap/sections'
import { RecordingReader } from '../../recording/mcap/recording-reader'
import { type Importer, Match } from '../format'
import { withStatedRate } from '../logged-source'

function withOverrides(entry: SourceEntry, options: OpenOptions): SourceEntry {
  const isChosen = (options.sourceId ?? entry.sourceId) === entry.sourceId
  const device = (isChosen && options.device) || entry.device
  const recorded = device === entry.device ? { ...findDevice(device)?.settingsOfOldRecordings, ...entry.settings } : {}
  const settings = { ...recorded, ...(isChosen ? options.settings : {}) }
  return { ...entry, device, settings: withStatedRate(device, settings, options.rate) }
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

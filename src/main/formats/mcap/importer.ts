import { startsLikeMcap } from '../../recording/mcap/sections'
import type { RecordingVisitor } from '../../recording/mcap/recording-reader'
import { type Importer, Match } from '../format'
import { readRecording } from './read-recording'

export default {
  id: 'mcap',
  detect: ({ head, extension }) =>
    startsLikeMcap(head) && (head.length >= 5 || extension === '.mcap') ? Match.certain : Match.none,
  async read(file, session, options, job) {
    const visitor: RecordingVisitor = {
      entry: (entry) => session.apply(entry),
      damage(time, message) {
        session.complete = false
        session.warn(message)
        for (const source of session.sources.values()) {
          source.interrupt(time)
          source.problem({ time, message })
        }
      },
    }
    const reader = await readRecording(file, options, visitor, job)
    session.startedAtMs = reader.startedAtMs
    if (reader.cut) {
      session.complete = false
      session.warn(
        'The recording is incomplete: it was cut short or is still being written. All before the cut was read.',
      )
    }
  },
} satisfies Importer

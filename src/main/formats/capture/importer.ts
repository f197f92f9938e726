import { type Importer, Match } from '../format'
import { readPieces } from '../input-file'
import { addLoggedSource } from '../logged-source'

const looksLikeText = (head: Uint8Array): boolean =>
  head.filter((byte) => byte > 0 && byte < 9).length < head.length / 100

/** Bytes as they came from a port, with no times. */
export default {
  id: 'bytes',
  detect: (file, options) => (options.device !== undefined || looksLikeText(file.head) ? Match.fallback : Match.none),
  async read(file, session, options, job) {
    const source = addLoggedSource(session, file, options.device ?? 'text', options)
    for await (const bytes of readPieces(file, job)) {
      session.apply({ kind: 'bytes', sourceId: source.id, time: NaN, direction: 'rx', port: '', bytes })
    }
  },
} satisfies Importer

import { type Importer, Match } from '../format'
import { readPieces } from '../input-file'
import { addLoggedSource } from '../logged-source'
import { detectEncoding, looksLikeText, readUtf8 } from '../text-file'

/** Bytes as they came from a port, with no times. */
export default {
  id: 'bytes',
  detect: (file, options) => (options.device !== undefined || looksLikeText(file.head) ? Match.fallback : Match.none),
  async read(file, session, options, job) {
    const source = addLoggedSource(session, file, options.device ?? 'text', options)
    // A terminal or an editor may have saved the text as UTF-16. Anything else is taken byte for byte.
    const savedAsUnicode = looksLikeText(file.head) && detectEncoding(file.head).startsWith('utf-')
    for await (const bytes of savedAsUnicode ? readUtf8(file, job) : readPieces(file, job)) {
      session.apply({ kind: 'bytes', sourceId: source.id, time: NaN, direction: 'rx', port: '', bytes })
    }
  },
} satisfies Importer

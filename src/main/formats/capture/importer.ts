import { encodeUtf8 } from '@shared/util/bytes'
import { UserError } from '@shared/util/errors'
import { type Importer, Match } from '../format'
import { readPieces } from '../input-file'
import { addLoggedSource } from '../logged-source'
import { detectEncoding, forEachLine, headLines, looksLikeText, readUtf8 } from '../text-file'
import { labelledTime } from './labelled-time'
import { asMonitorLine, isTerminalHeader } from './terminal-log'

/** Bytes as they came from a port, or as a terminal saved them. */
export default {
  id: 'bytes',
  detect: (file, options) => (options.device !== undefined || looksLikeText(file.head) ? Match.fallback : Match.none),
  async read(file, session, options, job) {
    const isText = looksLikeText(file.head)
    const lines = isText ? headLines(file) : []
    const time = options.device === undefined ? labelledTime(lines) : null
    const settings = { ...time?.settings, ...options.settings }
    if (time?.doubt && !options.rate && !options.settings?.timeUnit) session.warn(time.doubt)
    const source = addLoggedSource(session, file, options.device ?? 'text', { ...options, settings })
    const push = (bytes: Uint8Array): void =>
      session.apply({ kind: 'bytes', sourceId: source.id, time: NaN, direction: 'rx', port: '', bytes })
    if (lines.slice(0, 20).some((line) => line.startsWith('[') && asMonitorLine(line) !== line)) {
      await forEachLine(file, job, (line) => push(encodeUtf8(`${asMonitorLine(line)}\n`)))
    } else {
      // A terminal or an editor may have saved the text as UTF-16. Anything else is taken byte for byte.
      const pieces =
        isText && detectEncoding(file.head).startsWith('utf-') ? readUtf8(file, job) : readPieces(file, job)
      let inHeader = isTerminalHeader(lines[0] ?? '')
      for await (const bytes of pieces) {
        push(inHeader ? bytes.subarray(bytes.indexOf(0x0a) + 1) : bytes)
        inHeader = false
      }
    }
    if (options.device !== undefined) return
    source.finish(NaN)
    if (session.channels.length > 0) return
    const first = session.events.length > 0 ? ` ${session.events.at(0).summary}` : ''
    throw new UserError(
      `${file.name} holds no rows of numbers.${first} If it is a device's log, name the device (--device).`,
    )
  },
} satisfies Importer

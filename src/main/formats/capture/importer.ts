import type { OpenOptions } from '@shared/api/files'
import { RUN_ON_BYTES } from '@shared/protocols/text/settings'
import { LINES_START } from '@shared/protocols/text/text-channels'
import { UserError } from '@shared/util/errors'
import type { Session } from '../../recording/session'
import type { Source } from '../../recording/source'
import { type Importer, type InputFile, Match } from '../format'
import { readPieces } from '../input-file'
import { addLoggedSource, type Settings, withStatedRate } from '../logged-source'
import { detectEncoding } from '../../system/text-encoding'
import { headLines, readUtf8 } from '../text-file'
import { isAllHex, isHexDump, isOneLine, isPrinted, looksLikeLog } from './printed-lines'

const FEW_LINES = 5

/** Settings that can be detected from a whole file, but not line by line. */
function settingsShownBy(file: InputFile, given: Settings, session: Session): Settings {
  const head = headLines(file)
  // An empty time column, given on its own, says that there is none.
  const settings: Settings = given.timeColumn === '' ? { findClocks: false } : {}
  if (given.lists === undefined && file.size < RUN_ON_BYTES && isOneLine(head)) {
    settings.lists = 'samples'
    session.warn('The values are all on one line, so they are read as one signal.')
  }
  if (given.numbers === undefined && isAllHex(head)) {
    settings.numbers = 'hex'
    session.warn('The values are read as hex. If they are not, set "Numbers are" (--set numbers=decimal).')
  }
  return settings
}

/** By the lines' own dates, which are local time unless they name a zone. */
function startOf(source: Source): number | null {
  const start = source.stateAt(LINES_START, Infinity)
  if (!start) return null
  return start.zoned ? start.ms : new Date(new Date(start.ms).toISOString().slice(0, -1)).getTime()
}

/** Any long text has a few numbers with a word in front. That does not make it a log. */
function holdsSamples(file: InputFile, { channels }: Session, { problems }: Source): boolean {
  const samples = Math.max(0, ...channels.map(({ length }) => length))
  const isMostlyRead = problems <= Math.max(FEW_LINES, samples * (samples < 2 * FEW_LINES ? 2 : 10))
  return samples > 0 && (isMostlyRead || isPrinted(headLines(file)))
}

function detect(file: InputFile, { device, format }: OpenOptions): Match {
  if (device !== undefined) return Match.fallback
  if (!looksLikeLog(file.head)) return Match.none
  if (Object.keys(format ?? {}).length > 0) return Match.fallback
  const head = headLines(file)
  return isPrinted(head) || isHexDump(head) ? Match.printed : Match.fallback
}

/** Bytes as they came from a port, or as a terminal saved them. */
export default {
  id: 'bytes',
  detect,
  async read(file, session, options, job) {
    const { device = 'text', settings: given = {} } = options
    const shown = device === 'text' ? settingsShownBy(file, given, session) : {}
    const settings = withStatedRate(device, { ...shown, ...given }, options.rate)
    const source = addLoggedSource(session, file, device, { ...options, settings })
    // A terminal or an editor may have saved the text as UTF-16. Anything else is taken byte for byte.
    const isUnicode = looksLikeLog(file.head) && detectEncoding(file.head).startsWith('utf-')
    for await (const bytes of isUnicode ? readUtf8(file, job) : readPieces(file, job))
      session.apply({ kind: 'bytes', sourceId: source.id, time: NaN, direction: 'rx', port: '', bytes })
    source.finish(NaN)
    session.startedAtMs = startOf(source)
    if (options.device !== undefined || holdsSamples(file, session, source)) return
    const first = session.events.length > 0 ? ` ${session.events.at(0).summary}` : ''
    throw new UserError(
      `${file.name} holds no rows of numbers.${first} If it is a device's log, name the device (--device).`,
    )
  },
} satisfies Importer

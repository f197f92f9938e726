import type { Direction } from '@shared/model/event'
import { UserError } from '@shared/util/errors'
import { concatBytes } from '@shared/util/bytes'
import { likelyDirection, shareInFrames } from '@shared/protocols/bgapi/recognise'
import { DayCounter } from '@shared/protocols/text/stamp'
import { formatDuration, plural } from '@shared/util/format'
import { type Importer, type InputFile, Match } from '../format'
import { addLoggedSource } from '../logged-source'
import { headLines, looksLikeText } from '../text-file'
import { type LogLine, readLogLine } from './log-line'
import { forEachLogLine } from './read-lines'

const MAY_HAVE_DIRECTION = /(?<![a-z])(?:[tr]x|sen[dt]|wr[io]te|recv|received?|read)(?![a-z])|<[-=<]/i
const MIN_SHARE_WITHOUT_TAGS = 0.9
// Less is two threads that wrote their lines out of turn.
const CLOCK_STEP_SECONDS = 1

function survey(file: InputFile) {
  const lines = headLines(file).map(readLogLine)
  const tagged = lines.flatMap((line) => (line.kind === 'bytes' && line.direction ? [line] : []))
  const streams: Record<Direction | 'untagged', Uint8Array[]> = { rx: [], tx: [], untagged: [] }
  let stream = streams.untagged
  for (const line of lines) {
    if (line.kind === 'bytes') (stream = line.direction ? streams[line.direction] : stream).push(line.bytes)
  }
  const [rx, tx, untagged] = [streams.rx, streams.tx, streams.untagged].map(concatBytes)
  return { lines, tagged, rx, tx, untagged }
}

/** BLEGUI decodes each frame on a line of its own, and puts dots in its dates. */
const isFromBlegui = (file: InputFile, lines: readonly LogLine[]): boolean =>
  lines.some(({ kind }) => kind === 'decoded') ||
  headLines(file).some((text, at) => lines[at].kind === 'remark' && /^\d{4}\.\d\d\.\d\d /.test(text))

const isData = ({ kind }: LogLine): boolean => kind === 'bytes' || kind === 'bad'

/** `TX` and `RX` lines of hex, as people write them, and as BLEGUI and their own programs log them. */
export default {
  id: 'bgapi-hex',
  detect(file, { device }) {
    if ((device ?? 'bgapi') !== 'bgapi' || !looksLikeText(file.head)) return Match.none
    if (device) return Match.likely
    if (!headLines(file).some((line) => MAY_HAVE_DIRECTION.test(line))) return Match.none
    const { lines, tagged, rx, tx } = survey(file)
    const readable = lines.filter(({ kind }) => kind === 'bytes').length >= lines.filter(isData).length / 2
    // Many sketches print "read" or an arrow before numbers, so those must be frames nearly throughout.
    const least = headLines(file).some((line) => /\b[tr]x\b/i.test(line)) ? 0 : MIN_SHARE_WITHOUT_TAGS
    const straight = shareInFrames(rx, 'rx') > least || shareInFrames(tx, 'tx') > least
    // A log that was written from the module's side has the tags the other way round.
    const framed = straight || Math.min(shareInFrames(rx, 'tx'), shareInFrames(tx, 'rx')) > MIN_SHARE_WITHOUT_TAGS
    return tagged.length > 0 && readable && framed ? Match.likely : Match.none
  },
  async read(file, session, options, job) {
    const { lines, tagged, rx, tx, untagged } = survey(file)
    const stated = options.settings?.direction
    // Hex with no tags at all is one direction's bytes.
    let direction = tagged.length > 0 ? null : stated === 'rx' || stated === 'tx' ? stated : likelyDirection(untagged)
    const sawAll = file.size <= file.head.length
    const only = direction ?? (sawAll && rx.length === 0 ? 'tx' : sawAll && tx.length === 0 ? 'rx' : 'both')
    const settings = { ...options.settings, direction: (stated ?? 'auto') === 'auto' ? only : (stated ?? only) }
    if (settings.direction === 'tx') session.warn('The log holds only the host’s side, so responses are not checked.')
    if (isFromBlegui(file, lines)) session.format = 'blegui'
    const source = addLoggedSource(session, file, 'bgapi', { ...options, settings })
    const days = new DayCounter()
    let [firstMs, time, count, remarks, clockSteps] = [NaN, NaN, 0, 0, 0]

    function advanceTo(stampMs: number, lineNumber: number): void {
      if (Number.isNaN(stampMs)) return
      if (Number.isNaN(firstMs)) firstMs = stampMs
      const back = time - (stampMs - firstMs) / 1000
      if (back > CLOCK_STEP_SECONDS) {
        firstMs -= 1000 * back
        if (++clockSteps === 1)
          session.warn(
            `At line ${lineNumber} the log’s clock steps back by ${formatDuration(back)}. Later times go on from there.`,
          )
      }
      time = Math.max(time || 0, (stampMs - firstMs) / 1000)
    }

    await forEachLogLine(file, job, (line, number) => {
      if (line.kind === 'remark' && line.holdsHex)
        source.problem({ time, message: `Line ${number} was skipped. It holds hex, but no TX or RX just before it.` })
      else if (line.kind === 'remark') remarks++
      if (line.kind !== 'bytes' && line.kind !== 'bad') return
      direction = line.direction ?? direction
      if (line.kind === 'bad' || !direction) {
        const cause = line.kind === 'bad' ? line.cause : 'It has no TX or RX, and follows no line that has.'
        return source.problem({
          time,
          direction: direction ?? undefined,
          message: `Line ${number} was skipped. ${cause}`,
        })
      }
      if (line.stamp) advanceTo(days.unwrap(line.stamp), number)
      count += line.bytes.length
      if (line.bytes.length > 0)
        session.apply({ kind: 'bytes', sourceId: source.id, time, direction, port: '', bytes: line.bytes })
    })
    if (remarks > 0 && count > 0)
      session.warn(`Passed over: ${plural(remarks, 'line')} with no bytes, but other messages of the program.`)
    if (count === 0) throw new UserError(`${file.name} holds no bytes in hex. Lines should look like "TX 00 00 00 01".`)
  },
} satisfies Importer

import type { Direction } from '@shared/model/event'
import { UserError } from '@shared/util/errors'
import { concatBytes } from '@shared/util/bytes'
import { likelyDirection, shareInFrames } from '@shared/protocols/bgapi/recognise'
import { type Importer, type InputFile, Match } from '../format'
import { addLoggedSource } from '../logged-source'
import { forEachLine, headLines, looksLikeText } from '../text-file'
import { type LogLine, readLogLine } from './log-line'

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

const isData = ({ kind }: LogLine): boolean => kind === 'bytes' || kind === 'bad'

/** `TX` and `RX` lines of hex, as people write them and as BLEGUI logs them. */
export default {
  id: 'bgapi-hex',
  detect(file, { device }) {
    if ((device ?? 'bgapi') !== 'bgapi' || !looksLikeText(file.head)) return Match.none
    if (device) return Match.likely
    if (!headLines(file).some((line) => /\b[tr]x\b/i.test(line))) return Match.none
    const { lines, tagged, rx, tx } = survey(file)
    const readable = lines.filter(({ kind }) => kind === 'bytes').length >= lines.filter(isData).length / 2
    const framed = shareInFrames(rx, 'rx') > 0 || shareInFrames(tx, 'tx') > 0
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
    if (lines.some(({ kind }) => kind === 'decoded')) session.format = 'blegui'
    const source = addLoggedSource(session, file, 'bgapi', { ...options, settings })
    let [firstMs, time, count] = [NaN, NaN, 0]

    await forEachLine(file, job, (text, number) => {
      const line = readLogLine(text)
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
      if (Number.isNaN(firstMs)) firstMs = line.stampMs
      // The clock of the computer that wrote the log may have been set back.
      if (!Number.isNaN(line.stampMs)) time = Math.max(time || 0, (line.stampMs - firstMs) / 1000)
      count += line.bytes.length
      if (line.bytes.length > 0)
        session.apply({ kind: 'bytes', sourceId: source.id, time, direction, port: '', bytes: line.bytes })
    })
    if (count === 0) throw new UserError(`${file.name} holds no bytes in hex. Lines should look like "TX 00 00 00 01".`)
  },
} satisfies Importer

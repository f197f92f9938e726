import { type HexLine, parseHexLine } from '@shared/protocols/hex-line'
import { messageOf } from '@shared/util/errors'
import { findDevice } from '../../devices/registry'
import { type Importer, Match } from '../format'
import { addLoggedSource, withStatedRate } from '../logged-source'
import { forEachLine, headLines, looksLikeText } from '../text-file'

// hexdump ends with the length alone, which would pass for four bytes.
const CLOSING_OFFSET = /^[0-9a-f]{8}$/i
const NUMBERED_ROW = /^[0-9a-f]{8} {2}.*\|$/i

function readLine(line: string): HexLine | string | null {
  try {
    return parseHexLine(line)
  } catch (error) {
    return messageOf(error)
  }
}

/** A binary device's bytes as a terminal or a sniffer prints them. Each line counts as a packet. */
export default {
  id: 'hex-dump',
  detect(file, { device = '' }) {
    if (!findDevice(device)?.readsHexDumps || !looksLikeText(file.head)) return Match.none
    const lines = headLines(file).flatMap((line) => readLine(line) ?? [])
    return lines.filter((line) => typeof line !== 'string').length > lines.length / 2 ? Match.likely : Match.none
  },
  async read(file, session, options, job) {
    const { device = '', settings = {}, rate } = options
    const stated = { ...options, settings: withStatedRate(device, settings, rate) }
    const source = addLoggedSource(session, file, device, stated, { keepsPackets: true })
    let numbered = false
    await forEachLine(file, job, (line, number) => {
      numbered ||= NUMBERED_ROW.test(line)
      const read = numbered && CLOSING_OFFSET.test(line) ? null : readLine(line)
      if (typeof read === 'string') source.problem({ time: NaN, message: `Line ${number}: ${read}` })
      else if (read) session.apply({ kind: 'bytes', sourceId: source.id, time: NaN, port: '', ...read })
    })
  },
} satisfies Importer

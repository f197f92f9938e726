import type { OpenOptions } from '@shared/api/files'
import { decodeConfig, encodeConfig, GAIN_ASSUMED, lacksGain } from '@shared/protocols/wier/config'
import { type HexLine, parseHexLine } from '@shared/protocols/hex-line'
import { PACKET_BYTES } from '@shared/protocols/wier/packet'
import { WIER } from '@shared/protocols/wier/profile'
import { messageOf, UserError } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import { type Importer, type InputFile, Match } from '../format'
import { addLoggedSource } from '../logged-source'
import { forEachLine, headLines, looksLikeText } from '../text-file'

const MAX_LINE_CHARACTERS = 4096
const SAMPLED_LINES = 50

/** The line's bytes if they are a whole packet, else why not. */
function readLine(line: string): HexLine | string | null {
  try {
    const parsed = parseHexLine(line)
    if (!parsed || parsed.direction === 'tx' || parsed.bytes.length === PACKET_BYTES) return parsed
    return `A packet has ${PACKET_BYTES} bytes, not ${parsed.bytes.length}.`
  } catch (error) {
    return messageOf(error)
  }
}

/** Packets with consecutive counters. A table of 20 small numbers is valid hex too, but has none. */
function looksLikePackets(file: InputFile): boolean {
  const lines = headLines(file).slice(0, SAMPLED_LINES)
  if (lines.some((line) => line.length > MAX_LINE_CHARACTERS) || !lines.some((line) => /[a-f]{2}|\d[a-f]/i.test(line)))
    return false
  const counters = lines
    .map(readLine)
    .flatMap((read) => (typeof read === 'object' && read?.direction === 'rx' ? [read.bytes[19]] : []))
  const following = counters.filter((counter, at) => counter === (counters[at - 1] + 1) % 256).length
  return following > lines.length / 3
}

const statesConfig = ({ settings = {} }: OpenOptions): boolean => 'config' in settings || 'gain' in settings

/** A WiER's notifications in hex, one a line. */
export default {
  id: 'wier-hex',
  detect(file, { device }) {
    if (device !== undefined && device !== 'wier') return Match.none
    return looksLikeText(file.head) && (device === 'wier' || looksLikePackets(file)) ? Match.likely : Match.none
  },
  async read(file, session, options, job) {
    const stated = options.settings?.config
    // The device's settings refuse gain code 7, so that it is never sent. A log may still have been made with it.
    const assumed =
      typeof stated === 'number' && lacksGain(stated) ? { config: encodeConfig(decodeConfig(stated)) } : null
    if (assumed) session.warn(GAIN_ASSUMED)
    const source = addLoggedSource(session, file, 'wier', { ...options, settings: { ...options.settings, ...assumed } })
    const counts = { packets: 0, bad: 0 }
    let firstFault = ''
    let configured = statesConfig(options)
    const visit = (line: string, number: number): void => {
      const read = readLine(line)
      if (read === null) return
      if (typeof read === 'string') {
        const message = `Line ${number}: ${read}`
        if (counts.bad++ === 0) firstFault = message
        return source.problem({ time: NaN, message })
      }
      if (read.direction === 'rx') counts.packets++
      else configured ||= counts.packets === 0
      const port = read.direction === 'rx' ? WIER.samples : WIER.config
      session.apply({ kind: 'bytes', sourceId: source.id, time: NaN, port, ...read })
    }
    await forEachLine(file, job, visit, MAX_LINE_CHARACTERS)
    if (counts.packets === 0) {
      throw new UserError(
        `${file.name} holds no WiER notification (${PACKET_BYTES} bytes in hex on a line). ${firstFault}`.trim(),
      )
    }
    if (counts.bad > 0) session.warn(`Skipped ${plural(counts.bad, 'line')}. ${firstFault}`)
    if (!configured) {
      const { rate, gain } = source.description.settings
      session.warn(
        `The log does not hold the configuration: ${options.rate ?? rate} samples/s and gain ${gain} are assumed. State the byte with --config.`,
      )
    }
  },
} satisfies Importer

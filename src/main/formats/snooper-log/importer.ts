import type { TrafficEvent } from '@shared/model/event'
import { SnooperLogDecoder } from '@shared/protocols/eeprom/log-decoder'
import { isMonitorTraffic } from '@shared/protocols/hl168y/recognise'
import { SlotReporter } from '@shared/protocols/hl168y/slot-reporter'
import { encodeUtf8 } from '@shared/util/bytes'
import { type Importer, type InputFile, Match } from '../format'
import { addLoggedSource } from '../logged-source'
import { decodeText } from '../../system/text-encoding'
import { readUtf8 } from '../text-file'

// Enough to recognise a log, and cheap for files that are not logs.
const DETECTED_BYTES = 4096
// A paste may bring a few lines of prose with it.
const STRAY_BYTES_PER_OPERATION = 100

/** What the start of the file decodes to, and how much of it is no operation. */
function tryDecoding(head: Uint8Array): { events: TrafficEvent[]; strayBytes: number } {
  const found = { events: [] as TrafficEvent[], strayBytes: 0 }
  const sink = {
    event: (event: TrafficEvent) => void found.events.push(event),
    problem: ({ bytes }: { bytes?: Uint8Array }) => void (found.strayBytes += bytes?.length ?? 0),
  }
  const decoder = new SnooperLogDecoder(null, new SlotReporter(sink), sink)
  decoder.push({ time: NaN, direction: 'rx', port: '', bytes: encodeUtf8(decodeText(head)) })
  decoder.finish()
  return found
}

function looksLikeLog(file: InputFile): boolean {
  const { events, strayBytes } = tryDecoding(file.head.subarray(0, DETECTED_BYTES))
  const operations = events.filter(({ type }) => type === 'eeprom').length

  return operations * STRAY_BYTES_PER_OPERATION > strayBytes
}

const likelyDevice = (file: InputFile): string =>
  isMonitorTraffic(tryDecoding(file.head).events) ? 'hl168y' : 'eeprom'

/** The snooper's output, saved or pasted. It has no times. */
export default {
  id: 'snooper-log',
  detect(file, { device }) {
    const wanted = device === undefined ? looksLikeLog(file) : device === 'eeprom' || device === 'hl168y'
    return wanted ? Match.likely : Match.none
  },
  async read(file, session, options, job) {
    const device = options.device ?? (options.settings?.chip ? 'eeprom' : likelyDevice(file))
    const source = addLoggedSource(session, file, device, options)
    for await (const bytes of readUtf8(file, job))
      session.apply({ kind: 'bytes', sourceId: source.id, time: NaN, direction: 'rx', port: '', bytes })
  },
} satisfies Importer

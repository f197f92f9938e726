import type { TrafficEvent } from '@shared/model/event'
import { SnooperLogDecoder } from '@shared/protocols/eeprom/log-decoder'
import { SlotReporter } from '@shared/protocols/hl168y/slot-reporter'
import { CHIP_BYTES } from '@shared/protocols/hl168y/slot'
import { encodeUtf8 } from '@shared/util/bytes'
import { type Importer, type InputFile, Match } from '../format'
import { addLoggedSource } from '../logged-source'
import { decodeText } from '../../system/text-encoding'
import { readUtf8 } from '../text-file'

// Enough to recognise a log, and cheap for files that are not logs.
const DETECTED_BYTES = 4096
// A paste may bring a few lines of prose with it.
const STRAY_BYTES_PER_OPERATION = 100
// A garbled line may give an address beyond the monitor's chip. A larger chip gives more of them than both of these.
const STRAY_ADDRESSES = 3
const STRAY_SHARE = 0.05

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

/** The monitor, if the log fits its chip and the slots are mostly readings that a person could have. */
function likelyDevice(file: InputFile): string {
  const { events } = tryDecoding(file.head)
  const readings = events
    .flatMap(({ type, fields }) => (type === 'reading' ? [fields] : []))
    .filter(({ systolic, diastolic }) => diastolic > 0 && systolic > diastolic && systolic < 300)
  const invalid = events.filter(({ type, fields }) => type === 'problem' && 'status' in fields)
  const beyond = events.filter(({ fields }) => fields && 'chip' in fields && (fields.address ?? 0) >= CHIP_BYTES)
  const fits = beyond.length <= Math.max(STRAY_ADDRESSES, STRAY_SHARE * events.length)
  return fits && readings.length > 0 && readings.length * 4 >= invalid.length ? 'hl168y' : 'eeprom'
}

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

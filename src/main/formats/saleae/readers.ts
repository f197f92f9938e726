import type { OpenOptions } from '@shared/api/files'
import type { Direction, EventOf } from '@shared/model/event'
import { toHex } from '@shared/util/bytes'
import { allDevices, findDevice } from '../../devices/registry'
import type { Session } from '../../recording/session'
import type { Source } from '../../recording/source'
import type { InputFile } from '../format'
import { addI2cSource } from '../i2c-source'
import { addLoggedSource } from '../logged-source'
import { looksLikeText } from '../text-file'
import { parseByte } from './byte-text'
import { I2cRows, POSITIONS_PER_SECOND } from './i2c-rows'
import type { LogicRow } from './rows'

declare module '@shared/model/event' {
  interface DeclaredEvents {
    saleae: EventOf<'bytes'>
  }
}

/** An analyzer, and its rows among the first of the file. */
export interface Analyzer {
  readonly name: string
  readonly rows: readonly LogicRow[]
  readonly ascii: boolean
}

export interface BusReader {
  readonly source: Source
  /** The analyzers whose rows it takes. */
  readonly names: readonly string[]
  /** Gives the reason if the row cannot be used. */
  add(row: LogicRow): string | null
  finish(time: number): void
}

const BURST_BYTES = 32
const BURST_PAUSE_SECONDS = 0.005

export function i2cReader(
  file: InputFile,
  session: Session,
  options: OpenOptions,
  { name, rows, ascii }: Analyzer,
): BusReader {
  const { source, createDecoder } = addI2cSource(session, file, options, `${file.name} holds I2C traffic, which`)
  const decoder = createDecoder(POSITIONS_PER_SECOND)
  const messages = new I2cRows(rows, ascii, (message) => {
    source.bytesReceived += message.bytes.length
    decoder.take(message)
  })
  if (messages.splitsByTime)
    session.warn(
      'The export does not number its packets, so pauses were taken as the ends of transfers. Logic’s data table has START and STOP.',
    )
  return {
    source,
    names: [name],
    add: (row) => (Number.isNaN(row.time) ? messages.abandon('it has no time') : messages.add(row)),
    finish(time) {
      messages.finish()
      decoder.finish(time)
    },
  }
}

const bytesOf = ({ rows, ascii }: Analyzer): Uint8Array =>
  Uint8Array.from(rows.flatMap(({ data = '' }) => parseByte(data, ascii) ?? []))

function likelyDevice(bytes: Uint8Array): string | undefined {
  if (looksLikeText(bytes) && !bytes.includes(0)) return 'text'
  return allDevices.find(({ duplex }) => duplex?.recognises(bytes))?.id
}

/** With no decoder, the bytes are listed as they came. */
function burstLister(source: Source): { push(time: number, byte: number): void; flush(): void } {
  let [bytes, first, last]: [number[], number, number] = [[], 0, 0]
  const flush = (): void => {
    if (bytes.length > 0)
      source.event({
        type: 'bytes',
        time: first,
        name: 'bytes',
        summary: toHex(bytes, ' '),
        bytes: Uint8Array.from(bytes),
      })
    source.bytesReceived += bytes.length
    bytes = []
  }
  const push = (time: number, byte: number): void => {
    if (bytes.length === BURST_BYTES || time - last > BURST_PAUSE_SECONDS) flush()
    if (bytes.push(byte) === 1) first = time
    last = time
  }
  return { push, flush }
}

/** `analyzers` are the serial ones, the busiest first. That is the device's side; of a duplex protocol, both sides are read. */
export function serialReader(
  file: InputFile,
  session: Session,
  options: OpenOptions,
  analyzers: readonly Analyzer[],
): BusReader {
  const device = options.device ?? likelyDevice(bytesOf(analyzers[0]))
  const duplex = findDevice(device)?.duplex
  const sides = analyzers.slice(0, duplex ? 2 : 1)
  const stated = options.settings?.direction
  const statedSide = sides.length === 1 && (stated === 'rx' || stated === 'tx') ? stated : undefined
  const first: Direction = duplex ? (statedSide ?? duplex.directionOf(bytesOf(sides[0]))) : 'rx'
  const directions: Direction[] = [first, first === 'rx' ? 'tx' : 'rx']
  const side: Record<string, string> = duplex ? { direction: sides.length === 2 ? 'both' : first } : {}
  const source =
    device === undefined
      ? session.addImport(file.name)
      : addLoggedSource(session, file, device, { settings: { ...options.settings, ...side } })
  const bursts = device === undefined ? burstLister(source) : null
  if (bursts)
    session.warn(
      'These serial bytes are not text, so they are only listed. To decode them, name the device (--device).',
    )
  if (sides.length === 2)
    session.warn(`From the traffic, "${sides[directions.indexOf('tx')].name}" is the host’s side.`)
  const names = sides.map(({ name }) => name)
  return {
    source,
    names,
    add({ analyzer, time, data = '', error }) {
      const at = names.indexOf(analyzer)
      const byte = parseByte(data, sides[at].ascii)
      if (Number.isNaN(time)) return 'it has no time'
      if (byte === null) return 'its value is no byte'
      if (error)
        source.problem({
          time,
          direction: directions[at],
          message: `A byte has a ${error.slice(0, 20)} error. Check the analyzer’s bit rate.`,
        })
      if (bursts) bursts.push(time, byte)
      else
        session.apply({
          kind: 'bytes',
          sourceId: source.id,
          time,
          direction: directions[at],
          port: '',
          bytes: Uint8Array.of(byte),
        })
      return null
    },
    finish: () => bursts?.flush(),
  }
}

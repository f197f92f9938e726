import { parseClock } from '../cells/clock'

/** A row of any of Logic's exports. Bytes stay text until the radix of the whole file is known. */
export interface LogicRow {
  readonly analyzer: string
  readonly time: number
  readonly kind: 'start' | 'stop' | 'address' | 'data' | 'other'
  readonly data?: string
  /** The I2C analyzer's own export has no rows for addresses: each row repeats its address and its packet's number. */
  readonly address?: string
  readonly packet?: string
  readonly read?: boolean
  /** Only I2C has it. */
  readonly ack?: boolean
  readonly error?: string
}

type Cells = (heading: string) => string
type RowReader = (cell: Cells) => Omit<LogicRow, 'time'>

const isAck = (text: string): boolean => /^(?:ack|true)$/i.test(text)
const KINDS = ['start', 'stop', 'address', 'data'] as const

const i2cExport: RowReader = (cell) => ({
  analyzer: 'I2C',
  kind: cell('data') === '' ? 'address' : 'data',
  data: cell('data'),
  address: cell('address'),
  packet: cell('packet id'),
  read: /^r/i.test(cell('read/write')),
  ack: isAck(cell('ack/nak') || cell('ack/nack') || cell('ack')),
})

const serialExport: RowReader = (cell) => ({
  analyzer: 'Async Serial',
  kind: 'data',
  data: cell('value'),
  error: ['parity', 'framing'].find((kind) => cell(`${kind} error`) !== ''),
})

/** Logic 2's table of all analyzers. */
const dataTable: RowReader = (cell) => ({
  analyzer: cell('name'),
  kind: KINDS.find((kind) => kind === cell('type')) ?? 'other',
  data: cell('data'),
  address: cell('type') === 'address' ? cell('address') : undefined,
  read: /^true$/i.test(cell('read')),
  ack: cell('ack') === '' ? undefined : isAck(cell('ack')),
  error: cell('error') || undefined,
})

/** Logic 1's list of all analyzers, which has each frame in words. */
const decodedProtocols: RowReader = (cell) => {
  const [analyzer, text] = [cell('analyzer name'), cell('decoded protocol result')]
  const [, direction, address, byte, ack] =
    /^(?:Setup (Read|Write) to \[(.+)\]|(.+)) \+ (ACK|NAK|Missing ACK\/NAK)$/.exec(text) ?? []
  if (ack)
    return {
      analyzer,
      kind: direction ? 'address' : 'data',
      address,
      data: byte,
      read: direction === 'Read',
      ack: isAck(ack),
    }
  const [, data, error] = /^(.*?)(?: \((framing|parity)[^()]*error\))?$/s.exec(text) ?? []
  const isByte = /^(?:\S{1,5}|' '|0b[01 ]+)(?: \(0x\w\w\))?$/.test(data)
  return { analyzer, kind: isByte ? 'data' : 'other', data, error }
}

const LAYOUTS: readonly (readonly [headings: readonly string[], reader: RowReader])[] = [
  [['time [s]', 'packet id', 'address', 'data', 'read/write'], i2cExport],
  [['time [s]', 'value', 'parity error', 'framing error'], serialExport],
  [['name', 'type', 'start_time', 'duration'], dataTable],
  [['time [s]', 'analyzer name', 'decoded protocol result'], decodedProtocols],
  [['time [s]', 'packet id', 'mosi', 'miso'], () => ({ analyzer: 'SPI', kind: 'other' })],
]

/** A cell may be a lone quote or a lone space, so this is not the tables' splitter. */
function cellsOf(line: string, separator: string): string[] {
  if (!line.includes('"')) return line.split(separator)
  const cell = new RegExp(`(?:^|${separator})(?:"((?:[^"]|"")*)"(?=${separator}|$)|([^${separator}]*))`, 'g')
  return [...line.matchAll(cell)].map(([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain)
}

/** How to read the rows under this line, if it is the heading of one of Logic's exports. */
export function rowReaderFor(heading: string): ((line: string) => LogicRow) | null {
  const separator = /[,;\t]/.exec(heading)?.[0]
  if (!separator || heading.length > 2000) return null
  const names = cellsOf(heading, separator).map((name) => name.trim().toLowerCase().replace('time[', 'time ['))
  const reader = LAYOUTS.find(([headings]) => headings.every((name) => names.includes(name)))?.[1]
  if (!reader) return null
  const places = new Map(names.map((name, at) => [name, at]))
  return (line) => {
    const cells = cellsOf(line, separator)
    const cell: Cells = (name) => {
      const text = cells[places.get(name) ?? -1] ?? ''
      return text === ' ' && (name === 'data' || name === 'value') ? text : text.trim()
    }
    const time = cell('time [s]') || cell('start_time')
    return {
      ...reader(cell),
      time: time.includes(':') ? parseClock(time) : Number(time.replace(',', '.').replace(/ ?s$/, '') || NaN),
    }
  }
}

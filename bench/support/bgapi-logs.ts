import { closeSync, openSync, writeSync } from 'node:fs'
import { encodeFrame } from '@shared/protocols/bgapi/codec'
import type { Kind, Params } from '@shared/protocols/bgapi/messages'
import { type ApiFile, silabsTable } from '@shared/protocols/bgapi/silabs/api'
import { toHex } from '@shared/util/bytes'
import { Random } from '@shared/util/random'
import { command, event, response, type Sent, simulatedTraffic } from '../../tests/support/bgapi'

const SAMPLE_BYTES = 18
const ADVERTISERS = 200

/** Each command waits for the response before it, since the first release reports overlaps in another way. */
function patient(traffic: readonly Sent[]): Sent[] {
  const commands: Sent[] = []
  return traffic.flatMap((sent) => {
    if (sent.direction === 'tx') commands.push(sent)
    if (sent.direction === 'tx') return []
    return sent.bytes[0] === 0 ? [{ ...commands.splice(0, 1)[0], time: sent.time }, sent] : [sent]
  })
}

/** A WiER's PIC and its BLE112 at 1000 samples/s, rebooting every ten seconds. No two packets of samples are alike. */
export function* sensorLine(random = new Random(1)): Generator<Sent> {
  const round = patient(simulatedTraffic(10, { sampleRate: 1000 }))
  for (let start = 0; ; start += 10) {
    for (const { direction, bytes, time } of round) {
      const varied = bytes.slice()
      if (direction === 'tx' && bytes.length > 24)
        for (let at = bytes.length - 20; at < bytes.length - 20 + SAMPLE_BYTES; at++) varied[at] = random.below(256)
      yield { direction, bytes: varied, time: start + time }
    }
  }
}

/** What a central's module and its host say, in one generation's messages. */
interface Dialect {
  advert(rssi: number, sender: string, data: string, time: number): Sent
  notification(handle: number, value: string, time: number): Sent
  write(handle: number, data: string, time: number): Sent
  written(isRefused: boolean, time: number): Sent
}

const BLUEGIGA: Dialect = {
  advert: (rssi, sender, data, time) =>
    event('gap_scan_response', { rssi, packet_type: 0, sender, address_type: 1, bond: 255, data }, time),
  notification: (atthandle, value, time) =>
    event('attclient_attribute_value', { connection: 0, atthandle, type: 1, value }, time),
  write: (atthandle, data, time) => command('attclient_write_command', { connection: 0, atthandle, data }, time),
  written: (isRefused, time) =>
    response('attclient_write_command', { connection: 0, result: isRefused ? 0x182 : 0 }, time),
}

const [REPORT, WRITE] = ['scanner_legacy_advertisement_report', 'gatt_write_characteristic_value_without_response']
export const SILABS_API: ApiFile = {
  format: 1,
  name: 'bench.xapi',
  device: 4,
  version: null,
  messages: [
    `event 5 0 scanner ${REPORT} event_flags address:address address_type bonding rssi:dbm channel target_address:address target_address_type data:longAdvert`,
    'event 9 4 gatt gatt_characteristic_value connection characteristic:handle att_opcode:opcode offset:u16 value:bytes',
    `command 9 10 gatt ${WRITE} connection characteristic:handle value:bytes`,
    `response 9 10 gatt ${WRITE} result:status sent_len:u16`,
  ].join('\n'),
}
const silabsMessages = silabsTable([SILABS_API])

function silabs(kind: Kind, name: string, params: Params, time: number): Sent {
  const bytes = encodeFrame(silabsMessages.named(kind, name), params)
  return { direction: kind === 'command' ? 'tx' : 'rx', bytes, time }
}

const UNDIRECTED = { event_flags: 3, bonding: 255, target_address: '00:00:00:00:00:00', target_address_type: 0 }
export const SILABS: Dialect = {
  advert: (rssi, address, data, time) =>
    silabs('event', REPORT, { ...UNDIRECTED, address, address_type: 1, rssi, channel: 37, data }, time),
  notification(characteristic, value, time) {
    const params = { connection: 0, characteristic, att_opcode: 0x1b, offset: 0, value }
    return silabs('event', 'gatt_characteristic_value', params, time)
  },
  write: (characteristic, value, time) => silabs('command', WRITE, { connection: 0, characteristic, value }, time),
  written: (isRefused, time) =>
    silabs('response', WRITE, { result: isRefused ? 0x1a : 0, sent_len: isRefused ? 0 : 4 }, time),
}

/** A central that scans among 200 devices, takes notifications and writes. One write in fifty fails. */
export function* centralLine(says = BLUEGIGA, random = new Random(2)): Generator<Sent> {
  const hex = (count: number): string => toHex(Array.from({ length: count }, () => random.below(256)))
  const advertisers = Array.from({ length: ADVERTISERS }, (_, number) => {
    const name = Buffer.from(`Tag ${number}`)
    const front = `020106${number % 3 ? '' : '03030d18'}${toHex([name.length + 1, 9, ...name])}`
    return { sender: hex(6).replace(/..\B/g, '$&:'), front, changing: number % 2 ? 0 : 4 + (number % 5) }
  })
  for (let time = 0; ;) {
    const later = (): number => (time += 0.001 + random.below(4000) / 1e6)
    const choice = random.below(10)
    if (choice < 3) {
      const { sender, front, changing } = advertisers[random.below(ADVERTISERS)]
      const data = changing ? `${front}${toHex([changing + 3])}ff5900${hex(changing)}` : front
      const rssi = -40 - random.below(60)
      yield says.advert(rssi, sender, data, later())
    } else if (choice < 9) {
      yield says.notification(0x20 + 3 * random.below(4), hex(8 + random.below(13)), later())
    } else {
      yield says.write(0x30, hex(4), later())
      yield says.written(random.below(50) === 0, later())
    }
  }
}

export const bareLine = ({ direction, bytes }: Sent): string => `${direction} ${toHex(bytes)}\n`

/** As BLEGUI's raw lines. */
export function timedLine({ direction, bytes, time }: Sent): string {
  const clock = new Date(9 * 3600e3 + Math.round(1000 * time)).toISOString().slice(11, 23)
  return `2024.03.05 ${clock} ${direction.toUpperCase()}: ${toHex(bytes)}\n`
}

export function writeLog(path: string, frames: number, line: Iterable<Sent>, spell: (sent: Sent) => string): string {
  const file = openSync(path, 'w')
  let [text, done] = ['', 0]
  for (const sent of line) {
    text += spell(sent)
    if (++done % 10_000 === 0 || done === frames) {
      writeSync(file, text)
      text = ''
    }
    if (done === frames) break
  }
  closeSync(file)
  return path
}

import { readdirSync, readFileSync } from 'node:fs'
import { deviceById } from '@main/devices/registry'
import { importFile } from '@main/formats/import-file'
import { encodeMessage } from '@shared/protocols/bgapi/codec'
import { BgapiDecoder } from '@shared/protocols/bgapi/decoder'
import type { Kind, Params } from '@shared/protocols/bgapi/messages'
import { bgapiSettings } from '@shared/protocols/bgapi/settings'
import type { Sink } from '@shared/protocols/decoder'
import { toHex } from '@shared/util/bytes'
import { Random } from '@shared/util/random'
import { dataPath } from './data'

export interface Sent {
  direction: 'rx' | 'tx'
  bytes: Uint8Array
  time: number
}

const piece =
  (kind: Kind) =>
  (name: string, params: Params = {}, time = 0): Sent => ({
    direction: kind === 'command' ? 'tx' : 'rx',
    bytes: encodeMessage({ kind, name, params }),
    time,
  })
export const command = piece('command')
export const response = piece('response')
export const event = piece('event')

/** A simulator's traffic, one frame to a piece unless its PIC is impatient. `script` has a command for each step. */
export function simulatedTraffic(
  seconds: number,
  controls = {},
  seed = 1,
  script: (Sent | null)[] = [],
  settings = {},
): Sent[] {
  const device = deviceById('bgapi')
  const sent: Sent[] = []
  const chosen = device.controls.parse(controls)
  let time = 0
  const simulator = device.createSimulator({
    wire: {
      send: (bytes, _port, direction = 'rx') => sent.push({ direction, bytes: bytes.slice(), time }),
      hangUp() {},
    },
    random: new Random(seed),
    settings,
    controls: () => chosen,
    baudRate: null,
  })
  for (let step = 0; time < seconds; time = ++step / 100) {
    simulator.advance(0.01)
    const next = script[step]
    if (!next) continue
    sent.push({ ...next, time })
    simulator.receive?.(next.bytes, '')
  }
  return sent
}

/** A host scans, connects to the simulated WiER, discovers it and takes some samples. */
export function dongleSession(seed = 1): Sent[] {
  const range = { connection: 0, start: 1, end: 0xffff }
  const parameters = { conn_interval_min: 6, conn_interval_max: 12, timeout: 400, latency: 0 }
  const script = [
    command('system_hello'),
    command('system_get_info'),
    command('connection_disconnect', { connection: 0 }),
    command('gap_set_scan_parameters', { scan_interval: 200, scan_window: 200, active: 1 }),
    command('gap_discover', { mode: 1 }),
    null,
    command('gap_end_procedure'),
    command('gap_connect_direct', { address: 'c0:ff:ee:00:00:05', addr_type: 0, ...parameters }),
    command('attclient_read_by_group_type', { ...range, uuid: '0028' }),
    command('attclient_read_by_type', { ...range, uuid: '0328' }),
    command('attclient_find_information', range),
    command('attclient_read_by_handle', { connection: 0, chrhandle: 3 }),
    command('attclient_attribute_write', { connection: 0, atthandle: 15, data: '0100' }),
    command('attclient_attribute_write', { connection: 0, atthandle: 17, data: '82' }),
    command('connection_get_rssi', { connection: 0 }),
    command('connection_disconnect', { connection: 0 }),
  ].flatMap((step) => [step, null, null, null, null])
  return simulatedTraffic(script.length / 100, { plays: 'dongle' }, seed, script)
}

/** One direction's frames in hex, through the real decoder but no store. */
export function framesIn(traffic: readonly Sent[], direction: Sent['direction']): string[] {
  const frames: string[] = []
  const ignore = () => {}
  const sink = {
    event: (row) => row.type === 'bgapi' && row.direction === direction && frames.push(toHex(row.bytes ?? [])),
    problem: ignore,
    state: ignore,
  } as Partial<Sink> as Sink
  const decoder = new BgapiDecoder(bgapiSettings.parse({ wier: false }), sink, {
    only: null,
    skewSeconds: 0,
    isLog: false,
  })
  for (const sent of traffic) decoder.push({ ...sent, port: '' })
  decoder.finish(NaN)
  return frames
}

export type Damage = 'changed' | 'dropped' | 'added'

/**
 * Damages one byte in each trial. A trial has recovered if the frames before the damaged one are untouched, all from
 * the third after it are right, and no more than three rows stand in between. With `alone`, the other direction
 * is left out, so that it gives no help.
 */
export function recoveryRate(
  traffic: readonly Sent[],
  trials: number,
  damage: Damage,
  alone = false,
  seed = 7,
): number {
  const random = new Random(seed)
  const places = traffic.flatMap(({ bytes }, index) => [...bytes].map((_, at) => ({ index, at })))
  let recovered = 0
  for (let trial = 0; trial < trials; trial++) {
    const { index, at } = places[random.below(places.length)]
    const { direction, bytes } = traffic[index]
    const spoiled = [...bytes]
    if (damage === 'changed') spoiled[at] ^= 1 + random.below(255)
    else if (damage === 'dropped') spoiled.splice(at, 1)
    else spoiled.splice(at, 0, random.below(256))
    const own = (part: readonly Sent[]) => part.filter((sent) => sent.direction === direction)
    const [before, after] = [traffic.slice(Math.max(0, index - 20), index), traffic.slice(index + 1, index + 41)]
    const input = [...before, { ...traffic[index], bytes: Uint8Array.from(spoiled) }, ...after]
    const frames = framesIn(alone ? own(input) : input, direction)
    const [head, tail] = [own(before), own(after).slice(2)].map((part) => part.map((sent) => toHex(sent.bytes)))
    const between = frames.length - head.length - tail.length
    const right = [...head, ...frames.slice(head.length, head.length + between), ...tail]
    if (between >= 0 && between <= 3 && String(right) === String(frames)) recovered++
  }
  return recovered / trials
}

/** The public captures' lines, each with what its comment says of it. */
export function commentedCaptures() {
  const names = readdirSync(dataPath('bgapi')).filter((name) => name.endsWith('.txt'))
  return names.map((name) => {
    const path = dataPath('bgapi', name)
    const lines = [...readFileSync(path, 'utf8').matchAll(/^([TR]X) ([^#]+)#(.*)$/gm)].map(([, tag, hex, comment]) => {
      const [message, ...pairs] = comment.split('|')[0].trim().split(/\s+/)
      const bytes = new Uint8Array(Buffer.from(hex.replaceAll(' ', ''), 'hex'))
      return { direction: tag.toLowerCase() as Sent['direction'], bytes, time: NaN, message, pairs }
    })
    return { path, whole: lines.filter(({ message }) => !message.startsWith('PARTIAL')), lines }
  })
}

/** How many whole frames the public captures hold, and how many of them decode as their comments say. */
export async function agreementWithComments() {
  let [frames, agreeing] = [0, 0]
  for (const { path, whole } of commentedCaptures()) {
    const session = await importFile(path)
    const events = Array.from({ length: session.events.length }, (_, index) => session.events.at(index))
    const rows = events.filter(({ type }) => type === 'bgapi')
    session.close()
    frames += Math.max(whole.length, rows.length)
    agreeing += whole.filter(({ direction, message, pairs }, index) => {
      const params = Object.entries((rows[index]?.fields?.params ?? {}) as Params)
      const said = pairs.map((pair) => pair.split('='))
      const same = params.every(
        ([key, value], at) =>
          said[at]?.[0] === key && value === (typeof value === 'number' ? Number(said[at][1]) : said[at][1]),
      )
      return (
        rows[index]?.name === message && rows[index].direction === direction && params.length === said.length && same
      )
    }).length
  }
  return { frames, agreeing }
}

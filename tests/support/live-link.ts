import { join } from 'node:path'
import { systemClock } from '@main/system/clock'
import { connectSource, sendBytes } from '@shared/api/sources'
import { contents, readAll, toBytes } from './decode'
import { until } from './wait'
import { openWorkbench } from './workbench'

/** A device on the real workbench in real time, recorded from its first byte. */
export async function recordOver(device: string, kind: string, options, settings = {}) {
  const { bench, call, folder } = openWorkbench(undefined, systemClock)
  const { live } = bench
  const path = join(folder, 'link.mcap')
  live.startRecording(path)
  const sourceId = await call(connectSource, { device, settings, link: { kind, options } })
  const source = live.source(sourceId)
  const bytesReceived = () => live.session.sources.get(sourceId).bytesReceived
  return {
    source,
    seen: () => contents(live.session),
    bytesReceived,
    received: (count: number) => until(() => bytesReceived() >= count, `${count} bytes`, 20_000),
    reaches: (state: string) => until(() => source.state === state, `the state ${state}`, 20_000),
    send: (bytes) => call(sendBytes, { sourceId, bytes: toBytes(bytes) }),
    /** Stops, and reads the recording. */
    async replay() {
      await live.stop()
      return readAll(path)
    },
  }
}

/** Olimex frames by the maker's sheet: a5 5a, version 2, a counter, six big-endian words and the switches. */
export function olimexFrames(count: number, first = 0) {
  const numbers = Array.from({ length: count }, (_, at) => first + at)
  const value = (frame: number, channel: number) => (frame * 7 + channel * 100) % 1024
  const channels = [1, 2, 3, 4, 5, 6]
  const words = (frame: number) => channels.flatMap((at) => [value(frame, at) >> 8, value(frame, at) & 255])
  return {
    bytes: Uint8Array.from(numbers.flatMap((frame) => [0xa5, 0x5a, 2, frame & 255, ...words(frame), 1])),
    expected: Object.fromEntries(channels.map((at) => [`ch${at}`, numbers.map((frame) => value(frame, at))])),
  }
}

/** ThinkGear's raw packets: aa aa 04 80 02, a big-endian word and the inverted sum. */
export function thinkgearPackets(count: number) {
  const raw = Array.from({ length: count }, (_, at) => ((at * 37) % 2000) - 1000)
  const packet = ([high, low]) => [0xaa, 0xaa, 4, 0x80, 2, high, low, ~(0x82 + high + low) & 255]
  return {
    bytes: Uint8Array.from(raw.flatMap((value) => packet([(value >> 8) & 255, value & 255]))),
    expected: { raw },
  }
}

export const longestStep = (times: number[]) => Math.max(...times.slice(1).map((time, at) => time - times[at]))

export const linkStates = ({ events }) => events.filter(({ type }) => type === 'link').map(({ fields }) => fields.state)

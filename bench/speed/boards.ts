import { shippedBoards } from '@main/devices/board/shipped'
import { Session } from '@main/recording/session'
import { BoardDecoder } from '@shared/protocols/board/decoder'
import { layoutOf } from '@shared/protocols/board/layout'
import type { ChannelWriter, Sink } from '@shared/protocols/decoder'
import { cytonFrames } from '../support/cyton-frames'
import { percentile, report } from '../support/report'

const FRAMES = 2_000_000
const FRAME_BYTES = 33
const CHUNK_BYTES = 65_536
const MICROVOLTS = 4.5e6 / 24 / (2 ** 23 - 1)
const ROUNDS = 7

const bytes = cytonFrames(FRAMES)
const layout = layoutOf(shippedBoards.get('cyton'))

/** What a firmware engineer would write for this one frame: its two marks, its counter and its eleven values. */
function byHand(sink: Sink): void {
  const names = ['ch1', 'ch2', 'ch3', 'ch4', 'ch5', 'ch6', 'ch7', 'ch8', 'accel_x', 'accel_y', 'accel_z']
  const writers = names.map((name) => sink.channel({ name, unit: '' }))
  const capacity = Math.ceil(CHUNK_BYTES / FRAME_BYTES)
  const [times, ...columns] = [0, ...names].map(() => new Float64Array(capacity))
  const view = new DataView(bytes.buffer)
  for (const writer of writers.slice(0, 8)) writer.begin(0, 250)
  let [at, expected, total] = [0, 0, 0]
  while (at + FRAME_BYTES <= bytes.length) {
    let [count, moved] = [0, 0]
    while (count < capacity && at + FRAME_BYTES <= bytes.length) {
      const stop = view.getUint8(at + 32)
      if (view.getUint8(at) !== 0xa0 || (stop & 0xf0) !== 0xc0) {
        at++
        continue
      }
      if (view.getUint8(at + 1) !== expected) sink.warn('lost')
      expected = (view.getUint8(at + 1) + 1) & 0xff
      for (let channel = 0; channel < 8; channel++)
        columns[channel][count] = (view.getInt32(at + 2 + 3 * channel) >> 8) * MICROVOLTS
      if (stop === 0xc0 && (view.getInt32(at + 26) !== 0 || view.getInt16(at + 30) !== 0)) {
        for (let axis = 0; axis < 3; axis++) columns[8 + axis][moved] = view.getInt16(at + 26 + 2 * axis) * 0.000125
        times[moved++] = total / 250
      }
      count++
      total++
      at += FRAME_BYTES
    }
    writers.forEach((writer, index) =>
      index < 8
        ? writer.append(columns[index].subarray(0, count))
        : writer.appendTimed(times.subarray(0, moved), columns[index].subarray(0, moved)),
    )
  }
}

function generic(sink: Sink): void {
  const decoder = new BoardDecoder(layout, sink, { keepsPackets: false })
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
    decoder.push({ time: NaN, direction: 'rx', port: '', bytes: bytes.subarray(at, at + CHUNK_BYTES) })
  decoder.finish()
}

/** Gives the seconds taken, and fails unless every sample came. */
function counting(decode: (sink: Sink) => void): number {
  let samples = 0
  const ignore = (): void => {}
  const count = ({ length }: Float64Array): void => void (samples += length)
  const writer: ChannelWriter = {
    begin: ignore,
    push: ignore,
    skip: ignore,
    pause: ignore,
    distrust: ignore,
    append: count,
    appendTimed: count,
  }
  const start = performance.now()
  decode({ channel: () => writer, event: ignore, problem: ignore, state: ignore, warn: ignore })
  if (samples !== Math.round(8.3 * FRAMES)) throw new Error(`${samples} samples`)
  return (performance.now() - start) / 1000
}

function storing(decode: (sink: Sink) => void): number {
  const session = new Session()
  const start = performance.now()
  decode(session.addImport('bench'))
  const seconds = (performance.now() - start) / 1000
  session.close()
  return seconds
}

function compare(name: string, time: typeof counting) {
  const rounds = Array.from({ length: ROUNDS }, () => [time(generic), time(byHand)])
  const [ours, theirs] = [0, 1].map(
    (side) =>
      FRAMES /
      1e6 /
      percentile(
        rounds.map((round) => round[side]),
        0.5,
      ),
  )
  return {
    name,
    value: `${ours.toFixed(1)} M frames/s, ${(ours / theirs).toFixed(2)}x`,
    baseline: `${theirs.toFixed(1)} M frames/s`,
    target: '0.5x, 2 M frames/s',
    met: ours >= 2 && ours >= theirs / 2,
  }
}

report('The Cyton’s frames by their description, against a hand-written DataView loop', [
  compare('Decoding alone', counting),
  compare('With the store and pyramid', storing),
])

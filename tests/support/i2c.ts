import { SCL, SDA } from '@shared/protocols/i2c/decoder'
import { zipSync } from 'fflate'
import { tempFile } from './clean-up'

/** From this time on, in seconds, the lines have these levels. */
export type Edge = readonly [time: number, levels: number]

export interface Timing {
  clockHz?: number
  /** The share of a period for which SCL is high. It is also the set-up and hold time of a START or STOP. */
  high?: number
  /** When SDA changes, as a share of the time for which SCL is low. */
  dataAt?: number
}

/** The edges of traffic written as `S A0+ 10+ Sr A1+ 05- P`. `b101` is loose bits, and `5ms` a pause. */
export function waveform(traffic: string, { clockHz = 100_000, high = 0.4, dataAt = 0.5 }: Timing = {}): Edge[] {
  const edges: Edge[] = [[0, SCL | SDA]]
  const [highTime, lowTime] = [high / clockHz, (1 - high) / clockHz]
  let [time, levels] = [1 / clockHz, SCL | SDA]
  const set = (line: number, on: boolean, then: number) => {
    levels = on ? levels | line : levels & ~line
    edges.push([time, levels])
    time += then
  }
  const pulse = (bit: boolean) => {
    set(SCL, false, lowTime * dataAt)
    set(SDA, bit, lowTime * (1 - dataAt))
    set(SCL, true, highTime)
  }
  let idle = true
  for (const word of traffic.trim().split(/\s+/)) {
    if (word.endsWith('ms')) {
      time += parseFloat(word) / 1000
      continue
    }
    if (word === 'P' || (word.startsWith('S') && !idle)) pulse(word !== 'P')
    if (word === 'P') set(SDA, true, lowTime)
    else if (word.startsWith('S')) set(SDA, false, highTime)
    else if (/^b[01]+$/.test(word)) [...word.slice(1)].forEach((bit) => pulse(bit === '1'))
    else for (let bit = 7; bit >= -1; bit--) pulse(bit < 0 ? word[2] === '-' : ((parseInt(word, 16) >> bit) & 1) === 1)
    idle = word === 'P'
  }
  return [...edges, [time, levels]]
}

const word = (byte: number) => `${byte.toString(16).padStart(2, '0')}+`
const selecting = (address: number, read: number) => word(0xa0 | ((address >> 8) << 1) | read)

/** A write to a chip with one address byte. */
export const writing = (address: number, values: number[]) =>
  `S ${selecting(address, 0)} ${word(address & 0xff)} ${values.map(word).join(' ')} P `

/** A random read of a chip with one address byte. */
export const reading = (address: number, values: number[]) =>
  `S ${selecting(address, 0)} ${word(address & 0xff)} Sr ${selecting(address, 1)} ${values.map(word).join(' ').slice(0, -1)}- P `

export interface CaptureOptions {
  /** The name of each probe, from bit 0. */
  probes?: string[]
  bits?: [scl: number, sda: number]
  unitBytes?: number
  chunkBytes?: number
  /** Changes the archive's files before they are zipped. */
  edit?: (files: Record<string, Uint8Array>) => Record<string, Uint8Array>
}

const SAMPLE_RATE = 1e6

/** A sigrok capture of the traffic at 100 kHz. */
export function captureBytes(traffic: string, options: CaptureOptions = {}): Uint8Array {
  const { probes = ['SCL', 'SDA'], bits = [0, 1], unitBytes = 1, chunkBytes = 1 << 20, edit = (same) => same } = options
  const edges = waveform(traffic).map(([time, levels]) => [Math.round(time * SAMPLE_RATE), levels])
  const samples = Buffer.alloc(edges[edges.length - 1][0] * unitBytes)
  edges.slice(0, -1).forEach(([from, levels], at) => {
    const unit = Buffer.alloc(unitBytes)
    bits.forEach((bit, line) => (unit[bit >> 3] |= ((levels >> line) & 1) << (bit & 7)))
    samples.fill(unit, from * unitBytes, edges[at + 1][0] * unitBytes)
  })
  const names = probes.map((name, bit) => `probe${bit + 1}=${name}\n`).join('')
  const metadata = `[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\n${names}unitsize=${unitBytes}\n`
  const files: Record<string, Uint8Array> = { version: Buffer.from('2'), metadata: Buffer.from(metadata) }
  for (let chunk = 0; chunk * chunkBytes < samples.length; chunk++)
    files[`logic-1-${chunk + 1}`] = samples.subarray(chunk * chunkBytes, (chunk + 1) * chunkBytes)
  return zipSync(edit(files))
}

export const captureFile = (traffic: string, options?: CaptureOptions) =>
  tempFile('bus.sr', captureBytes(traffic, options))

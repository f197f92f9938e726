import type { CaptureDetails } from '@shared/api/eeprom'
import { type I2cDecoder, SCL, SDA } from '@shared/protocols/i2c/decoder'
import type { Lines } from '@shared/protocols/i2c/find-lines'
import type { Job } from '../../system/job'
import { type Importer, Match } from '../format'
import { addI2cSource } from '../i2c-source'
import { type Capture, openCapture, readSamples } from './capture'
import { chooseLines } from './probes'

type LineChangeListener = Pick<I2cDecoder, 'change'>

function scan(
  samples: Buffer,
  first: number,
  unitBytes: number,
  { scl, sda }: Lines,
  listener: LineChangeListener,
): void {
  const [sclByte, sclBit, sdaByte, sdaBit] = [scl >> 3, 1 << (scl & 7), sda >> 3, 1 << (sda & 7)]
  let [clock, data] = [-1, -1]
  for (let at = 0; at < samples.length; at += unitBytes) {
    if ((samples[at + sclByte] & sclBit) === clock && (samples[at + sdaByte] & sdaBit) === data) continue
    clock = samples[at + sclByte] & sclBit
    data = samples[at + sdaByte] & sdaBit
    listener.change(first + at / unitBytes, (clock && SCL) | (data && SDA))
  }
}

/** Calls the listener for each change on the two lines. An unchanged level may be repeated. */
export async function followLines(
  capture: Capture,
  lines: Lines,
  listener: LineChangeListener,
  job: Job,
): Promise<void> {
  let first = 0
  for await (const samples of readSamples(capture, job)) {
    scan(samples, first, capture.unitBytes, lines, listener)
    first += samples.length / capture.unitBytes
  }
}

export default {
  id: 'sigrok',
  detect({ head, extension }) {
    const start = Buffer.from(head.subarray(0, 512)).toString('latin1')
    const isCapture = extension === '.sr' || /version[^]*(metadata|logic-1)/.test(start)
    if (start.startsWith('PK\x03\x04')) return isCapture ? Match.certain : Match.none
    return extension === '.sr' && head.length > 0 ? Match.likely : Match.none
  },
  async read(file, session, options, job) {
    const { source, createDecoder } = addI2cSource(session, file, options, 'A sigrok capture')
    const capture = await openCapture(file)
    const { probes } = capture
    const { lines, searched } = await chooseLines(capture, options.format, job)
    const sampleRate = options.rate ?? capture.sampleRate
    const samples = Math.floor(capture.bytes / capture.unitBytes)
    session.details = { probes, lines, sampleRate, samples } satisfies CaptureDetails
    source.bytesReceived = capture.bytes
    if (sampleRate === null) session.warn('The capture gives no sample rate. State it (--rate) to get times.')
    else session.lastArrival = samples / sampleRate

    const choice = 'Choose the probes (--layout scl=NAME --layout sda=NAME)'
    const nameOf = (bit: number): string => `"${probes.find((probe) => probe.bit === bit)?.name}"`
    if (!lines) return session.warn(`No probes are named SCL and SDA, and no pair seems to carry I2C. ${choice}.`)
    if (searched)
      session.warn(`From the traffic, SCL is ${nameOf(lines.scl)} and SDA is ${nameOf(lines.sda)}. ${choice} if not.`)

    const decoder = createDecoder(sampleRate ?? NaN)
    await followLines(capture, lines, decoder.lines, job)
    decoder.finish(samples / (sampleRate ?? NaN))
  },
} satisfies Importer

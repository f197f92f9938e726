import { UserError } from '@shared/util/errors'
import { MAX_CHANNELS } from '../../recording/session'
import { splitLines } from '../text-file'

export interface SignalHeader {
  readonly fileName: string
  readonly format: number
  readonly samplesPerFrame: number
  /** The signal's first sample is this many frames into the file. */
  readonly skew: number
  readonly byteOffset: number
  /** Codes per unit. */
  readonly gain: number
  readonly baseline: number
  readonly unit: string
  readonly bits: number | null
  readonly zero: number
  readonly firstCode: number
  readonly checksum: number | null
  readonly name: string
}

export interface RecordHeader {
  readonly frameRate: number
  readonly frames: number | null
  readonly startedAtMs: number | null
  readonly signals: readonly SignalHeader[]
  readonly comments: readonly string[]
}

export const MAX_HEADER_BYTES = 1024 * 1024
const MAX_SAMPLES_PER_FRAME = 100_000
// The format's defaults for fields that a header omits.
const DEFAULT_RATE = 250
const DEFAULT_GAIN = 200

// A name may have a folder before it. A number after the last slash counts segments.
const RECORD_LINE = /^\S+?(?:\/(\d+))?\s+(\d+)(?:\s+([^\s/]+)\S*(?:\s+(\d+)(?:\s+(\S+)(?:\s+(\S+))?.*)?)?)?$/
const FORMAT_FIELD = /^(\d+)(?:x(\d+))?(?::(\d+))?(?:\+(\d+))?$/
const GAIN_FIELD = /^([^(/]*)(?:\((-?\d+)\))?(?:\/(.*))?$/
const NUMERIC_FIELDS = 8

/** Headers name no time zone, so the time is taken as local. */
function startOf(time = '', date = ''): number | null {
  const [day, month, year] = date.split('/').map(Number)
  const [seconds, minutes = 0, hours = 0] = time.split(':').map(Number).reverse()
  const ms = new Date(year, month - 1, day, hours, minutes).getTime() + Math.round(seconds * 1000)
  return year > 0 && new Date(year, month - 1, day).getDate() === day && month > 0 && Number.isFinite(ms) ? ms : null
}

function parseSignal(line: string, fault: (cause: string) => UserError): SignalHeader {
  const words = line.split(/\s+/)
  const format = FORMAT_FIELD.exec(words[1] ?? '')
  const scale = GAIN_FIELD.exec(words[2] ?? '')
  const gain = Number(scale?.[1])
  if (!format) throw fault('it names no sample format')
  if (!scale || !Number.isFinite(gain)) throw fault('its gain is not a number')
  const numbers = words.slice(3, NUMERIC_FIELDS)
  const count = numbers.findIndex((word) => !/^[+-]?\d+$/.test(word))
  const [bits, zero = 0, firstCode = zero, checksum = null] = numbers.slice(0, count < 0 ? 5 : count).map(Number)
  const samplesPerFrame = Number(format[2] ?? 1) || 1
  if (samplesPerFrame > MAX_SAMPLES_PER_FRAME) throw fault(`it has more than ${MAX_SAMPLES_PER_FRAME} samples a frame`)
  return {
    fileName: words[0],
    format: Number(format[1]),
    samplesPerFrame,
    skew: Number(format[3] ?? 0),
    byteOffset: Number(format[4] ?? 0),
    gain: gain || DEFAULT_GAIN,
    baseline: Number(scale[2] ?? zero),
    unit: scale[3] || 'mV',
    bits: bits || null,
    zero,
    firstCode,
    checksum,
    name: words.slice(count < 0 ? NUMERIC_FIELDS : 3 + count).join(' '),
  }
}

export function parseHeader(text: string, name: string): RecordHeader {
  const lines = splitLines(text).map((line) => line.trim())
  const [first = '', ...rest] = lines.filter((line) => line !== '' && !line.startsWith('#'))
  const record = RECORD_LINE.exec(first)
  if (!record) throw new UserError(`${name} is not a WFDB header: it does not start with a name and a signal count.`)
  if (record[1]) throw new UserError(`${name} is a multi-segment record, which is not supported. Open one segment.`)
  const [count, frameRate] = [Number(record[2]), Number(record[3] ?? DEFAULT_RATE)]
  if (!(frameRate >= 1e-9 && frameRate <= 1e9)) throw new UserError(`${name}: "${record[3]}" is not a sample rate.`)
  if (count > MAX_CHANNELS) throw new UserError(`${name} has ${count} signals; the limit is ${MAX_CHANNELS}.`)
  if (rest.length < count) throw new UserError(`${name} announces ${count} signals but describes ${rest.length}.`)
  return {
    frameRate,
    frames: Number(record[4] ?? 0) || null,
    startedAtMs: startOf(record[5], record[6]),
    signals: rest
      .slice(0, count)
      .map((line, index) => parseSignal(line, (cause) => new UserError(`${name}, signal ${index}: ${cause}.`))),
    comments: lines.filter((line) => line.startsWith('#')).map((line) => line.slice(1).trim()),
  }
}

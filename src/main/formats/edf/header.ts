import { UserError } from '@shared/util/errors'
import { formatBytes } from '@shared/util/format'
import { MAX_CHANNELS } from '../../recording/session'
import type { InputFile } from '../format'
import { readRange } from '../input-file'
import { decodeText } from '../../system/text-encoding'
import {
  EQUIPMENT,
  FILE_FIELDS,
  FIRST_YEAR,
  type Flavour,
  MAX_RECORD_BYTES,
  MONTHS,
  PART_BYTES,
  SIGNAL_FIELDS,
} from './layout'

export interface Signal {
  readonly label: string
  readonly unit: string
  readonly holdsAnnotations: boolean
  /** In each record: how many, and at which byte they start. */
  readonly samples: number
  readonly position: number
  readonly physical: readonly [number, number]
  readonly digital: readonly [number, number]
}

export interface Header {
  readonly flavour: Flavour
  readonly plus: boolean
  readonly discontinuous: boolean
  /** Written by this program, so its annotations of missing samples can be trusted. */
  readonly ours: boolean
  readonly startedAtMs: number | null
  readonly bytes: number
  /** Null while the file was still being written. */
  readonly records: number | null
  readonly recordSeconds: number
  readonly recordBytes: number
  readonly signals: readonly Signal[]
}

/** Each field is stored for all `count` items before the next field starts. */
function readFields<Name extends string>(bytes: Uint8Array, widths: Record<Name, number>, count: number) {
  const items = Array.from({ length: count }, () => ({}) as Record<Name, string>)
  let at = 0
  for (const [name, width] of Object.entries<number>(widths)) {
    for (const item of items) {
      const field = bytes.subarray(at, (at += width)).map((byte) => Math.max(byte, 0x20))
      item[name as Name] = decodeText(field).trim()
    }
  }
  return items
}

/** The header names no time zone, so the time is taken as local. */
function startOf({ date, time, recording }: Record<'date' | 'time' | 'recording', string>): number | null {
  const [day, month, shortYear] = date.split(/\D/).map((part) => parseInt(part))
  const [hours, minutes, seconds] = time.split(/\D/).map(Number)
  const full = /^Startdate \d\d-([A-Z]{3})-(\d{4})/.exec(recording)
  const century = shortYear >= FIRST_YEAR % 100 ? 1900 : 2000
  const year = full && MONTHS.includes(full[1]) ? Number(full[2]) : century + shortYear
  const ms = new Date(year, month - 1, day, hours, minutes, seconds).getTime()
  // An unset clock writes zeros, which `Date` would roll over into the month before.
  const real = new Date(ms).getDate() === day && new Date(ms).getMonth() === month - 1
  return !real || ms === new Date(FIRST_YEAR, 0, 1).getTime() ? null : ms
}

export async function readHeader(file: InputFile, flavour: Flavour): Promise<Header> {
  const fault = (cause: string): UserError => new UserError(`${file.name} is not valid ${flavour.name}: ${cause}.`)
  const number = (text: string, what: string, valid: (value: number) => boolean = Number.isFinite): number => {
    const value = Number(text.replace(',', '.'))
    if (text === '' || !valid(value)) throw fault(`${what} is "${text}"`)
    return value
  }
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0
  if (file.size < PART_BYTES) throw fault('it ends within its header')
  const [fields] = readFields(file.head, FILE_FIELDS, 1)
  const count = number(fields.signals, 'the number of signals', (value) => isCount(value) && value > 0)
  if (count > MAX_CHANNELS + 1) throw new UserError(`${file.name} has ${count} signals; the limit is ${MAX_CHANNELS}.`)
  const bytes = PART_BYTES * (count + 1)
  if (file.size < bytes) throw fault('it ends within its header')
  number(
    fields.headerBytes,
    `the header's size, which must be ${bytes} for ${count} signals,`,
    (value) => value === bytes,
  )

  let recordBytes = 0
  const signals = readFields(await readRange(file.path, PART_BYTES, bytes - PART_BYTES), SIGNAL_FIELDS, count).map(
    (signal): Signal => {
      const { label, unit } = signal
      const holdsAnnotations = /^[EB]DF Annotations$/.test(label)
      const samples = number(signal.samples, `the sample count of "${label}"`, isCount)
      const limits = (kind: 'physical' | 'digital'): [number, number] =>
        holdsAnnotations
          ? [0, 1]
          : [
              number(signal[`${kind}Min`], `the ${kind} minimum of "${label}"`),
              number(signal[`${kind}Max`], `the ${kind} maximum of "${label}"`),
            ]
      const position = recordBytes
      recordBytes += samples * flavour.sampleBytes
      return {
        label,
        unit,
        holdsAnnotations,
        samples,
        position,
        physical: limits('physical'),
        digital: limits('digital'),
      }
    },
  )
  if (recordBytes === 0) throw fault('its records hold no samples')
  if (recordBytes > MAX_RECORD_BYTES)
    throw new UserError(
      `${file.name} has records of ${formatBytes(recordBytes)}; the limit is ${formatBytes(MAX_RECORD_BYTES)}.`,
    )
  const onlyAnnotations = signals.every(({ holdsAnnotations }) => holdsAnnotations)
  const records = number(fields.records, 'the number of records', (value) => isCount(value + 1))
  const recordSeconds = number(fields.recordSeconds, "a record's duration", (value) => value >= 0 && value < 1e8)
  if (recordSeconds < 1e-7 && !onlyAnnotations)
    throw new UserError(
      `${file.name} has records of no duration (single samples at any time), which are not supported.`,
    )
  return {
    flavour,
    plus: /^[EB]DF\+/.test(fields.variant),
    discontinuous: /^[EB]DF\+D/.test(fields.variant),
    ours: fields.recording.includes(EQUIPMENT),
    startedAtMs: startOf(fields),
    bytes,
    records: records > 0 ? records : null,
    recordSeconds,
    recordBytes,
    signals,
  }
}

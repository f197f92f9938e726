import { join } from 'node:path'
import { findMarks } from '@main/features/measuring/export-marks'
import { exportFile } from '@main/formats/export-file'
import { Session } from '@main/recording/session'
import { Job } from '@main/system/job'
import { later, tempFile, tempFolder } from '../../support/clean-up'
import { readAll } from '../../support/decode'

export const range = <Item>(count: number, item: (at: number) => Item) =>
  Array.from({ length: count }, (_, at) => item(at))
export const lines = (count: number, line: (at: number) => string) => range(count, line).join('\n') + '\n'
/** Integers that never climb for long, so they cannot pass for a time. */
export const wave = (at: number) => Math.round(500 + 300 * Math.sin(at * 1.3))

export async function openText(content: string | Uint8Array, options = {}) {
  const read = await readAll(tempFile('table.csv', content), options)
  return { ...read, rate: read.session.channels[0].sampleRate, units: read.session.channels.map(({ unit }) => unit) }
}

/** A session of channels, each with stretches given as [start, rate, values]. */
export function sessionOf(channels, startedAtMs: number | null = null) {
  const session = new Session()
  later(() => session.close())
  session.startedAtMs = startedAtMs
  const source = session.addImport('test')
  for (const { stretches, ...spec } of channels) {
    const writer = source.channel({ unit: '', role: 'none', ...spec })
    for (const [start, rate, values] of stretches) {
      writer.begin(start, rate)
      writer.append(Float64Array.from(values))
    }
  }
  return session
}

export async function exported(session: Session, name: string, target = {}) {
  const path = join(tempFolder(), name)
  const warnings: string[] = []
  const warn = (message: string) => warnings.push(message)
  const paths = await exportFile(
    session,
    { path, replace: 'none', sourcePath: null, markFinders: [findMarks], warn, ...target },
    new Job(),
  )
  return { path, paths, warnings }
}

export const markersOf = (session: Session) =>
  session
    .sortedMarkers()
    .map(({ time, label, duration }) => [Number((time - session.origin).toFixed(6)), label, duration])

/** An EDF file written field by field from the specification. Signals are [label, unit, physical, digital, samples]. */
export function edfBytes({ variant = '', count = undefined, seconds = 1, bdf = false, signals, records }) {
  const field = (width: number, ...values) => values.map((value) => String(value).padEnd(width)).join('')
  const each = (width: number, pick) => field(width, ...signals.map(pick))
  const header =
    (bdf ? '\xffBIOSEMI' : field(8, 0)) +
    field(80, 'X X X X', 'Startdate 02-MAR-2002 X X X') +
    field(8, '02.03.02', '21.05.09', 256 * (signals.length + 1)) +
    field(44, variant) +
    field(8, count ?? records.length, seconds) +
    field(4, signals.length) +
    each(16, (signal) => signal[0]) +
    each(80, () => '') +
    each(8, (signal) => signal[1]) +
    [2, 3].map((pair) => each(8, (signal) => signal[pair][0]) + each(8, (signal) => signal[pair][1])).join('') +
    each(80, () => '') +
    each(8, (signal) => signal[4]) +
    each(32, () => '')
  const size = bdf ? 3 : 2
  const part = (content, at: number) => {
    const bytes = Buffer.alloc(signals[at][4] * size)
    if (typeof content === 'string') bytes.write(content)
    else content.forEach((code, index) => bytes.writeIntLE(code, index * size, size))
    return bytes
  }
  return Buffer.concat([Buffer.from(header, 'latin1'), ...records.flatMap((record) => record.map(part))])
}

export const DISCONTINUOUS_EDF = {
  variant: 'EDF+D',
  signals: [
    ['ECG', 'µV', [-100, 100], [-1000, 1000], 4],
    ['slow', '', [0, 10], [0, 10], 1],
    ['EDF Annotations', '', [-1, 1], [-32768, 32767], 30],
  ],
  records: [
    [[0, 10, -10, 1000], [1], '+0.25\x14\x14\0+0.75\x151.5\x14Müde\x14second\x14\0'],
    [[1, 2, 3, 4], [2], '+1.25\x14\x14\0'],
    [[5, 6, 7, 8], [3], '+10.25\x14\x14resumed\x14\0'],
  ],
}

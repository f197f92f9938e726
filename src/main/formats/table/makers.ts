import { z } from 'zod'
import type { TableCorrections } from '@shared/api/table'
import { roleFromName } from '@shared/model/channel'
import { isEpoch } from '@shared/protocols/text/clock-columns'
import { cleanLine } from '../cells/cells'
import { parseClock } from '../cells/clock'
import { DAY_SECONDS } from '@shared/util/time'
import type { Preamble } from './preamble'

/** What the first lines say where they are not keys and values, but have a meaning by their place. */
export interface MakersHeader extends Partial<Preamble> {
  readonly layout?: TableCorrections
}

type HeaderReader = (lines: readonly string[]) => MakersHeader | null

const openSignalsDevices = z.record(
  z.string(),
  z.object({
    column: z.array(z.string()),
    label: z.array(z.string()).default([]),
    sensor: z.array(z.string()).default([]),
    'sampling rate': z.coerce.number().positive(),
    date: z.string().default(''),
    time: z.string().default(''),
    position: z.number().default(0),
  }),
)

/** One line of JSON describes each device, and their columns stand side by side. */
const openSignals: HeaderReader = (lines) => {
  try {
    const json = lines.slice(0, 10).find((line) => /^#\s*\{/.test(line))
    if (!json) return null
    const devices = Object.values(openSignalsDevices.parse(JSON.parse(json.slice(1))))
    const [first] = devices.sort((one, other) => one.position - other.position)
    const columns = devices.flatMap(({ column, label, sensor }) =>
      column.map((name, at) => {
        // The sensors' columns come last, and need not have their labels as names.
        const index = label.includes(name) ? label.indexOf(name) : at - (column.length - sensor.length)
        const role = roleFromName((sensor[index] ?? '').replace(/^(PZT|RIP)$/, 'resp'))
        return { name, role: role === 'none' ? undefined : role }
      }),
    )
    const start = parseClock(`${first.date} ${first.time}`)
    return { rate: first['sampling rate'], startedAtMs: start > 0 ? Math.round(start * 1000) : null, columns }
  } catch {
    return null
  }
}

/** A sample number, the amplifier's channels in µV, and three of the accelerometer. */
const openBci: HeaderReader = (lines) => {
  const text = lines.slice(0, 10).join('\n')
  if (!/^"?%OpenBCI Raw/m.test(text)) return null
  const count = Number(/Number of channels = (\d+)/.exec(text)?.[1] ?? -3)
  return { columns: [{ name: 'Sample Index' }], leadingUnit: { unit: 'µV', count } }
}

const cellsOf = (line = ''): string[] => line.split(/[,;\t]/).map((cell) => cell.trim().replace(/^"|"$/g, ''))

/** AcqKnowledge: the step, the number of channels, two lines for each, then perhaps headings and counts. */
const biopac: HeaderReader = (lines) => {
  const firstCells = lines.slice(0, 200).map((line) => line.replace(/[\s,;]+$/, '').replace(/^"|"$/g, ''))
  const at = firstCells.findIndex((line) => /^[\d.,]+ msec\/sample/.test(line))
  const count = Number(/^(\d+) channels?$/.exec(firstCells[at + 1] ?? '')?.[1])
  if (at < 0 || !(count > 0)) return null
  const described = firstCells.slice(at + 2, at + 2 + 2 * count)
  let start = at + 2 + 2 * count
  const [timeUnit] = cellsOf(lines[start])
  const headed = /^\p{L}/u.test(timeUnit)
  if (headed) start++
  if (/^[,;\t]|samples/.test(lines[start] ?? '') || (headed && /^CH\d/.test(timeUnit))) start++
  const timed = headed && !/^CH\d/.test(timeUnit)
  return {
    layout: { header: 0, start: start + 1 },
    rate: 1000 / parseFloat(firstCells[at].replace(',', '.')),
    columns: timed ? [{ name: 'time', unit: timeUnit }] : [],
    names: described.filter((_, line) => line % 2 === 0),
    units: described.filter((_, line) => line % 2 === 1),
  }
}

/** The E4: the start in UTC above each column, then the rate; or, for intervals, the start beside "IBI". */
const empatica: HeaderReader = (lines) => {
  const opening = lines.slice(0, 12).map((line) => cleanLine(line).replace(/[\s,;]+$/, ''))
  const filled = opening.flatMap((line, at) => (line === '' ? [] : [at]))
  const first = filled.findIndex((at) => /^"?\d/.test(opening[at]))
  if (first < 0) return null
  // A spreadsheet may have saved it again with decimal commas.
  const commas = /^\d{10},0+(?:$|[;\t])/.test(opening[filled[first]])
  const [starts, rates, [next]] = [0, 1, 2]
    .map((row) => opening[filled[first + row]] ?? '')
    .map((line) => cellsOf(commas ? line.replaceAll(',', '.') : line))
  const start = /^\d{4}-/.test(starts[0]) ? parseClock(`${starts[0]}Z`) : Number(starts[0])
  if (!isEpoch(start)) return null
  const startedAtMs = Math.round(start * 1000)
  if (starts[1] === 'IBI' && Number(rates[0]) < 30 * DAY_SECONDS) {
    const columns = ['time', 'IBI'].map((name) => ({ name, unit: 's' }))
    return { layout: { header: 0, start: filled[first] + 2, time: 1 }, startedAtMs, startIsTimeZero: true, columns }
  }
  const rate = Number(rates[0])
  const alike = [starts, rates].every((cells) => cells.length === starts.length && new Set(cells).size === 1)
  // Large readings that continue in the same range are samples, not a start time.
  if (!alike || !Number.isInteger(rate) || rate < 1 || rate > 1024 || !(Math.abs(Number(next)) < 1e6)) return null
  return { layout: { header: 0, start: filled[first + 1] + 2, time: 'none' }, startedAtMs, rate }
}

/** PhysioNet's tools may number the samples, and give the step as that column's unit. */
const physioNet: HeaderReader = (lines) => {
  const step = Number(/^\s*['(]([\d.]+) sec[')]/.exec(lines[1] ?? '')?.[1])
  return step > 0 ? { rate: Number((1 / step).toPrecision(12)), columns: [{ name: 'sample', unit: '' }] } : null
}

export function makersHeader(lines: readonly string[]): MakersHeader {
  return [openSignals, openBci, biopac, empatica, physioNet].map((read) => read(lines)).find(Boolean) ?? {}
}

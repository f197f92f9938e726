import { z } from 'zod'
import { type Role, roleFromName } from '@shared/model/channel'
import { parseClock } from './clock'

/** What the lines above a table say about it. */
export interface Preamble {
  readonly rate: number | null
  readonly startedAtMs: number | null
  readonly columns: readonly { readonly name: string; readonly role?: Role }[]
  /** The unit of the first channels, and how many have it. */
  readonly leadingUnit?: { readonly unit: string; readonly count: number }
}

const STATED_RATE =
  /(?:sampl(?:e|ing)[ _-]?(?:rate|freq(?:uency)?)|\bfs\b)[^\d\n]{1,12}?(\d+(?:\.\d+|,\d\d?\b|,000\b)?)\s*(kHz|kSPS)?/i

export const statesRate = (line: string): boolean => STATED_RATE.test(line)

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
function openSignals(lines: readonly string[]): Preamble | null {
  try {
    const json = lines.find((line) => /^#\s*\{/.test(line))?.slice(1) ?? ''
    const devices = Object.values(openSignalsDevices.parse(JSON.parse(json)))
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

export function readPreamble(lines: readonly string[]): Preamble {
  const text = lines.join('\n')
  const [, digits = '', kilo] = STATED_RATE.exec(text) ?? []
  const rate = Number(digits.replace(',000', '000').replace(',', '.')) * (kilo ? 1000 : 1)
  const channels = Number(/Number of channels = (\d+)/.exec(text)?.[1] ?? 8)
  return (
    openSignals(lines) ?? {
      rate: rate > 0 && rate <= 1e9 ? rate : null,
      startedAtMs: null,
      columns: [],
      leadingUnit: /^%OpenBCI Raw/.test(text) ? { unit: 'µV', count: channels } : undefined,
    }
  )
}

import { expect } from 'vitest'
import { tempFile } from './clean-up'
import { decode, readAll, split } from './decode'

/** 500, 537, 533, …: a signal that never climbs for long. */
export const signal = (at: number) => 500 + ((at * 37) % 41)
export const signals = (count: number) => Array.from({ length: count }, (_, at) => signal(at))
export const printed = (count: number, line: (at: number, value: number) => string, end = '\r\n') =>
  Array.from({ length: count }, (_, at) => line(at, signal(at)) + end).join('')
export const pad = (value: number, width: number, fill = '0') => String(value).padStart(width, fill)
/** A time of day, so many milliseconds after 10:15:00. */
export const clock = (ms: number) => `10:15:${pad(Math.floor(ms / 1000), 2)}.${pad(ms % 1000, 3)}`

/** Each channel as `name` or `name [unit]`, with its values. */
export const channelsOf = ({ session, values }) =>
  Object.fromEntries(session.channels.map(({ name, unit }) => [unit ? `${name} [${unit}]` : name, values[name]]))

/** Reads the text as a file, as a file of the text device and as a port's bytes, which must all give the same. */
export async function readEveryWay(text: string | Uint8Array, settings = {}) {
  const path = tempFile('sketch.log', text)
  const file = await readAll(path, { settings })
  const others = [await readAll(path, { device: 'text', settings }), decode('text', split(text, [61, 7]), settings)]
  const rates = ({ session }) => session.channels.map(({ sampleRate }) => sampleRate && +sampleRate.toPrecision(4))
  for (const other of others) {
    expect(Object.entries(channelsOf(other))).toEqual(Object.entries(channelsOf(file)))
    if (rates(file).every(Boolean)) expect(rates(other)).toEqual(rates(file))
  }
  const { startedAtMs, origin } = file.session
  const start = startedAtMs === null ? null : Math.round(startedAtMs + origin * 1000)
  return { ...file, channels: channelsOf(file), rates: rates(file), start }
}

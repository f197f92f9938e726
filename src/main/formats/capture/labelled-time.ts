import { parseLine } from '@shared/protocols/text/line-grammar'
import { type ColumnSample, guessTimeUnit, isNamedTime, isTime } from '../table/time-column'
import { terminalStamp } from './terminal-log'

const SAMPLE_LINES = 300
const MIN_SIGHTINGS = 5

/** The text decoder's settings for a log such as `millis:1200,ecg:512`, in which one label is the time. */
export function labelledTime(lines: readonly string[]): { settings: Record<string, string>; doubt?: string } | null {
  const labels = new Map<string, ColumnSample & { values: number[] }>()
  for (const line of lines.slice(0, SAMPLE_LINES)) {
    const parsed = parseLine(terminalStamp(line)?.[1] ?? line)
    for (const { label, unit, value } of parsed.kind === 'values' ? parsed.fields : []) {
      if (label === null) continue
      if (!labels.has(label)) labels.set(label, { name: label, unit, values: [], clock: false })
      labels.get(label)?.values.push(value)
    }
  }
  const columns = [...labels.values()].filter(({ values }) => values.length >= MIN_SIGHTINGS)
  // A slowly rising `t` may be a temperature, so it must rise on most lines.
  const time = columns.find(
    (column) => isNamedTime(column) && isTime(column) && new Set(column.values).size > column.values.length / 2,
  )
  if (!time || columns.length < 2) return null
  const { unit, doubt } = guessTimeUnit(time, columns, null)
  if (unit === 'ns' || unit === 'min') return null
  return { settings: { timeColumn: time.name, timeUnit: unit }, doubt: doubt?.replace(/\.$/, ' (--set).') }
}

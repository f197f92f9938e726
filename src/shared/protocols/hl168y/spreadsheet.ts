import { csvRow } from '../../util/csv'
import { clockTime, type Dated, type DateStyle, formatDate, type FoundSlot } from './dates'

const HEADER = ['date', 'systolic [mmHg]', 'diastolic [mmHg]', 'pulse [/min]', 'slot']

/** A row for each reading whose date exists. */
export function toSpreadsheet(readings: readonly Dated<FoundSlot>[], style: DateStyle, separator: string): string {
  const rows = readings
    .filter(({ timeMs }) => timeMs !== null)
    .map(({ reading, year, slot }) => {
      const date = `${formatDate(reading, year, style)} ${clockTime(reading)}`
      return [date, reading.systolic, reading.diastolic, reading.pulse, slot]
    })
  return [HEADER, ...rows].map((row) => csvRow(row, separator)).join('')
}

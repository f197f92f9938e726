import type { LogPlan, LogRow } from '@shared/api/logging'
import { csvRow } from '@shared/util/csv'
import type { Job } from '../../system/job'
import { writeStreamed } from '../../system/write-file'
import type { LogFile } from './log-file'

const ROWS_PER_WRITE = 500

function header({ columns }: LogPlan): string {
  const names = columns.flatMap(({ label, unit, origin, key }) => {
    const shared = columns.filter((column) => column.label === label).length > 1
    const name = shared ? `${label} (${origin})` : key.simulated ? `${label} (simulated)` : label
    const inUnit = unit ? ` [${unit}]` : ''
    return [name + inUnit, `${name} error${inUnit}`]
  })
  return csvRow(['reading', 'time_utc', 'time_s', ...names, 'notes'])
}

function line({ number, timeMs, seconds, cells }: LogRow, { columns }: LogPlan): string {
  const notes = cells.flatMap(({ note }, at) => (note ? `${columns[at].label}: ${note}` : []))
  const values = cells.flatMap(({ value, error = null }) => [value, error])
  return csvRow([number, new Date(timeMs).toISOString(), seconds, ...values, notes.join('; ')])
}

export function writeLogCsv(log: LogFile, path: string, job: Job): Promise<void> {
  return writeStreamed(path, async (write) => {
    await write(header(log.plan))
    for (let first = 0; first < log.length;) {
      const count = Math.min(ROWS_PER_WRITE, log.length - first)
      await write((await log.read(first, count)).map((row) => line(row, log.plan)).join(''))
      first += count
      await job.checkpoint(first / log.length)
    }
  })
}

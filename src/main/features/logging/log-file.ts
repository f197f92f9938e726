import { type FileHandle, open, readFile, stat } from 'node:fs/promises'
import { basename } from 'node:path'
import { type LogPlan, logPlan, type LogRow, logRow, type LogSummary } from '@shared/api/logging'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import { formatBytes } from '@shared/util/format'
import { tryParseJson } from '@shared/util/json'
import { readRange } from '../../formats/input-file'
import { explainError } from '../../system/file-errors'
import type { Job } from '../../system/job'
import { writeAtomically } from '../../system/write-file'

// Larger than a log with the maximum number of readings and values.
const MAX_FILE_BYTES = 200e6
// Holds the plan, or the last few readings.
const END_BYTES = 262_144
const LINE_END = 10

function parsePlan(head: Buffer, path: string): LogPlan {
  const [line] = head.toString('utf8', 0, END_BYTES).split('\n', 1)
  return checked(logPlan, tryParseJson(line.trim()), `${basename(path)} is not a log that this version can read`)
}

function parseRow(line: string, plan: LogPlan): LogRow | null {
  const { data } = logRow.safeParse(tryParseJson(line.trim()))
  return data?.cells.length === plan.columns.length ? data : null
}

async function withFile<Result>(path: string, mode: string, use: (file: FileHandle) => Promise<Result>) {
  const file = await open(path, mode)
  try {
    return await use(file)
  } finally {
    await file.close()
  }
}

/** Reads only the two ends of the file. */
export async function summariseLog(path: string): Promise<LogSummary> {
  const id = basename(path)
  try {
    const { size } = await stat(path)
    const plan = parsePlan(await readRange(path, 0, Math.min(size, END_BYTES)), path)
    const lines = (await readRange(path, Math.max(0, size - END_BYTES), Math.min(size, END_BYTES)))
      .toString()
      .split('\n')
    const last = parseRow(lines.findLast((line) => parseRow(line, plan)) ?? '', plan)
    return { id, plan, taken: last?.number ?? 0 }
  } catch (error) {
    return { id, plan: null, fault: explainError(error), taken: 0 }
  }
}

/** A line of JSON for the plan, then one for each reading. It only grows, so a crash can spoil no more than its tail. */
export class LogFile {
  last: LogRow | null = null
  damagedLines = 0
  /** Of each reading, for the trend. NaN stands for no value. */
  readonly seconds: number[] = []
  readonly columns: number[][]
  private readonly offsets: number[] = []
  /** The offset of the next reading. Bytes after it are an incomplete line that was never shown. */
  private end = 0
  private endsLine = true

  private constructor(
    readonly path: string,
    readonly plan: LogPlan,
  ) {
    this.columns = plan.columns.map(() => [])
  }

  static create(path: string, plan: LogPlan): LogFile {
    const line = JSON.stringify(plan) + '\n'
    writeAtomically(path, line)
    const log = new LogFile(path, plan)
    log.end = Buffer.byteLength(line)
    return log
  }

  static async open(path: string, job: Job): Promise<LogFile> {
    if ((await stat(path)).size > MAX_FILE_BYTES)
      throw new UserError(`${basename(path)} is larger than a log can be (${formatBytes(MAX_FILE_BYTES)}).`)
    const bytes = await readFile(path)
    const log = new LogFile(path, parsePlan(bytes, path))
    for (let start = 0; start < bytes.length; start = log.end) {
      const lineEnd = bytes.indexOf(LINE_END, start)
      const end = lineEnd < 0 ? bytes.length : lineEnd + 1
      const line = bytes.toString('utf8', start, end)
      const row = parseRow(line, log.plan)
      if (row) log.index(row, start)
      else if (start > 0 && lineEnd < 0) break
      else if (start > 0 && line.trim() !== '') log.damagedLines++
      log.end = end
      log.endsLine = lineEnd >= 0
      await job.checkpoint(end / bytes.length)
    }
    return log
  }

  get id(): string {
    return basename(this.path)
  }

  get length(): number {
    return this.offsets.length
  }

  /** A reading is counted, and can be read, only once it is synced to disk. One call at a time. */
  async append(row: LogRow): Promise<void> {
    const line = Buffer.from(`${this.endsLine ? '' : '\n'}${JSON.stringify(row)}\n`)
    await withFile(this.path, 'r+', async (file) => {
      await file.truncate(this.end)
      for (let done = 0; done < line.length;)
        done += (await file.write(line, done, line.length - done, this.end + done)).bytesWritten
      await file.datasync()
    })
    this.index(row, this.end)
    this.end += line.length
    this.endsLine = true
  }

  async read(first: number, count: number): Promise<LogRow[]> {
    if (first >= this.length) return []
    const [from, to] = [this.offsets[first], this.offsets.at(first + count) ?? this.end]
    const text = (await readRange(this.path, from, to - from)).toString()
    return text.split('\n').flatMap((line) => parseRow(line, this.plan) ?? [])
  }

  private index(row: LogRow, offset: number): void {
    this.last = row
    this.offsets.push(offset)
    this.seconds.push(row.seconds)
    row.cells.forEach(({ value }, column) => this.columns[column].push(value ?? NaN))
  }
}

import { z } from 'zod'
import { command, topic } from './contract'
import { valueKey } from './live-values'

export const MIN_INTERVAL_SECONDS = 0.1
export const MAX_INTERVAL_SECONDS = 86_400
export const MAX_LOG_READINGS = 100_000
export const MAX_LOG_VALUES = 16

const title = z.string().min(1).max(80)
const intervalSeconds = z.number().min(MIN_INTERVAL_SECONDS).max(MAX_INTERVAL_SECONDS)
const count = z.int().min(1).max(MAX_LOG_READINGS)

/** The first line of a log file. */
export const logPlan = z.object({
  format: z.literal('vitalbench-log'),
  version: z.literal(1),
  title,
  startedAtMs: z.int().min(0).max(1e15),
  intervalSeconds,
  count,
  columns: z
    .array(
      z.object({
        key: valueKey,
        label: z.string(),
        unit: z.string(),
        origin: z.string(),
        decimals: z.int().min(0).max(20),
      }),
    )
    .min(1)
    .max(MAX_LOG_VALUES),
})
export type LogPlan = z.infer<typeof logPlan>

const logCell = z.object({
  value: z.number().nullable(),
  error: z.number().optional(),
  /** Why there is no value, or the state that the value stands for. */
  note: z.string().optional(),
})
export type LogCell = z.infer<typeof logCell>

/** Each further line. */
export const logRow = z.object({
  /** From 1. */
  number: count,
  /** Since the run started, on a clock that does not jump. */
  seconds: z.number().min(0),
  timeMs: z.int().min(0).max(1e15),
  cells: z.array(logCell),
})
export type LogRow = z.infer<typeof logRow>

export interface LogSummary {
  /** The file's name in the data folder's `logs`. */
  readonly id: string
  /** Null for a file that cannot be read; `fault` then says why. */
  readonly plan: LogPlan | null
  readonly fault?: string
  readonly taken: number
}

export interface LogPage {
  readonly rows: readonly LogRow[]
  readonly total: number
  readonly damagedLines: number
}

export interface RunningLog {
  readonly id: string
  readonly title: string
  /** The `name` of each value's key. */
  readonly valueNames: readonly string[]
  /** Readings that are on disk. */
  readonly taken: number
  readonly count: number
  readonly nextInSeconds: number
  readonly secondsLeft: number
}

/** Seconds and value; a reading without a value is a break in the line. */
export type TrendPoint = [seconds: number, value: number | null]

export const runningLog = topic<RunningLog | null>('log.running', null)

const id = z.string().regex(/^[^/\\]{1,255}\.jsonl$/, 'not the name of a log')
/** Gives the log's id. */
export const startLog = command(
  'log.start',
  z.object({ title, intervalSeconds, count, keys: z.array(valueKey).min(1).max(MAX_LOG_VALUES) }),
).returns<string>()
export const interruptLog = command('log.interrupt', z.object({})).returns()
export const resumeLog = command('log.resume', z.object({ id })).returns()
export const listLogs = command('log.list', z.object({})).returns<LogSummary[]>()
export const readLog = command(
  'log.read',
  z.object({ id, first: z.int().min(0), count: z.int().min(0).max(1000) }),
).returns<LogPage>()
export const logTrend = command('log.trend', z.object({ id, column: z.int().min(0) })).returns<TrendPoint[]>()
export const exportLog = command('log.export', z.object({ id, path: z.string().min(1).max(4096) })).returns<string>()

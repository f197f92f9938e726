import { existsSync, readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import * as api from '@shared/api/logging'
import { UserError } from '@shared/util/errors'
import { explainError } from '../../system/file-errors'
import { freePath } from '../../system/write-file'
import { LiveBenchValues, type LiveValueState } from '../live-values/live-bench-values'
import type { Feature } from '../../workbench/workbench'
import { writeLogCsv } from './log-csv'
import { LogFile, summariseLog } from './log-file'
import { LogRun } from './log-run'
import { trendOf } from './trend'

function cellOf(current: LiveValueState | null): api.LogCell {
  if (!current?.reading) return { value: null, note: current?.reason ?? 'not connected' }
  const { value, error, text } = current.reading
  return { value: Number(value.toPrecision(8)), error: error ? Number(error.toPrecision(3)) : undefined, note: text }
}

export default ((workbench) => {
  const folder = workbench.folder.path('logs')
  let run: LogRun | null = null
  let viewed: { id: string; log: Promise<LogFile> } | null = null

  function openLog(id: string): Promise<LogFile> {
    if (run?.log.id === id) return Promise.resolve(run.log)
    if (viewed?.id !== id) {
      const path = workbench.folder.readable(join(folder, id))
      const opening = { id, log: workbench.activity.run(`Opening ${id}`, (job) => LogFile.open(path, job)) }
      opening.log.catch(() => viewed === opening && (viewed = null))
      viewed = opening
    }
    return viewed.log
  }

  function requireIdle(): void {
    if (run) throw new UserError(`"${run.log.plan.title}" is still logging. Interrupt it first.`)
  }

  function begin(log: LogFile, resumed: boolean): void {
    const { title, columns } = log.plan
    const measure = (): api.LogCell[] => {
      const values = new LiveBenchValues(workbench)
      return columns.map(({ key, unit }) => cellOf(values.find(key, unit)))
    }
    const ended = (failure?: unknown): void => {
      run = null
      if (failure)
        workbench.report(new UserError(`Logging "${title}" has stopped, and can be resumed: ${explainError(failure)}`))
    }
    viewed = { id: log.id, log: Promise.resolve(log) }
    run = new LogRun(log, { clock: workbench.clock, measure, ended }, resumed)
    workbench.refresh()
  }

  async function interrupt(): Promise<void> {
    const stopping = run
    await stopping?.stop()
    if (run === stopping) run = null
  }

  workbench.workProviders.push(() => run && `the log "${run.log.plan.title}"`)
  workbench.onTick.add(() => workbench.api.publish(api.runningLog, run?.status() ?? null))

  workbench.api.handle(api.startLog, ({ keys, ...schedule }) => {
    requireIdle()
    const values = new LiveBenchValues(workbench)
    const columns = keys.map((key) => {
      const { origin, reading } = values.require(key)
      return { key, origin, label: reading.label, unit: reading.unit, decimals: reading.decimals }
    })
    const plan = { format: 'vitalbench-log', version: 1, ...schedule, startedAtMs: Date.now(), columns } as const
    const log = LogFile.create(freePath(folder, `${schedule.title}.jsonl`), plan)
    begin(log, false)
    return log.id
  })
  workbench.api.handle(api.resumeLog, async ({ id }) => {
    const log = await openLog(id)
    requireIdle()
    const { title, count, columns } = log.plan
    if ((log.last?.number ?? 0) >= count) throw new UserError(`"${title}" has all its readings.`)
    const values = new LiveBenchValues(workbench)
    if (!columns.some(({ key, unit }) => values.find(key, unit)))
      throw new UserError(`To resume "${title}", connect its device first: ${columns[0].origin}.`)
    begin(log, true)
  })
  workbench.api.handle(api.interruptLog, () => interrupt().then(() => workbench.refresh()))
  workbench.api.handle(api.listLogs, async () => {
    const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.jsonl')) : []
    const logs: api.LogSummary[] = []
    for (const name of names) logs.push(await summariseLog(join(folder, name)))
    return logs.sort((one, other) => (other.plan?.startedAtMs ?? 0) - (one.plan?.startedAtMs ?? 0))
  })
  workbench.api.handle(api.readLog, async ({ id, first, count }) => {
    const log = await openLog(id)
    return { total: log.length, damagedLines: log.damagedLines, rows: await log.read(first, count) }
  })
  workbench.api.handle(api.logTrend, async ({ id, column }) => {
    const log = await openLog(id)
    return trendOf(log.seconds, log.columns.at(column) ?? [], log.plan.intervalSeconds)
  })
  workbench.api.handle(api.exportLog, async ({ id, path }) => {
    const [log, target] = [await openLog(id), workbench.folder.writable(path)]
    await workbench.activity.run(`Exporting ${basename(target)}`, (job) => writeLogCsv(log, target, job))
    return target
  })
  return interrupt
}) satisfies Feature

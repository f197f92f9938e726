import { existsSync, readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import * as api from '@shared/api/logging'
import { UserError } from '@shared/util/errors'
import { explainError } from '../../system/file-errors'
import { freePath } from '../../system/write-file'
import { LiveBenchValues, type Sighting } from '../live-values/live-bench-values'
import type { Feature } from '../workbench'
import { writeLogCsv } from './log-csv'
import { LogFile, summariseLog } from './log-file'
import { LogRun } from './log-run'
import { trendOf } from './trend'

function cellOf(sighting: Sighting | null): api.LogCell {
  if (!sighting?.reading) return { value: null, note: sighting?.reason ?? 'not connected' }
  const { value, error, text } = sighting.reading
  return { value: Number(value.toPrecision(8)), error: error ? Number(error.toPrecision(3)) : undefined, note: text }
}

export default ((bench) => {
  const folder = bench.folder.path('logs')
  let run: LogRun | null = null
  let viewed: { id: string; log: Promise<LogFile> } | null = null

  function openLog(id: string): Promise<LogFile> {
    if (run?.log.id === id) return Promise.resolve(run.log)
    if (viewed?.id !== id) {
      const path = bench.folder.readable(join(folder, id))
      const opening = { id, log: bench.activity.run(`Opening ${id}`, (job) => LogFile.open(path, job)) }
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
      const values = new LiveBenchValues(bench)
      return columns.map(({ key, unit }) => cellOf(values.find(key, unit)))
    }
    const ended = (failure?: unknown): void => {
      run = null
      if (failure)
        bench.report(new UserError(`Logging "${title}" has stopped, and can be resumed: ${explainError(failure)}`))
    }
    viewed = { id: log.id, log: Promise.resolve(log) }
    run = new LogRun(log, { clock: bench.clock, measure, ended }, resumed)
    bench.refresh()
  }

  async function interrupt(): Promise<void> {
    const stopping = run
    await stopping?.stop()
    if (run === stopping) run = null
  }

  bench.workProviders.push(() => run && `the log "${run.log.plan.title}"`)
  bench.onTick.add(() => bench.api.publish(api.runningLog, run?.status() ?? null))

  bench.api.handle(api.startLog, ({ keys, ...schedule }) => {
    requireIdle()
    const values = new LiveBenchValues(bench)
    const columns = keys.map((key) => {
      const { origin, reading } = values.require(key)
      return { key, origin, label: reading.label, unit: reading.unit, decimals: reading.decimals }
    })
    const plan = { format: 'vitalbench-log', version: 1, ...schedule, startedAtMs: Date.now(), columns } as const
    const log = LogFile.create(freePath(folder, `${schedule.title}.jsonl`), plan)
    begin(log, false)
    return log.id
  })
  bench.api.handle(api.resumeLog, async ({ id }) => {
    const log = await openLog(id)
    requireIdle()
    const { title, count, columns } = log.plan
    if ((log.last?.number ?? 0) >= count) throw new UserError(`"${title}" has all its readings.`)
    const values = new LiveBenchValues(bench)
    if (!columns.some(({ key, unit }) => values.find(key, unit)))
      throw new UserError(`To resume "${title}", connect its device first: ${columns[0].origin}.`)
    begin(log, true)
  })
  bench.api.handle(api.interruptLog, () => interrupt().then(() => bench.refresh()))
  bench.api.handle(api.listLogs, async () => {
    const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.jsonl')) : []
    const logs: api.LogSummary[] = []
    for (const name of names) logs.push(await summariseLog(join(folder, name)))
    return logs.sort((one, other) => (other.plan?.startedAtMs ?? 0) - (one.plan?.startedAtMs ?? 0))
  })
  bench.api.handle(api.readLog, async ({ id, first, count }) => {
    const log = await openLog(id)
    return { total: log.length, damagedLines: log.damagedLines, rows: await log.read(first, count) }
  })
  bench.api.handle(api.logTrend, async ({ id, column }) => {
    const log = await openLog(id)
    return trendOf(log.seconds, log.columns.at(column) ?? [])
  })
  bench.api.handle(api.exportLog, async ({ id, path }) => {
    const [log, target] = [await openLog(id), bench.folder.writable(path)]
    await bench.activity.run(`Exporting ${basename(target)}`, (job) => writeLogCsv(log, target, job))
    return target
  })
  return interrupt
}) satisfies Feature

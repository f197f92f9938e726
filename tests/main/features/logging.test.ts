import { appendFileSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import type { LogFile } from '@main/features/logging/log-file'
import { LogRun } from '@main/features/logging/log-run'
import { trendOf } from '@main/features/logging/trend'
import { openText } from '@shared/api/files'
import { notices } from '@shared/api/jobs'
import * as api from '@shared/api/logging'
import { openWorkbench } from '../../support/workbench'
import { later, tempFolder } from '../../support/clean-up'
import { fixturePath } from '../../support/data'
import { ManualClock } from '../../support/manual-clock'
import { openMonitor } from '../../support/monitor'
import { until } from '../../support/wait'

function folderWithLog(tail = '') {
  const folder = tempFolder()
  const path = join(folder, 'logs', 'old.jsonl')
  mkdirSync(join(folder, 'logs'))
  copyFileSync(fixturePath('log-v1.jsonl'), path)
  appendFileSync(path, tail)
  return { folder, path, id: 'old.jsonl' }
}

/** Lets time pass until the running log has stored one more reading. */
async function nextReading({ clock, latest }: ReturnType<typeof openWorkbench<ManualClock>>) {
  const { taken, nextInSeconds } = latest(api.runningLog)
  await clock.advance(nextInSeconds + 0.01)
  await until(() => latest(api.runningLog)?.taken !== taken, 'a reading')
}

describe('the schedule', () => {
  /** A run whose timers are late, and whose disk is slow. */
  async function runLate(count: number, lateness: (reading: number) => number) {
    const clock = new ManualClock()
    const seconds: number[] = []
    const log = {
      plan: { intervalSeconds: 10, count },
      last: null as api.LogRow | null,
      async append(row: api.LogRow) {
        await new Promise<void>((done) => clock.after(row.number === 3 ? lateness(-1) : 0.3, done))
        seconds.push((log.last = row).seconds)
      },
    }
    const after = (wait: number, action: () => void) => clock.after(wait + lateness(seconds.length), action)
    const ended = vi.fn()
    new LogRun(log as unknown as LogFile, { clock: { ...clock, after }, measure: () => [], ended }, false)
    await clock.advance(count * 20)
    expect(ended).toHaveBeenCalledExactlyOnceWith()
    return seconds
  }

  it('does not drift over six hours, though every timer is late', async () => {
    const seconds = await runLate(2161, () => 0.05)
    expect([seconds.length, seconds[1], seconds.at(-1)]).toEqual([2161, 10.05, 21_600.05])
  })

  it('leaves out the slots of a stall, and goes on in step', async () => {
    expect(await runLate(5, (reading) => (reading < 0 ? 25 : 0))).toEqual([0, 10, 20, 50, 60])
  })
})

describe('a log', () => {
  it('takes its readings while a file is shown, can be interrupted, and exports as CSV', async () => {
    const monitor = await openMonitor()
    const { call, keyOf, latest, folder, clock } = monitor
    const keys = [keyOf('Temperature'), keyOf('SpO2')]
    const schedule = { title: '../=cold run', intervalSeconds: 2, count: 5, keys }
    const id = await call(api.startLog, schedule)
    await expect(call(api.startLog, schedule)).rejects.toThrow('still logging')
    await call(openText, { text: 'temp:1\n'.repeat(5) })
    for (let reading = 0; reading < 4; reading++) await nextReading(monitor)
    expect(latest(api.runningLog)).toMatchObject({ taken: 4, count: 5, secondsLeft: 2 })
    await call(api.interruptLog)
    await clock.advance(3)
    expect(await call(api.listLogs)).toMatchObject([{ id: '_=cold run.jsonl', taken: 4 }])

    mkdirSync(join(folder, 'exports'))
    const lines = readFileSync(await call(api.exportLog, { id, path: 'exports/log.csv' }), 'utf8').split('\n')
    expect(lines[0]).toMatch(/^reading,time_utc,time_s,Temperature \(simulated\) \[°C\],.* error \[°C\],SpO2.*,notes$/)
    expect(lines[1]).toMatch(/^1,\d{4}-.*Z,0,36.6,0.1,,,SpO2: Counting beats/)
    expect(lines[4]).toMatch(/^4,.*Z,6,36.6,0.1,9[67]\.?\d*,0.5,$/)
  })

  it('of format version 1 with a torn last line opens whole, and resumes in step with its start', async () => {
    const { folder, path, id } = folderWithLog('{"number":3,"seconds":2,"timeMs":17672\0\0\0')
    vi.spyOn(Date, 'now').mockReturnValue(1767225600000 + 3_600_400)
    later(() => vi.restoreAllMocks())
    const monitor = await openMonitor({ folder })
    await monitor.call(api.resumeLog, { id })
    await monitor.clock.advance(0.6)
    await until(() => monitor.latest(api.runningLog)?.taken === 3, 'a reading')
    await nextReading(monitor)
    const { rows, damagedLines } = await monitor.call(api.readLog, { id, first: 0, count: 10 })
    expect(rows.map(({ number, seconds, cells }) => [number, seconds, cells[0].value])).toEqual([
      [1, 0, 24.3],
      [2, 1, null],
      [3, 3601, 36.6],
      [4, 3602, 36.6],
    ])
    expect([damagedLines, readFileSync(path, 'utf8').includes('\0')]).toEqual([0, false])
    await expect(monitor.call(api.resumeLog, { id })).rejects.toThrow('has all its readings')
  })

  it('keeps the readings around a damaged line, and names a file that is no log', async () => {
    const { folder, id } = folderWithLog('garbage\n{"number":4,"seconds":3,"timeMs":1,"cells":[{"value":7}]}\n')
    writeFileSync(join(folder, 'logs', 'newer.jsonl'), '{"format":"vitalbench-log","version":2}\n')
    const { call } = openWorkbench(folder)
    expect(await call(api.readLog, { id, first: 1, count: 9 })).toMatchObject({
      total: 3,
      damagedLines: 1,
      rows: [{}, {}],
    })
    expect((await call(api.listLogs))[1].fault).toMatch(/newer.jsonl is not a log .* version/)
    await expect(call(api.readLog, { id: '../alarms.jsonl', first: 0, count: 1 })).rejects.toThrow(
      'not the name of a log',
    )
  })

  it('is not resumed without its device', async () => {
    const { folder, id } = folderWithLog()
    await expect(openWorkbench(folder).call(api.resumeLog, { id })).rejects.toThrow('connect its device first')
  })

  it('stops with a message when a reading cannot be stored, and does not count it', async () => {
    const { folder, path, id } = folderWithLog()
    const monitor = await openMonitor({ folder })
    await monitor.call(api.resumeLog, { id })
    rmSync(path)
    await monitor.clock.advance(1.1)
    await until(() => !monitor.latest(api.runningLog), 'the run to stop')
    expect(monitor.latest(notices)[0].message).toMatch(/"Warm-up" has stopped.*no such file/)
    expect((await monitor.call(api.readLog, { id, first: 9, count: 1 })).total).toBe(2)
  })

  it('draws no trend across the time for which a log was interrupted', () => {
    expect(trendOf([0, 10, 29, 600, 610], [1, 2, 3, 4, 5], 10).join(' ')).toBe('0,1 10,2 29,3 590, 600,4 610,5')
  })

  it('keeps a single spike and a single gap in the trend of 100,000 readings', () => {
    const seconds = Array.from({ length: 100_000 }, (_, index) => index)
    const points = trendOf(
      seconds,
      seconds.map((index) => (index === 777 ? 9 : index === 50_001 ? NaN : 1)),
      1,
    )
    expect(points.length).toBeLessThan(2000)
    expect(points.filter(([, value]) => value !== 1)).toEqual([
      [777, 9],
      [50_001, null],
    ])
  })
})

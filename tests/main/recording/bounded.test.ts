import { expect, it, vi } from 'vitest'
import { Session } from '@main/recording/session'
import { PAGE_BYTES, PageFile } from '@main/recording/store/page-file'
import { exportPath, exportSession } from '@shared/api/files'
import { notices } from '@shared/api/jobs'
import { setDisplayFilter } from '@shared/api/filters'
import { fetchFrame } from '@shared/api/plot'
import { readings, session as sessionTopic, startRecording, stopRecording } from '@shared/api/session'
import { stateKey } from '@shared/protocols/decoder'
import { openWorkbench } from '../../support/workbench'
import { later, tempFolder } from '../../support/clean-up'
import { readAll } from '../../support/decode'

it('keeps the latest samples, times, events and states right while it drops the oldest', () => {
  const session = new Session(PageFile.temporary(tempFolder(), 40 * PAGE_BYTES))
  later(() => session.close())
  const source = session.addImport('test')
  const writer = source.channel({ name: 'v', unit: '' })
  const [once, often] = [stateKey('once'), stateKey('often')]
  const timeOf = (index: number) => 5 + index / 1000 + (index % 7) * 1e-5
  const count = 400_000
  source.state(once, 0, 'x'.repeat(50_000))
  for (let index = 0; index < count; index++) {
    writer.appendTimed(Float64Array.of(timeOf(index)), Float64Array.of(index))
    if (index % 50 > 0) continue
    source.event({ type: 'tick', time: timeOf(index), name: 'tick', summary: String(index) })
    source.state(often, timeOf(index), index)
  }

  const [channel] = session.channels
  const first = channel.indexAt(0)
  expect(first).toBeGreaterThan(count / 2)
  expect(first).toBeLessThan(count - 20_000)
  expect([channel.read(first, count).length, channel.times(0, count).length]).toEqual([count - first, count])
  expect(channel.read(first, count).every((value, at) => value === first + at)).toBe(true)
  expect(channel.times(first, count).every((time, at) => Math.abs(time - timeOf(first + at)) < 1e-8)).toBe(true)
  expect(channel.statistics(first, count)).toMatchObject({ min: first, max: count - 1, lost: 0 })
  expect([session.origin, session.keptFrom]).toEqual([5, expect.closeTo(timeOf(first), 6)])
  expect([channel.sampleRate, channel.read(0, 1)[0]]).toEqual([expect.closeTo(1000, 2), NaN])
  expect(channel.times(0, first).every(Number.isFinite)).toBe(true)

  const { events } = session
  expect([events.at(0).type, events.at(events.countUpTo(timeOf(390_000)) - 1).summary]).toEqual(['dropped', '390000'])
  expect([source.stateAt(often, 10), source.stateAt(often, timeOf(390_000))]).toEqual([undefined, 390_000])
  expect(source.stateAt(once, Infinity)).toHaveLength(50_000)
})

it('says when the live plot is full, goes on measuring, and records everything', async () => {
  vi.stubEnv('VITALBENCH_LIVE_MB', '1')
  later(() => vi.unstubAllEnvs())
  const { call, clock, latest, simulate } = openWorkbench()
  await simulate('text', { rate: 1000 }, { rate: 1000 })
  const path = await call(startRecording)
  await clock.advance(120)
  await call(stopRecording)
  await call(setDisplayFilter, { channelId: 's1/ecg', settings: { lowPassHz: 40 } })
  await clock.advance(3)

  const { warnings, start, end } = latest(sessionTopic)
  expect(warnings).toEqual([
    expect.stringMatching(/holds the latest 1 MB.*drops the oldest\. A recording keeps everything/),
  ])
  expect(start).toBeGreaterThan(30)
  expect(latest(readings).find(({ label }) => label === 'Heart rate').value).toBeCloseTo(72, -1)
  const viewport = { channelIds: ['s1/ecg'], span: 10, end: null, columns: 500, sweep: false, trigger: null }
  expect((await call(fetchFrame, viewport)).traces[0].gaps).toEqual([])

  const [exported] = await call(exportSession, { path: await call(exportPath, { name: 'live.csv' }) })
  expect((await readAll(exported)).values.ecg.length).toBeCloseTo(1000 * (end - start), -4)
  expect(latest(notices)).toMatchObject([{ message: expect.stringMatching(/^The export is whole only from \d:\d\d/) }])
  const { values } = await readAll(path)
  expect([values.ecg.length > 119_000, values.ecg.some(Number.isNaN)]).toEqual([true, false])
})

import { copyFileSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { exportPath, exportSession, listLibrary, openFile, renameRecording } from '@shared/api/files'
import { cancelJob, jobs, notices } from '@shared/api/jobs'
import { fetchFrame } from '@shared/api/plot'
import { controlReplay, putMarker, session, setNote } from '@shared/api/session'
import { configureSource, recallDevice } from '@shared/api/sources'
import { openWorkbench } from '../../support/workbench'
import { tempFile, tempFolder } from '../../support/clean-up'
import { fixturePath } from '../../support/data'
import { recordSimulated } from '../../support/recording'

const LONG_LOG = '1000,2000\n1001,2001\n1002,1999\n'.repeat(300_000)

it('plays, pauses and seeks, and shows nothing beyond the position', async () => {
  const { call, clock, latest, path } = await recordSimulated('text', 20)
  await call(openFile, { path })
  await call(controlReplay, { playing: true, speed: 10 })
  await clock.advance(0.5)
  expect(latest(session).position).toBeCloseTo(5)
  const { traces } = await call(fetchFrame, {
    channelIds: ['s1/ecg'],
    span: 10,
    end: null,
    columns: 5000,
    sweep: false,
    trigger: null,
  })
  expect(traces[0].points.at(-4)).toBeCloseTo(5, 1)
  await call(controlReplay, { position: 15, speed: 0.1 })
  await clock.advance(1)
  await call(controlReplay, { playing: false })
  await clock.advance(1)
  expect(latest(session)).toMatchObject({ position: expect.closeTo(15.1), file: { playing: false } })
  await expect(call(controlReplay, { speed: 101 })).rejects.toThrow(/speed/)
})

it('reads a recording again with other settings or another decoder', async () => {
  const { call, latest, path } = await recordSimulated('text', 2)
  await call(openFile, { path })
  await call(configureSource, { sourceId: 's1', settings: { rate: 125 } })
  expect(latest(session).end).toBeCloseTo(4, 1)
  await call(openFile, { path, options: { device: 'stm32-ecg' } })
  expect(latest(session).sources[0]).toMatchObject({
    device: 'stm32-ecg',
    problems: expect.toSatisfy((count) => count > 0),
  })
})

it('lists and renames recordings, with the notes added during replay', async () => {
  const { call, latest, path, folder } = await recordSimulated('text', 2)
  await call(openFile, { path })
  await call(putMarker, { time: 1, label: 'glitch' })
  await call(setNote, { text: 'board 7' })
  await call(renameRecording, { path, name: '../a:b' })
  const renamed = join(folder, 'recordings', '_a_b.mcap')
  expect(await call(listLibrary)).toMatchObject([
    {
      path: renamed,
      note: 'board 7',
      markers: ['glitch'],
      devices: ['text'],
      state: 'complete',
      duration: expect.closeTo(2, 1),
    },
  ])
  writeFileSync(path, readFileSync(renamed).subarray(0, 5000))
  await expect(call(renameRecording, { path, name: '_a_b' })).rejects.toThrow(/exists already/)
  expect((await call(listLibrary)).map(({ state }) => state).sort()).toEqual(['complete', 'incomplete'])
  await call(openFile, { path: renamed })
  expect(latest(session)).toMatchObject({ markers: 1, note: 'board 7' })
})

it('exports the chosen channels between two times', async () => {
  const { call, path } = await recordSimulated('text', 2)
  await call(openFile, { path })
  const [written] = await call(exportSession, {
    path: await call(exportPath, { name: 'part.csv' }),
    channelIds: ['s1/resp'],
    from: 1,
    to: 1.1,
  })
  const lines = readFileSync(written, 'utf8').trim().split('\n')
  expect([lines[0], lines.length]).toEqual(['time_s,resp', expect.toBeOneOf([26, 27])])
})

it('reopens a large file from its cache with the same content, and decodes again if the cache is damaged', async () => {
  const { bench, call, folder } = openWorkbench()
  const path = join(folder, 'long.txt')
  writeFileSync(path, LONG_LOG)
  const open = async () => {
    await call(openFile, { path, options: { device: 'text', rate: 1000 } })
    const [channel] = bench.replay.session.channels
    return {
      summary: channel.summary(),
      tail: channel.read(899_990, 900_000),
      statistics: channel.statistics(5, 899_000),
    }
  }
  const cached = (ending) => readdirSync(join(folder, 'cache')).filter((name) => name.endsWith(ending))
  const decoded = await open()
  const pages = cached('.pages')
  expect([pages.length, decoded.summary.samples, decoded.tail.at(-1)]).toEqual([1, 900_000, 1002])
  expect([await open(), cached('.pages')]).toEqual([decoded, pages])
  writeFileSync(join(folder, 'cache', pages[0]), '')
  expect(await open()).toEqual(decoded)
})

it('shows long work as a job that can be cancelled, and leaves no half-written export', async () => {
  const { call, latest, folder } = openWorkbench()
  const path = join(folder, 'long.txt')
  writeFileSync(path, LONG_LOG)
  async function cancel(work) {
    const [{ id, title }] = latest(jobs)
    await call(cancelJob, { id })
    await expect(work).rejects.toThrow('Cancelled.')
    return title
  }
  const open = () => call(openFile, { path, options: { device: 'text', rate: 1000 } })
  expect(await cancel(open())).toBe('Opening long.txt')
  await open()
  expect(await cancel(call(exportSession, { path: await call(exportPath, { name: 'x.csv' }) }))).toBe('Exporting x.csv')
  expect(readdirSync(join(folder, 'exports'))).toEqual([])
})

it('refuses paths outside its folder, also through a link', async () => {
  const { call, folder } = await recordSimulated('text', 1)
  const outside = tempFile('outside.txt', '1\n2\n3\n')
  symlinkSync(outside, join(folder, 'link.txt'))
  for (const path of [outside, `${folder}/../x`, 'link.txt'])
    await expect(call(openFile, { path })).rejects.toThrow(/is outside/)
  for (const path of [`${outside}.csv`, 'settings.csv'])
    await expect(call(exportSession, { path })).rejects.toThrow(/is outside/)
  expect(existsSync(`${outside}.csv`)).toBe(false)
})

it('sets a corrupt settings file aside, says so, and starts', () => {
  const folder = tempFolder()
  writeFileSync(join(folder, 'settings.json'), '{"version":1,"dev')
  expect(openWorkbench(folder).latest(notices)).toMatchObject([
    { message: expect.stringMatching(/settings\.json could not be read.*kept as/) },
  ])
  expect(readFileSync(join(folder, 'settings.json.damaged'), 'utf8')).toBe('{"version":1,"dev')
})

it('reads settings of version 1', async () => {
  const folder = tempFolder()
  copyFileSync(fixturePath('settings-v1.json'), join(folder, 'settings.json'))
  const known = await openWorkbench(folder).call(recallDevice, {
    link: { kind: 'serial', options: { path: '/dev/ttyFIXTURE' } },
  })
  expect(known).toMatchObject({ device: 'stm32-ecg', settings: { rate: 360 }, link: { options: { baudRate: 38400 } } })
})

import { appendFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { allDevices } from '@main/devices/registry'
import { decodeThroughCache } from '@main/formats/decoded-cache'
import { inspectFile } from '@main/formats/input-file'
import { Session } from '@main/recording/session'
import { Job } from '@main/system/job'
import { LiveBench } from '@main/workbench/live/live-bench'
import { deleteRecording, exportPath, exportSession, listLibrary, openFile } from '@shared/api/files'
import { history, recordWithHistory, removeSource, saveHistory } from '@shared/api/history'
import { notices } from '@shared/api/jobs'
import * as api from '@shared/api/session'
import { disconnectSource, injectFault, reconnectSource } from '@shared/api/sources'
import { later, tempFolder } from '../../support/clean-up'
import { contents, readAll, toBytes } from '../../support/decode'
import { expectExcerpt, expectIndexed } from '../../support/excerpt'
import { ManualClock } from '../../support/manual-clock'
import { openWorkbench } from '../../support/workbench'

function openBench() {
  const clock = new ManualClock()
  const bench = new LiveBench(clock, { cacheFolder: tempFolder(), holdsHistory: true })
  later(() => bench.stop().then(() => bench.session.close()))
  async function save(from = -Infinity, to = Infinity) {
    const path = join(tempFolder(), 'saved.mcap')
    const saved = await bench.history.save(path, from, to, new Job())
    return { ...saved, path, ...(await readAll(path)) }
  }
  return { bench, clock, save }
}

/** A sketch that counts up, ten lines to a chunk. It is set to 100 samples/s, whatever `period` its chunks have. */
function countingBoard(period: number) {
  const opened = openBench()
  const { bench } = opened
  const source = { kind: 'source', sourceId: 's1', device: 'text', label: 'board', simulated: false, link: {} } as const
  bench.submit({ ...source, time: 0, settings: { rate: 100 } })
  let chunks = 0
  function send(count: number) {
    for (const end = chunks + count; chunks < end; chunks++) {
      // Each chunk ends in the middle of a line.
      const text = Array.from({ length: 10 }, (_, at) => `:${chunks * 10 + at}\nn`).join('')
      const bytes = toBytes(chunks === 0 ? `\nn${text}` : text)
      bench.submit({ kind: 'bytes', sourceId: 's1', time: (chunks + 1) * period, direction: 'rx', port: '', bytes })
    }
  }
  return { ...opened, send, timeOf: (value: number) => bench.session.channels[0].timeAt(value) }
}

const valueAt = ({ session }, time: number) => {
  const [channel] = session.channels
  return channel.read(0, channel.length)[channel.nearestIndex(time)]
}

it.each(allDevices.map(({ id }) => id))('%s: a span from mid-stream decodes to what was seen', async (device) => {
  const { bench, clock, save } = openBench()
  const source = await bench.connect({ device, link: { kind: 'simulator', options: {} } })
  await clock.advance(11.5)
  source.link.inject('drop-byte')
  await clock.advance(2)
  const live = contents(bench.session)
  const saved = await save(10.6, 12.4)
  expectExcerpt(saved, live, 10.6, 12.4, 1.1)
  const gist = ({ type, summary }) => `${type} ${summary}`
  const seen = live.events.filter(({ time }) => time >= 10.6 && time <= 12.4).map(gist)
  expect(saved.events.map(gist)).toEqual(expect.arrayContaining(seen))
  expect(saved.session.sources.get('s1').bytesReceived).toBeGreaterThan(0)
  expect(saved.session.sources.get('s1').description.settings).toEqual(source.settings)
})

describe('the history', () => {
  it('finds the cursors’ samples when their axis has drifted from the arrival times', async () => {
    const { bench, send, save, timeOf } = countingBoard(0.11)
    send(1000)
    const setup = { name: 'load', unit: 'N', gain: 2 }
    bench.submit({ kind: 'marker', id: 'in', time: timeOf(8050), label: 'glitch' })
    bench.submit({ kind: 'marker', id: 'out', time: timeOf(100), label: 'earlier' })
    bench.submit({ kind: 'setup', time: 110, channelId: 's1/n', setup })
    bench.submit({ kind: 'note', time: 110, text: 'Rev B' })

    const saved = await save(timeOf(8005), timeOf(8195))
    expect(saved.values.load).toEqual(Array.from({ length: 210 }, (_, at) => 2 * (7990 + at)))
    expect(saved.session.sortedMarkers().map(({ label, time }) => [label, valueAt(saved, time)])).toEqual([
      ['glitch', 2 * 8050],
    ])
    expect(saved.session.note).toBe('Rev B')
    // Sample 7990 is at 80 s on its axis, and arrived at 88 s.
    expect(Math.abs(saved.session.startedAtMs - bench.session.startedAtMs - 88_000)).toBeLessThanOrEqual(1)
    await expectIndexed(saved.path)
  })

  it('keeps what the text decoder learned at the start: hex, and the names of a board that was silent since', async () => {
    const { bench, send, save } = countingBoard(0.1)
    for (const sourceId of ['s2', 's3'])
      bench.submit({
        kind: 'source',
        time: 0,
        sourceId,
        device: 'text',
        label: '',
        simulated: false,
        settings: {},
        link: {},
      })
    const print = (sourceId: string, time: number, text: string) =>
      bench.submit({ kind: 'bytes', sourceId, time, direction: 'rx', port: '', bytes: toBytes(text) })
    print('s2', 0, '\nv:1A2B\nv:1A3B\nv:1B4D\nv:1B5D\n')
    print('s3', 0, '\nsys,dia\n120,80\n')
    send(200)
    print('s2', 20, 'v:1000\n')
    print('s3', 20, '118,79\n')
    send(20)
    expect((await save(19, 21)).values).toMatchObject({ v: [0x1000], sys: [118], dia: [79] })
  })

  it('holds the last half hour, and says when a span begins before it', async () => {
    const { bench, send, save } = countingBoard(1)
    send(1900)
    expect(bench.history.seconds).toBeGreaterThanOrEqual(1800)
    expect(bench.history.seconds).toBeLessThan(1811)
    // The samples' axis runs at a tenth of the speed.
    expect((await save(1, 12)).shortfall).toMatch(/held only from 0:1[01]/)
    await expect(save(1, 2)).rejects.toThrow(/held only from .* ends before that/)
  })

  it('keeps to its cap, and saves all that is left', async () => {
    vi.stubEnv('VITALBENCH_HISTORY_MB', '1')
    later(() => vi.unstubAllEnvs())
    const { bench, send, save } = countingBoard(0.001)
    send(14_000)
    expect(bench.history).toMatchObject({ capped: true, capBytes: 1e6 })
    const { n } = (await save()).values
    expect(n.length).toBeGreaterThan(75_000)
    expect(n.length).toBeLessThan(100_000)
    expect(n.filter((value, at) => value !== 140_000 - n.length + at)).toEqual([])
  })

  it('finishes a save although the bench is cleared meanwhile', async () => {
    const { bench, send, save } = countingBoard(0.1)
    send(200)
    const [saved] = await Promise.all([save(), bench.clear()])
    expect(saved.values.n).toHaveLength(2000)
  })

  it('opens a recording with what was seen, while bytes go on arriving', async () => {
    const { bench, clock } = openBench()
    await bench.connect({ device: 'ads1292r', link: { kind: 'simulator', options: {} } })
    await clock.advance(12)
    bench.annotate({ kind: 'marker', id: 'before', time: 3, label: 'before' })
    const job = new Job()
    job.checkpoint = async () => {
      bench.annotate({ kind: 'note', time: bench.now(), text: 'Typed meanwhile' })
      await clock.advance(0.1)
    }
    const path = join(tempFolder(), 'all.mcap')
    await bench.startRecordingWithHistory(path, job)
    expect(bench.recordedSeconds).toBeGreaterThan(12)
    await clock.advance(1)
    bench.annotate({ kind: 'marker', id: 'after', time: 12.5, label: 'after' })
    await bench.stop()
    const replay = await readAll(path)
    expect(replay.values).toEqual(contents(bench.session).values)
    expect(replay.session.sortedMarkers()).toEqual(bench.session.sortedMarkers())
    expect(replay.session).toMatchObject({ note: 'Typed meanwhile', startedAtMs: bench.session.startedAtMs })
  })

  it('saves and exports beside a running recording, through an unplug', async () => {
    const { bench, clock, call, simulate, folder } = openWorkbench()
    const sourceId = await simulate('protocentral')
    await clock.advance(1)
    const recording = await call(recordWithHistory)
    await call(injectFault, { sourceId, fault: 'unplug' })
    await clock.advance(4)
    const seen = contents(bench.live.session)
    const saved = await Promise.all([call(saveHistory), call(saveHistory)])
    const [exported] = await call(exportSession, { path: await call(exportPath, { name: 'live.mcap' }) })
    for (const path of [saved[0].path, saved[1].path, exported])
      expect((await readAll(path)).values).toEqual(seen.values)
    await clock.advance(1)
    await call(api.stopRecording)
    expect((await readAll(recording)).values).toEqual(contents(bench.live.session).values)
    expect(readdirSync(join(folder, 'recordings'))).toHaveLength(3)
  })

  it('counts as unsaved only a long look that no file holds', async () => {
    const { bench, clock, call, latest, simulate } = openWorkbench()
    const sourceId = await simulate('text')
    await clock.advance(6)
    expect(latest(history).unsaved).toEqual([])
    vi.spyOn(bench.live.source(sourceId), 'simulated', 'get').mockReturnValue(false)
    expect(latest(history).unsaved).toEqual([{ sourceId, seconds: 5 }])
    await call(api.startRecording)
    await clock.advance(3)
    expect(latest(history).unsaved).toEqual([{ sourceId, seconds: 5 }])
    await call(saveHistory)
    expect(latest(history).unsaved).toEqual([])
  })
})

describe('a closed source', () => {
  async function withOneClosed() {
    const opened = openWorkbench()
    const [closed, open] = [await opened.simulate('protocentral'), await opened.simulate('text')]
    await opened.clock.advance(1)
    await opened.call(disconnectSource, { sourceId: closed })
    await opened.clock.advance(1)
    const sourcesIn = async (path: string) => [...(await readAll(path)).session.sources.keys()]
    return { ...opened, closed, open, sourcesIn }
  }

  it('enters a new recording only if it is connected again', async () => {
    const { call, clock, closed, open, sourcesIn } = await withOneClosed()
    expect(await sourcesIn((await call(saveHistory, { from: 1.5, to: 1.9 })).path)).toEqual([open])
    const path = await call(api.startRecording)
    await clock.advance(1)
    expect(await sourcesIn(path)).toEqual([open])
    await call(reconnectSource, { sourceId: closed })
    await clock.advance(1)
    await call(api.stopRecording)
    expect((await readAll(path)).session.channel(`${closed}/ecg`).length).toBeGreaterThan(100)
  })

  it('leaves no empty start in what is saved after it was removed', async () => {
    const { call, clock, simulate } = openWorkbench()
    const first = await simulate('text')
    await clock.advance(8)
    await call(api.putMarker)
    await clock.advance(4)
    await simulate('stm32-ecg')
    await call(disconnectSource, { sourceId: first })
    await call(removeSource, { sourceId: first })
    await clock.advance(3)
    const { session } = await readAll((await call(saveHistory)).path)
    expect([session.origin < 0.5, Math.round(session.end), session.markers.size]).toEqual([true, 3, 0])
  })

  it('can be removed with its channels and readings, unlike an open one', async () => {
    const { call, clock, latest, closed, open, sourcesIn } = await withOneClosed()
    await expect(call(removeSource, { sourceId: open })).rejects.toThrow('Disconnect the source')
    await call(removeSource, { sourceId: closed })
    await clock.advance(1)
    const { sources, channels } = latest(api.session)
    expect(sources.map(({ id }) => id)).toEqual([open])
    expect(new Set([...channels, ...latest(api.readings)].map(({ sourceId }) => sourceId))).toEqual(new Set([open]))
    expect(await sourcesIn((await call(saveHistory)).path)).toEqual([open])
    expect(latest(notices)).toEqual([])
  })
})

it('deletes a recording with its notes and cache, but not one that is being written or is elsewhere', async () => {
  const { bench, clock, call, simulate, folder } = openWorkbench()
  await simulate('text')
  const path = await call(api.startRecording)
  await clock.advance(1)
  await expect(call(deleteRecording, { path })).rejects.toThrow('Stop the recording')
  await call(api.stopRecording)
  const other = join(folder, 'other.mcap')
  writeFileSync(other, '')
  await expect(call(deleteRecording, { path: other })).rejects.toThrow('Only recordings in the library')

  await call(openFile, { path })
  await call(api.setNote, { text: 'Bad lead' })
  // Only large files are cached.
  appendFileSync(path, new Uint8Array(8 * 1024 * 1024))
  const cache = join(folder, 'cache')
  for (const options of [{}, { rate: 5 }])
    (await decodeThroughCache(cache, [await inspectFile(path)], options, async (pages) => new Session(pages))).close()
  expect(readdirSync(cache)).toHaveLength(4)
  expect(existsSync(`${path}.notes.json`)).toBe(true)

  await call(deleteRecording, { path })
  expect([...readdirSync(dirname(path)), ...readdirSync(cache), ...(await call(listLibrary))]).toEqual([])
  expect(bench.replay).toBeNull()
})

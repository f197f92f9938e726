import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { McapIndexedReader } from '@mcap/core'
import { expect, it, vi } from 'vitest'
import { McapFile } from '@main/recording/mcap/mcap-file'
import { notices } from '@shared/api/jobs'
import { benchStatus, putMarker, setChannelSetup, setNote, startRecording, stopRecording } from '@shared/api/session'
import { injectFault, sendBytes } from '@shared/api/sources'
import { openWorkbench } from '../../support/workbench'
import { later, tempFile } from '../../support/clean-up'
import { fixturePath } from '../../support/data'
import { contents, readAll, toBytes } from '../../support/decode'
import { recordSimulated } from '../../support/recording'

it.each([
  ['stm32-ecg', {}, { form: 'four' }],
  ['text', { rate: null }, { style: 'teleplot' }],
])(
  'replays %s exactly as it was seen, from mid-stream and through a reconnection',
  async (device, settings, controls) => {
    const { bench, clock, call, simulate } = openWorkbench()
    const sourceId = await simulate(device, settings, controls)
    await clock.advance(1.234)
    const before = bench.live.session.channels[0].length
    const path = await call(startRecording)
    await clock.advance(2)
    await call(injectFault, { sourceId, fault: 'unplug' })
    await clock.advance(3)
    await bench.live.stop()

    const replay = await readAll(path)
    expect(replay.values.ecg).toEqual(contents(bench.live.session).values.ecg.slice(before))
    expect(replay.values.ecg.length).toBeGreaterThan(600)
    expect(replay.session.channels[0].samples.timeline.pausedSeconds).toBeCloseTo(0.5, 1)
    expect(replay).toMatchObject({ problems: [], warnings: [], session: { complete: true } })
  },
)

it('keeps both directions, markers, the note and channel setups, in a file that the stock reader accepts', async () => {
  const { call, clock, simulate } = openWorkbench()
  const sourceId = await simulate('text')
  await clock.advance(1)
  await call(setChannelSetup, { channelId: 's1/ecg', setup: { name: 'lead I', gain: 2, unit: 'mV' } })
  const path = await call(startRecording)
  await clock.advance(1)
  await call(putMarker, { label: '<b>tap</b>' })
  await call(setNote, { text: 'board 7' })
  await call(sendBytes, { sourceId, bytes: toBytes('hello\n') })
  await clock.advance(1)
  await call(stopRecording)

  const { session } = await readAll(path)
  expect(session.sortedMarkers()).toMatchObject([{ label: '<b>tap</b>', time: expect.closeTo(1, 1) }])
  expect(session.note).toBe('board 7')
  expect(session.channels[0]).toMatchObject({ name: 'lead I', unit: 'mV', gain: 2 })

  const file = readFileSync(path)
  const readable = {
    size: async () => BigInt(file.length),
    read: async (at, size) => file.subarray(Number(at), Number(at + size)),
  }
  const sent = []
  for await (const { data } of (await McapIndexedReader.Initialize({ readable })).readMessages({
    topics: ['/s1/tx'],
    validateCrcs: true,
  }))
    sent.push(Buffer.from(data).toString())
  expect(sent).toEqual(['hello\n'])
})

it('has all but the last 0.5 s in the file at every moment', async () => {
  const { bench, call, clock, simulate } = openWorkbench()
  await simulate('text')
  const path = await call(startRecording)
  for (let step = 0; step < 20; step++) {
    await clock.advance(0.13)
    const onDisk = (await readAll(path)).values.ecg?.length ?? 0
    expect(bench.live.session.channels[0].length - onDisk).toBeLessThan(0.5 * 250)
  }
})

it('opens a file cut at any byte up to the cut, and says that it is incomplete', async () => {
  const { path, bytes } = await recordSimulated('stm32-ecg', 0.45, { rate: 100 })
  const whole = (await readAll(path)).values.ecg
  const cutPath = tempFile('cut.mcap', '')
  expect(whole.length).toBeGreaterThan(30)
  let most = 0
  for (let length = 0; length < bytes.length; length += length < 120 ? 1 : 7) {
    writeFileSync(cutPath, bytes.subarray(0, length))
    const {
      values: { ecg = [] },
      session,
      warnings,
    } = await readAll(cutPath)
    expect([session.complete, warnings.join()]).toEqual([false, expect.stringMatching(/^The recording is incomplete/)])
    expect(ecg).toEqual(whole.slice(0, Math.max(most, ecg.length)))
    most = ecg.length
  }
  expect(most).toBe(whole.length)
})

it.each([0.02, 0.5])('reads the rest of a file that is damaged %d of the way in', async (share) => {
  const { path, bytes } = await recordSimulated('text', 5)
  const whole = (await readAll(path)).values.ecg
  const at = Math.floor(bytes.length * share)
  const { values, times, session, warnings } = await readAll(tempFile('damaged.mcap', bytes.fill(0xaa, at, at + 900)))
  expect([session.complete, warnings]).toEqual([false, [expect.stringMatching(/damaged.*the rest was read/)]])
  expect(values.ecg.slice(-400)).toEqual(whole.slice(-400))
  expect(values.ecg.length).toBeGreaterThan(whole.length - 0.5 * 250)
  expect(times.ecg.at(-1)).toBeCloseTo(5, 1)
})

it('tells the window at once when the disk is full, and goes on acquiring', async () => {
  const { bench, call, clock, latest, simulate } = openWorkbench()
  await simulate('text')
  const path = await call(startRecording)
  await clock.advance(1)
  vi.spyOn(McapFile.prototype, 'flush').mockImplementationOnce(() => {
    throw Object.assign(new Error('write failed'), { code: 'ENOSPC' })
  })
  await clock.advance(0.2)
  expect(latest(notices)).toMatchObject([{ severity: 'error', message: expect.stringMatching(/the disk is full/) }])
  expect(latest(benchStatus)).toMatchObject({ recording: null, connected: 1 })
  await clock.advance(1)
  expect(bench.live.session.end).toBeCloseTo(2.2, 1)
  expect((await readAll(path)).session).toMatchObject({ complete: false, end: expect.closeTo(1, 1) })
})

it('is not moved by a jump of the wall clock', async () => {
  const { call, clock, simulate } = openWorkbench()
  await simulate('text', { rate: null })
  const path = await call(startRecording)
  await clock.advance(1)
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() - 3_600_000 })
  later(() => vi.useRealTimers())
  await clock.advance(1)
  await call(stopRecording)
  const { session } = await readAll(path)
  expect(session.end).toBeCloseTo(2, 1)
  expect(session.channels[0].samples.timeline.stretches).toHaveLength(1)
})

it('refuses a recording from a later release, by its version', async () => {
  const bytes = Buffer.from(readFileSync(fixturePath('recording-v1.mcap')))
  bytes.write('9', bytes.indexOf('formatVersion') + 17)
  await expect(readAll(tempFile('new.mcap', bytes))).rejects.toThrow(/format version 9.*Update/)
})

it('opens a recording of format version 1, with its notes', async () => {
  const { values, session } = await readAll(fixturePath('recording-v1.mcap'))
  expect(values).toEqual({ ecg: [2048, 512, 0, 4095], volts: [0.5, 1, NaN, 2] })
  expect(session.sortedMarkers().map(({ label }) => label)).toEqual(['live marker', 'added in replay'])
  expect(session).toMatchObject({ note: 'fixture', complete: true, warnings: [] })
})

it.each([
  ['cut short', '{'],
  ['saved in a code page', Buffer.from('{"version":1,"entries":[{"kind":"note","time":0,"text":"été"}]}', 'latin1')],
])('still opens a recording whose notes are %s, and says so', async (_, content) => {
  const notes = tempFile('copy.mcap.notes.json', content)
  copyFileSync(fixturePath('recording-v1.mcap'), notes.replace('.notes.json', ''))
  expect((await readAll(notes.replace('.notes.json', ''))).warnings).toEqual([
    expect.stringMatching(/notes .* cannot be read/),
  ])
})

import { findMarks } from '@main/features/measuring/export-marks'
import { Job } from '@main/system/job'
import { Replay } from '@main/workbench/replay'
import { NO_FILTER } from '@shared/analysis/display-filter'
import { openFile } from '@shared/api/files'
import { cancelJob, jobs } from '@shared/api/jobs'
import { fetchIntervals, measureAgain } from '@shared/api/measuring'
import { fetchSpectrum } from '@shared/api/spectrum'
import { displayFilters, setDisplayFilter } from '@shared/api/filters'
import { fetchFrame, measureCursors } from '@shared/api/plot'
import { controlReplay, readings, setChannelSetup, startRecording, stopRecording } from '@shared/api/session'
import { describe, expect, it } from 'vitest'
import { openWorkbench } from '../../support/workbench'
import { sessionWith, syntheticEcg } from '../../support/signals'

const RATE = 250
const channelId = 's1/ecg'
const everything = { channelId, from: 0, to: 1e6 }

function settled({ bench }: ReturnType<typeof openWorkbench>) {
  bench.refresh()
  return expect.poll(() => bench.followers.caughtUp).toBe(true)
}

function showing(...pieces: Float64Array[]) {
  const opened = openWorkbench()
  const { session, writer, channel } = sessionWith()
  writer.begin(0, RATE)
  for (const piece of pieces) writer.append(piece)
  opened.bench.show(new Replay(session, 'test.csv', {}, opened.clock))
  return { ...opened, session, channel, settled: () => settled(opened) }
}

const heartRate = ({ latest }: ReturnType<typeof openWorkbench>) =>
  latest(readings).find(({ quantity }) => quantity === 'heart-rate')

describe('measuring in the workbench', () => {
  it('reads a live board, goes blank when it stops, and finds the same beats in the recording', async () => {
    const opened = openWorkbench()
    const { call, clock, simulate } = opened
    await simulate('stm32-ecg')
    const path = await call(startRecording)
    await clock.advance(15)
    expect(Math.abs((heartRate(opened)?.value ?? 0) - 72)).toBeLessThan(3)
    await clock.advance(50)
    expect(heartRate(opened)).toMatchObject({ value: null, reason: 'No samples are coming.' })
    const live = await call(fetchIntervals, everything)
    await call(stopRecording)
    await call(openFile, { path })
    await settled(opened)
    const replayed = await call(fetchIntervals, everything)
    expect(live?.marks).toBeGreaterThan(68)
    expect(replayed?.marks).toBe(live?.marks)
    expect(replayed?.hrv.rmssd).toBeCloseTo(live?.hrv.rmssd ?? NaN, 6)
  })

  it('reads the rate at the replay position, and stops when the role is taken away', async () => {
    const pieces = [60, 120].map((rate) => syntheticEcg(30, RATE, { heartRate: rate }).values)
    const opened = showing(...pieces, new Float64Array(10 * RATE))
    await opened.settled()
    const at = (position: number) => opened.call(controlReplay, { position }).then(() => heartRate(opened))
    expect((await at(25))?.value).toBeCloseTo(60, -0.5)
    expect((await at(55))?.value).toBeCloseTo(120, -0.5)
    expect(await at(68)).toMatchObject({ value: null, reason: expect.stringMatching(/flat/) })
    await opened.call(setChannelSetup, { channelId, setup: { role: 'none' } })
    expect(heartRate(opened)).toBeUndefined()
  })

  it('gives an export the beats that the plot shows', async () => {
    const { call, session, channel, settled } = showing(syntheticEcg(30, RATE).values)
    await settled()
    const viewport = { channelIds: [channelId], span: 10, end: 20, columns: 800, sweep: false, trigger: null }
    const drawn = (await call(fetchFrame, viewport)).traces[0].marks.filter((_, at) => at % 2 === 0)
    const [{ kind, times }] = await findMarks({ session, channels: [channel], from: 10, to: 20 }, new Job())
    expect(drawn).toHaveLength(12)
    expect([kind, [...times]]).toEqual(['beat', drawn])
  })

  it('filters what is shown, follows a new scale, and leaves the samples alone', async () => {
    const hum = (at: number) => 5 + 0.5 * Math.sin((2 * Math.PI * 50 * at) / RATE)
    const values = syntheticEcg(30, RATE).values.map((value, at) => value + hum(at))
    const { call, latest, channel, settled } = showing(values)
    const spectrum = () => settled().then(() => call(fetchSpectrum, { ...everything, from: 5, size: null }))
    const between = () =>
      settled().then(async () => (await call(measureCursors, { channelIds: [channelId], cursors: [5, 30] }))[0].between)
    expect(await spectrum()).toMatchObject({ mains: { nominal: 50, rms: expect.closeTo(0.354, 2) } })

    await call(setDisplayFilter, { channelId, settings: { highPassHz: 0.5, lowPassHz: 40, notchHz: 50 } })
    expect(await spectrum()).toMatchObject({ mains: null })
    const filtered = await between()
    expect(filtered?.mean).toBeCloseTo(0, 2)
    expect(channel.readRaw(0, channel.length)).toEqual(values)
    await call(setChannelSetup, { channelId, setup: { gain: 1000 } })
    expect((await between())?.rms).toBeCloseTo(1000 * (filtered?.rms ?? NaN), 6)

    const crossed = { ...NO_FILTER, highPassHz: 9, lowPassHz: 3 }
    await expect(call(setDisplayFilter, { channelId, settings: crossed })).rejects.toThrow(/below the low-pass/)
    await call(setDisplayFilter, { channelId, settings: NO_FILTER })
    expect(latest(displayFilters)).toEqual({})
    expect((await between())?.mean).toBeGreaterThan(5000)
  })

  it('shows a long session as a job that can be cancelled and begun again', async () => {
    const minute = syntheticEcg(60, RATE).values
    const opened = showing(...Array.from({ length: 600 }, () => minute))
    const { call, latest } = opened
    const [job] = latest(jobs)
    expect(job.title).toBe('Finding the beats of ecg')
    await call(cancelJob, { id: job.id })
    await expect.poll(() => heartRate(opened)?.reason).toBe('Measuring was cancelled.')
    await call(measureAgain, { channelId })
    await expect.poll(async () => (await call(fetchIntervals, everything))?.state).toBe('done')
    const intervals = await call(fetchIntervals, everything)
    expect(intervals?.rate).toBeCloseTo(72, 0)
    expect(intervals?.points.length).toBeLessThanOrEqual(6000)
    expect(await call(fetchSpectrum, { ...everything, size: 256 })).toMatchObject({ sampled: true })
  })
})

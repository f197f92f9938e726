import { expect, it } from 'vitest'
import { measureNoise, writeRegisters, commandChip } from '@shared/api/ads1292r'
import { session, setChannelSetup } from '@shared/api/session'
import { configureSource, disconnectSource } from '@shared/api/sources'
import { openWorkbench } from '../../support/workbench'

it('gives RMS about the mean and peak to peak at the input, or the reason for no figure', async () => {
  const { bench, call } = openWorkbench()
  const { samples } = bench.live.session.declareChannel('s1', { name: 'ch2', unit: 'mV', range: [-400, 400] })
  async function noiseAfter(seconds: number, value: (at: number) => number) {
    samples.append(Float64Array.from({ length: 100 * seconds }, (_, at) => value(at)))
    return (await call(measureNoise, { sourceId: 's1' }))[0].noise
  }
  const square = (at: number) => 5 + (at % 2 ? 0.002 : -0.002)
  const figures = { rms: expect.closeTo(2, 3), peakToPeak: expect.closeTo(4, 3) }
  samples.begin(0, 100)
  expect(await noiseAfter(3, square)).toBe('settling')
  expect(await noiseAfter(1, square)).toEqual(figures)
  await call(setChannelSetup, { channelId: 's1/ch2', setup: { gain: -1000, offset: 7, unit: 'µV' } })
  expect(await noiseAfter(0, square)).toEqual(figures)
  expect(await noiseAfter(1, () => 400)).toBe('clipped')
  expect(await noiseAfter(4, () => 1)).toBe('flat')
  expect(await noiseAfter(2, () => NaN)).toBe('samples lost')
})

it('never mixes two settings of the bridge, and gives no figure once the samples are stale', async () => {
  const { call, simulate, clock } = openWorkbench()
  const sourceId = await simulate('ads1292r')
  async function noiseAfter(seconds: number) {
    await clock.advance(seconds)
    return (await call(measureNoise, { sourceId })).find(({ input }) => input === 2).noise
  }
  expect((await noiseAfter(5)).peakToPeak).toBeGreaterThan(500)
  await call(configureSource, { sourceId, settings: { preset: 'shorted' } })
  expect(await noiseAfter(2)).toBe('settling')
  expect((await noiseAfter(3)).rms).toBeLessThan(3)
  await call(disconnectSource, { sourceId })
  expect(await noiseAfter(4)).toBe('no samples')
})

it('measures a new data rate without the old one', async () => {
  const { call, simulate, clock, latest } = openWorkbench()
  const sourceId = await simulate('ads1292r')
  const whileRunning = async (asked) => (await Promise.all([asked, clock.advance(0.5)]))[0]
  await clock.advance(4)
  const values = await whileRunning(call(commandChip, { sourceId, name: 'read' }))
  await whileRunning(call(writeRegisters, { sourceId, values: values.with(1, 0) }))
  await clock.advance(2)
  const { sampleRate, measuredRate } = latest(session).channels[0]
  expect(sampleRate).toBe(125)
  expect(Math.abs(measuredRate - 125)).toBeLessThan(10)
})

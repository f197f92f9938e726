import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { readings } from '@shared/api/session'
import { configureSimulator, configureSource, injectFault, sendBytes } from '@shared/api/sources'
import { cancelRange, linkHistory, rangeResults, runningRanges, startRange } from '@shared/api/wier'
import { openFile } from '@shared/api/files'
import { valueState } from '@shared/protocols/gatt/decoder'
import { WIER } from '@shared/protocols/wier/profile'
import { openWorkbench } from '../../../support/workbench'
import { newWier } from '../../../support/ble/radio'
import { contents, readAll } from '../../../support/decode'

async function streaming(settings = {}, controls = {}, device = 'wier') {
  const opened = openWorkbench()
  const { bench, call, latest, folder, clock } = opened
  const sourceId = await opened.simulate(device, settings, controls)
  await clock.advance(0.5)
  const path = join(folder, 'wier.mcap')
  return {
    ...opened,
    sourceId,
    path,
    live: () => contents(bench.live.session),
    configure: (settings) => call(configureSource, { sourceId, settings }),
    control: (controls) => call(configureSimulator, { sourceId, controls }),
    reading: (quantity: string) => latest(readings).find((reading) => reading.quantity === quantity),
  }
}

describe('the WiER collector', () => {
  it('keeps the test signal at ±1 mV across every change of gain and rate, live and in a recording begun in mid-stream', async () => {
    const { bench, clock, configure, live, path } = await streaming({ test: true, gain: 2 }, { noise: 0 })
    const before = live().values.ecg.length
    bench.live.startRecording(path)
    for (const settings of [
      { gain: 1 },
      { rate: 125 },
      { gain: 12, rate: 1000 },
      { gain: 3 },
      { gain: 8, rate: 250 },
    ]) {
      await clock.advance(settings.gain === 8 ? 0.01 : 0.4)
      await configure(settings)
    }
    await clock.advance(1)
    await bench.live.stop()
    const { values, events } = live()
    expect(values.ecg.filter((value) => !(Math.abs(Math.abs(value) - 1.0083) < 0.001))).toEqual([])
    expect(events.filter(({ severity }) => severity)).toEqual([])
    const replayed = await readAll(path)
    expect(replayed.values.ecg).toEqual(values.ecg.slice(before))
    expect(replayed.times.ecg.at(-1)).toBeCloseTo(2.61, 1)
    expect(replayed.session.sources.get('s1')?.stateAt(valueState('2a29'), 0)).toBe(
      Buffer.from('BCNdevices').toString('hex'),
    )
  })

  it('leaves a gap of the true length for a stop and for a lost link, and counts neither as loss', async () => {
    const { clock, call, configure, live, sourceId } = await streaming()
    await configure({ streaming: false })
    await clock.advance(2)
    await configure({ streaming: true })
    await clock.advance(0.5)
    await call(injectFault, { sourceId, fault: 'unplug' })
    await clock.advance(1)
    const { times, values } = live()
    const gaps = times.ecg.slice(1).map((time, at) => time - times.ecg[at])
    expect(gaps.filter((gap) => gap > 0.02)).toEqual([expect.closeTo(2, 1), expect.closeTo(0.53, 1)])
    expect(values.ecg.some(Number.isNaN)).toBe(false)
  })

  it('shows loss, contact and battery, and blanks the first two when packets stop', async () => {
    const { clock, configure, control, reading } = await streaming({ rate: 1000 }, { loss: 20 })
    await clock.advance(3)
    expect(reading('loss')?.value).toBeCloseTo(20, -1)
    expect([reading('contact')?.text, reading('battery')?.value]).toEqual(['Good', 87])
    await control({ contactLost: true })
    await clock.advance(0.2)
    expect(reading('contact')).toMatchObject({ text: 'Lost', value: 0 })
    await configure({ streaming: false })
    await clock.advance(3.5)
    await control({ battery: 12 })
    await clock.advance(0.1)
    expect(['loss', 'contact', 'battery'].map((quantity) => reading(quantity)?.value)).toEqual([null, null, 12])
  })

  it('measures RSSI and loss for 15 s under a label, and keeps the results in the recording', async () => {
    const { bench, clock, call, latest, control, sourceId, path } = await streaming({}, { distance: 14 })
    bench.live.startRecording(path)
    await call(startRange, { sourceId, label: '14 m' })
    await clock.advance(5)
    expect(latest(runningRanges)).toMatchObject([{ label: '14 m', secondsLeft: expect.closeTo(10.5, -0.1) }])
    await expect(call(startRange, { sourceId, label: 'again' })).rejects.toThrow('running already')
    await clock.advance(10.1)
    await control({ distance: 1, dropAfter: 4 })
    await call(startRange, { sourceId, label: 'behind the door' })
    await clock.advance(15.1)
    await bench.live.stop()

    await call(openFile, { path })
    const [far, broken] = await call(rangeResults, { sourceId })
    expect(far).toMatchObject({
      label: '14 m',
      rssiMean: expect.closeTo(-83, -0.5),
      lossPercent: expect.closeTo(20, -0.7),
      interrupted: false,
    })
    expect(far.lostPackets + far.receivedPackets).toBeCloseTo(2500, -1)
    expect(broken).toMatchObject({ interrupted: true, lossPercent: expect.closeTo(14, -0.7) })
  })

  it('drops a measurement that is cancelled or whose stream is stopped, and plots the link over time', async () => {
    const { clock, call, latest, configure, control, sourceId } = await streaming()
    await call(startRange, { sourceId, label: 'a' })
    await call(cancelRange, { sourceId })
    await call(startRange, { sourceId, label: 'b' })
    await clock.advance(2.4)
    await control({ distance: 40 })
    await clock.advance(2.2)
    await configure({ streaming: false })
    await clock.advance(2)
    expect(latest(runningRanges)).toEqual([])
    await expect(call(startRange, { sourceId, label: 'c' })).rejects.toThrow('connected and streaming')
    const points = await call(linkHistory, { sourceId, seconds: null })
    expect([points[1], points[4], points[6]]).toEqual([
      [2, expect.closeTo(-52, -1), 0],
      [5, expect.closeTo(-95, -1), expect.closeTo(50, -1.4)],
      [7, expect.closeTo(-95, -1), null],
    ])
  })
})

it('records what the GATT browser does, so that it replays and can be read again as a WiER', async () => {
  const { bench, clock, call, sourceId, path } = await streaming({}, {}, 'gatt')
  bench.live.startRecording(path)
  await call(sendBytes, { sourceId, port: WIER.config, bytes: Uint8Array.of(0x80) })
  await clock.advance(0.5)
  await bench.live.stop()
  const [write, ...notifications] = (await readAll(path)).events.filter(({ type }) => type === 'gatt')
  expect(write).toMatchObject({ direction: 'tx', summary: 'WiER configuration: 80', fields: { op: 'write' } })
  expect(notifications.map(({ bytes }) => bytes?.[19])).toEqual([...Array(20).keys()])
  const { values, session } = await readAll(path, { device: 'wier' })
  expect([values.ecg.length, session.channels[0].sampleRate]).toEqual([60, 125])
})

it('has a simulated firmware that advertises slowly after 30 s, and stops streaming with the link', () => {
  const { wier } = newWier()
  expect(wier.advertisingInterval).toBeLessThan(0.03)
  wier.advance(31)
  expect(wier.advertisingInterval).toBeGreaterThan(1)
  wier.connect({ notify() {}, hangUp() {} })
  wier.write(WIER.config, Uint8Array.of(0x82))
  wier.advance(1)
  expect([wier.advertisingInterval, wier.totals.sent]).toEqual([null, 0])
  wier.disconnect()
  expect(wier.config.streaming).toBe(false)
})

it('opens a recording of format version 1 that began in mid-stream', async () => {
  const { values, session, problems } = await readAll('tests/fixtures/wier-v1.mcap')
  expect(new Set(values.ecg.map((value) => Math.abs(value).toFixed(2)))).toEqual(new Set(['1.01']))
  expect([session.channels[0].sampleRate, problems]).toEqual([125, []])
  expect(session.sources.get('s1')?.stateAt(valueState('2a19'), 0)).toBe('57')
})

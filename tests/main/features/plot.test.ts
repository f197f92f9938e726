import { expect, it } from 'vitest'
import { StreamPacer } from '@main/features/session/stream-pacer'
import { setDisplayFilter } from '@shared/api/filters'
import { fetchFrame, latestValues, measureCursors, plotSettled, setPlotPaused } from '@shared/api/plot'
import { putMarker, session, setChannelSetup } from '@shared/api/session'
import { disconnectSource, injectFault } from '@shared/api/sources'
import { Random } from '@shared/util/random'
import { KeptTraces } from '../../../src/renderer/plot/kept-traces'
import { openWorkbench } from '../../support/workbench'

const CHANNEL = 's1/x'

/** A live bench with 10.5 s of a 2 Hz sine of amplitude 3. */
function sineBench() {
  const workbench = openWorkbench()
  const { samples } = workbench.bench.live.session.declareChannel('s1', { name: 'x', unit: 'V' })
  samples.begin(0, 1000)
  samples.append(Float64Array.from({ length: 10_501 }, (_, at) => 3 * Math.sin((4 * Math.PI * at) / 1000)))
  const frame = (changes) =>
    workbench.call(fetchFrame, {
      channelIds: [CHANNEL],
      span: 1,
      end: null,
      columns: 500,
      sweep: false,
      trigger: null,
      ...changes,
    })
  return { ...workbench, frame }
}

it('scrolls with the newest sample, or stays where it was paused, with its markers', async () => {
  const { frame, call } = sineBench()
  await call(putMarker, { time: 3.5, label: 'here' })
  expect(await frame({})).toMatchObject({ from: 9.5, to: 10.5, markers: [] })
  expect(await frame({ end: 4 })).toMatchObject({
    from: 3,
    to: 4,
    markers: [{ label: 'here' }],
    traces: [{ min: -3, max: 3 }],
  })
})

it('sweeps over the last pass, with a blank ahead of the pen', async () => {
  const { from, sweepAt, traces } = await sineBench().frame({ sweep: true })
  const times = traces[0].points.filter((_, at) => at % 2 === 0)
  expect([from, sweepAt, Math.max(...times)]).toEqual([10, 10.5, expect.closeTo(11, 2)])
  expect(times.filter((time) => time > 10.503 && time < 10.517)).toHaveLength(0)
})

it('triggers on the newest crossing that has its whole span, holds it, or runs free', async () => {
  const { frame } = sineBench()
  const at = async (changes) =>
    (
      await frame({
        trigger: { channelId: CHANNEL, level: 1.5, edge: 'rising', auto: false, armedAt: 0, held: null, ...changes },
      })
    ).triggerAt
  expect(await at({})).toBeCloseTo(9.5 + 1 / 24, 4)
  expect(await at({ edge: 'falling' })).toBeCloseTo(9.5 + 5 / 24, 4)
  expect(await at({ armedAt: 9.6 })).toBeNull()
  expect(await at({ level: 9, held: 2 })).toBe(2)
  expect(await at({ level: 9, held: 2, auto: true })).toBeNull()
})

it('says when a filtered copy of a long channel has caught up', async () => {
  const { bench, call, latest } = sineBench()
  bench.live.session.channel(CHANNEL).samples.append(new Float64Array(900_000).fill(1))
  await call(setDisplayFilter, { channelId: CHANNEL, settings: { lowPassHz: 40 } })
  await expect.poll(() => latest(plotSettled)).toBe(1)
  expect((await call(measureCursors, { channelIds: [CHANNEL], cursors: [900] }))[0].values).toEqual([expect.closeTo(1)])
})

it('keeps a filtered trace steady when the mean rate of its samples settles', async () => {
  const { bench, call, clock } = openWorkbench()
  const { samples } = bench.live.session.declareChannel('s1', { name: 'x', unit: 'V' })
  const add = (start, step, values) =>
    samples.appendTimed(
      Float64Array.from(values, (_, at) => start + at * step),
      Float64Array.from(values),
    )
  add(0, 0.0039, new Array(500).fill(0))
  await call(setDisplayFilter, { channelId: CHANNEL, settings: { highPassHz: 0.5 } })
  await clock.advance(0.5)
  add(1.95, 0.004, [100, ...new Array(499).fill(0)])
  await clock.advance(0.5)
  const [{ between }] = await call(measureCursors, { channelIds: [CHANNEL], cursors: [1, 3.9] })
  expect(between.max).toBeCloseTo(99, 0)
  expect(between.min).toBeGreaterThan(-2)
})

it('measures at and between the cursors', async () => {
  const [{ values, between }] = await sineBench().call(measureCursors, {
    channelIds: [CHANNEL],
    cursors: [6.375, 1.125],
  })
  expect(values).toEqual([-3, 3])
  expect(between).toMatchObject({
    count: 5251,
    min: -3,
    max: 3,
    rms: expect.closeTo(3 / Math.SQRT2, 3),
    mean: expect.closeTo(0, 6),
  })
})

const pairs = (points) => Array.from({ length: points.length / 2 }, (_, at) => [points[2 * at], points[2 * at + 1]])

/** The lowest and highest value in each column that lies wholly in the frame. */
function envelope({ from, to, traces }, width) {
  const columns = {}
  for (const [time, value] of pairs(traces[0].points)) {
    if (Number.isNaN(value) || time < from + 2 * width || time > to) continue
    const [min, max] = (columns[Math.floor(time / width)] ??= [value, value])
    columns[Math.floor(time / width)] = [Math.min(min, value), Math.max(max, value)]
  }
  return columns
}

it.each([0.5, 7, 64, 133, 1100])('continues a kept trace as a whole one goes, at %d samples a column', async (each) => {
  const { bench, call } = openWorkbench()
  const { samples } = bench.live.session.declareChannel('s1', { name: 'x', unit: 'V' })
  const random = new Random(each)
  const kept = new KeptTraces()
  const view = { channelIds: [CHANNEL], span: each / 10, end: null, columns: 100, sweep: false, trigger: null }
  const sample = () => (random.chance(0.02 / each) ? NaN : random.below(1000))
  let [sent, whole] = [0, 0]
  samples.begin(0, 1000)
  for (let round = 0; round < 120; round++) {
    if (round === 50) samples.begin(samples.length / 1000 + each / 100, 1000)
    if (round === 80) await call(setChannelSetup, { channelId: CHANNEL, setup: { gain: -2 } })
    samples.append(Float64Array.from({ length: random.below(Math.ceil(6 * each)) }, sample))
    const [tail, fresh] = [await call(fetchFrame, { ...view, kept: kept.parts }), await call(fetchFrame, view)]
    const joined = kept.complete(tail)
    expect(envelope(joined, each / 1000)).toEqual(envelope(fresh, each / 1000))
    const inGap = ({ traces: [{ gaps }] }, time) => pairs(gaps).some(([from, to]) => time >= from && time <= to)
    for (const [from, to] of pairs(fresh.traces[0].gaps).filter(([from]) => from > fresh.from + each / 500))
      expect(inGap(joined, (from + to) / 2)).toBe(true)
    sent += tail.traces[0].points.length
    whole += fresh.traces[0].points.length
  }
  expect(sent).toBeLessThan(whole / 4)
})

it.each([1, 4, 30])('draws no line across a pause, when %d samples come with each frame after it', async (each) => {
  const { bench, frame } = sineBench()
  const { samples } = bench.live.session.channel(CHANNEL)
  const kept = new KeptTraces()
  const next = async () => kept.complete(await frame({ span: 10, kept: kept.parts })).traces[0]
  await next()
  samples.begin(14, 1000)
  for (let round = 0; round < 60; round++) {
    samples.append(new Float64Array(each).fill(1))
    const points = pairs((await next()).points)
    const after = points.findIndex(([time, value]) => time > 13 && value === 1)
    expect(points[after - 1][1]).toBeNaN()
  }
})

it('shades a pause in which the view begins or ends', async () => {
  const { bench, frame } = sineBench()
  const { samples } = bench.live.session.channel(CHANNEL)
  samples.begin(14, 1000)
  samples.append(new Float64Array(9000))
  const gaps = async (end) => (await frame({ span: 5, end })).traces[0].gaps
  expect(await gaps(12)).toEqual([10.5, 12])
  expect(await gaps(17)).toEqual([12, 14])
})

it('says from when a kept trace has changed, and that one with no new samples has not', async () => {
  const { bench, frame } = sineBench()
  const kept = new KeptTraces()
  const next = async (changes = {}) => kept.complete(await frame({ kept: kept.parts, ...changes })).traces[0]
  expect((await next()).changedFrom).toBe(-Infinity)
  expect((await next()).changedFrom).toBe(Infinity)
  bench.live.session.channel(CHANNEL).samples.append(Float64Array.of(0, 99, 0))
  expect(await next()).toMatchObject({ max: 99, changedFrom: expect.closeTo(10.5, 2) })
  expect((await next({ end: 4 })).changedFrom).toBe(-Infinity)
})

it("keeps a file's beat labels apart from the markers, and the rare one among many", async () => {
  const { bench, call, frame } = sineBench()
  for (let beat = 0; beat < 5000; beat++)
    bench.live.session.addMarker({ time: beat / 500, label: beat === 2222 ? 'V' : 'N' })
  await call(putMarker, { time: 3.5, label: 'x' })
  const { markers, beats } = await frame({ span: 10, end: 10 })
  expect(markers).toMatchObject([{ label: 'x' }])
  expect(beats.filter(({ label }) => label !== 'N')).toEqual([{ time: 4.444, label: 'V' }])
  expect(beats).toHaveLength(167)
})

it('gives the latest value of a channel, and none once it is stale', async () => {
  const { simulate, clock, call, latest } = openWorkbench()
  const sourceId = await simulate('stm32-ecg')
  await clock.advance(2)
  expect(Object.values(latest(latestValues))).toEqual([expect.any(Number)])
  await call(disconnectSource, { sourceId })
  await clock.advance(4)
  expect(Object.values(latest(latestValues))).toEqual([null])
})

it('measures a rate only while the link is open, anew after a replug, and not of a slow channel', async () => {
  const { bench, simulate, clock, call, latest } = openWorkbench()
  const sourceId = await simulate('text')
  const battery = bench.live.session.declareChannel(sourceId, { name: 'battery', unit: '%' })
  battery.samples.appendTimed(Float64Array.of(0), Float64Array.of(87))
  const ratesAfter = async (seconds) => {
    await clock.advance(seconds)
    return Object.fromEntries(latest(session).channels.map(({ name, measuredRate }) => [name, measuredRate]))
  }
  expect(await ratesAfter(3)).toMatchObject({ ecg: expect.closeTo(250, -1), battery: null })
  await call(injectFault, { sourceId, fault: 'unplug' })
  expect(await ratesAfter(1)).toMatchObject({ ecg: null })
  expect(await ratesAfter(6)).toMatchObject({ ecg: expect.closeTo(250, -1) })
})

it('renews the counters every 2 s while the live plot is paused, until the window goes', async () => {
  const { bench, simulate, clock, call } = openWorkbench()
  await simulate('stm32-ecg')
  let renewals = 0
  bench.onTick.add(() => (renewals += Number(bench.countersDue)))
  async function renewalsIn(seconds: number) {
    renewals = 0
    await clock.advance(seconds)
    return renewals
  }
  await clock.advance(0.05)
  expect(await renewalsIn(4)).toBe(8)
  await call(setPlotPaused, { paused: true })
  expect(await renewalsIn(4)).toBe(2)
  bench.api.unsubscribe(bench.api.subscribe(() => {}))
  expect(await renewalsIn(4)).toBe(8)
})

it("lets a steady stream's counters wait, but neither news nor the stream's end", () => {
  const pacer = new StreamPacer()
  const tick = (bytesReceived, problems = 0) => pacer.canWait({ sources: [{ bytesReceived, problems }] })
  expect([1, 2, 3, 4, 5].map((bytes) => tick(bytes))).toEqual([false, false, false, true, true])
  expect([tick(6, 1), tick(7, 1), tick(7, 1)]).toEqual([false, true, false])
})

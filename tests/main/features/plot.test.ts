import { expect, it } from 'vitest'
import { setDisplayFilter } from '@shared/api/filters'
import { fetchFrame, measureCursors, plotSettled } from '@shared/api/plot'
import { putMarker } from '@shared/api/session'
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

import { join } from 'node:path'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Session } from '@main/recording/session'
import { PageFile } from '@main/recording/store/page-file'
import { addSpan, TraceBuilder } from '@main/features/plot/trace'
import { Random } from '@shared/util/random'
import { later, tempFile } from '../../support/clean-up'

function channelOf(values: Float64Array, pages?: PageFile) {
  const session = new Session(pages)
  later(() => session.close())
  const channel = session.declareChannel('s1', { name: 'x', unit: '' })
  channel.samples.begin(0, 1000)
  channel.samples.append(values)
  return { session, channel }
}

function trace(channel, from, to, columns) {
  const builder = new TraceBuilder()
  addSpan(builder, channel, from, to, (to - from) / columns, Infinity)
  return builder.build('', [])
}

const random = new Random(1)
const NOISY = Float64Array.from({ length: 600_000 }, () => (random.chance(0.01) ? NaN : 2 ** 23 + random.below(9)))

it('gives exact statistics for any range, despite a large offset and lost samples', () => {
  const { channel } = channelOf(NOISY)
  fc.assert(
    fc.property(fc.nat(300_000), fc.integer({ min: 5, max: 300_000 }), (from, length) => {
      const values = NOISY.subarray(from, from + length).filter((value) => !Number.isNaN(value))
      const mean = values.reduce((sum, value) => sum + value) / values.length
      const deviation = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length)
      expect(channel.statistics(from, from + length)).toMatchObject({
        count: values.length,
        min: values.reduce((one, other) => Math.min(one, other)),
        mean: expect.closeTo(mean, 6),
        deviation: expect.closeTo(deviation, 6),
      })
    }),
  )
})

it('shows a one-sample spike at any zoom, within a pixel of its place', () => {
  const { channel } = channelOf(new Float64Array(3_000_000).fill(-5, 1_234_567, 1_234_568))
  fc.assert(
    fc.property(
      fc.double({ min: -2, max: 3.5, noNaN: true }),
      fc.double({ min: 0.01, max: 0.99, noNaN: true }),
      fc.integer({ min: 200, max: 2000 }),
      (power, place, columns) => {
        const span = 10 ** power
        const { points } = trace(channel, 1234.567 - place * span, 1234.567 + (1 - place) * span, columns)
        expect(points.length).toBeLessThanOrEqual(8 * (columns + 3))
        expect(Math.abs(points[points.indexOf(-5) - 1] - 1234.567)).toBeLessThanOrEqual((1.5 * span) / columns)
      },
    ),
  )
})

it.each([0.5, 400])('draws lost samples and pauses as gaps in a span of %d s', (span) => {
  const { channel } = channelOf(new Float64Array(100_000).fill(NaN, 99_900, 99_901))
  channel.samples.begin(100.1, 1000)
  channel.samples.append(new Float64Array(100_000))
  const { points, gaps } = trace(channel, 100 - span / 2, 100 + span / 2, 1000)
  const inGap = (time) => gaps.some((from, at) => at % 2 === 0 && from <= time && time <= gaps[at + 1])
  expect([inGap(99.9), inGap(100.05), inGap(100 - span / 2.1)]).toEqual([true, true, false])
  expect(points.some(Number.isNaN)).toBe(true)
})

it('finds every sample again by its time, however uneven the times', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(1, 1, 1, 2, 7), { minLength: 2, maxLength: 3000, size: 'max' }), (steps) => {
      let milliseconds = 0
      const times = Float64Array.from(steps, (step) => (milliseconds += step) / 1000)
      const { channel } = channelOf(new Float64Array(0))
      channel.samples.appendTimed(times, times)
      expect(channel.times(0, times.length)).toHaveLength(times.length)
      expect(channel.times(0, times.length).every((time, at) => Math.abs(time - times[at]) < 1e-8)).toBe(true)
      expect(times.every((time, at) => channel.indexAt(time) === at && channel.indexAt(time + 1e-4) === at + 1)).toBe(
        true,
      )
    }),
  )
})

it('keeps the samples, and says so, when the cache cannot be written', () => {
  const { session, channel } = channelOf(NOISY, PageFile.temporary(join(tempFile('not-a-folder', ''), 'cache')))
  expect(channel.read(0, 5000)).toEqual(NOISY.subarray(0, 5000))
  expect(session.warnings).toEqual([expect.stringMatching(/cannot be cached/)])
})

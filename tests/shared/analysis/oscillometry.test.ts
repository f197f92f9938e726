import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { CycleFinder } from '@shared/analysis/pressure/oscillometry/cycles'
import { measureCycle } from '@shared/analysis/pressure/oscillometry/measure'
import { oscillometryOptions } from '@shared/analysis/pressure/oscillometry/result'
import { CuffCurveBuilder } from '@shared/analysis/pressure/oscillometry/cuff-curve'
import { Random } from '@shared/util/random'
import { anyMonitor, joltsOf } from '../../support/cuff-cycles'
import {
  meanAndDeviation,
  measureJolted,
  measureOnSteps,
  measureRecord,
  referenceRecords,
} from '../../support/cuff-data'
import { describeWith } from '../../support/suites'

// A bell at 95 mmHg, so each ratio's pressure is known in closed form.
const at = (ratio: number, side: 1 | -1) => 95 + side * 22 * Math.sqrt(-2 * Math.log(ratio))
// A triangle over 80 % of the beat: its mean is 0.4 of its height.
const triangle = (phase: number) => Math.max(0, Math.min(phase / 0.2, (0.8 - phase) / 0.6))

function measure(
  { from = 180, to = 40, speed = 3, size = 2, pulse = 72, rate = 200, extra = (_time: number) => 0 },
  options = {},
) {
  const random = new Random(1)
  const seconds = Math.abs(to - from) / speed
  const times = Float64Array.from({ length: seconds * rate }, (_, index) => index / rate)
  const values = times.map((time) => {
    const ramp = from + ((to - from) * time) / seconds
    const height = size * Math.exp(-0.5 * ((ramp - 95) / 22) ** 2)
    return ramp + height * triangle(((time * pulse) / 60) % 1) + 0.02 * random.gaussian() + extra(time)
  })
  const builder = new CuffCurveBuilder(0, seconds)
  builder.add(times, values)
  return measureCycle(builder.build(), oscillometryOptions.parse(options))
}

function expectNear(result, systolic: number, diastolic: number, within = 2.5) {
  expect(result.refusal).toBeNull()
  expect(Math.abs(result.systolic - systolic)).toBeLessThan(within)
  expect(Math.abs(result.diastolic - diastolic)).toBeLessThan(within)
}

describe('oscillometry', () => {
  it.each([
    ['deflation', {}],
    ['inflation', { from: 10, to: 170 }],
    ['deflation', { pulse: 42 }],
    ['deflation', { pulse: 170 }],
    ['deflation', { rate: 20 }],
    ['deflation', { rate: 1000, extra: (time) => 2 * Math.sin(2 * Math.PI * 60 * time) }],
  ])('reads the ratios off a known envelope during %s, with %o', (phase, signal) => {
    const result = measure(signal)
    expectNear(result, at(0.5, 1), at(0.7, -1))
    expect(result.phase).toBe(phase)
    expect(Math.abs(result.mean - 95)).toBeLessThan(4)
    expect(Math.abs(result.heartRate - (signal.pulse ?? 72))).toBeLessThan(1)
  })

  it('follows the ratios that are set', () => {
    expectNear(measure({}, { systolicRatio: 0.3, diastolicRatio: 0.85 }), at(0.3, 1), at(0.85, -1))
  })

  it('by method s, takes the mean of the largest beat for systolic and the rest for diastolic', () => {
    expectNear(measure({}, { method: 's' }), at(0.4, 1), at(0.6, -1), 3)
  })

  it.each([
    ['no-pulses', { size: 0 }],
    ['low-inflation', { from: 112 }],
    ['low-inflation', { from: 20, to: 105 }],
    ['incomplete', { to: 100 }],
    ['too-fast', { speed: 15 }],
    ['too-fast', { speed: 40 }],
    [
      'movement',
      { extra: (time) => (time > 22 && time < 30 ? 4 * Math.sin(11 * time) + 3 * Math.sin(4.3 * time) : 0) },
    ],
    ['bad-signal', { from: 9000, to: 2000, speed: 150 }],
  ])('gives the cause %s and no number, with %o', (cause, signal) => {
    const result = measure(signal)
    expect(result.refusal?.cause).toBe(cause)
    expect([result.systolic, result.diastolic, result.mean, result.heartRate]).toEqual([null, null, null, null])
  })

  it('leaves out a jolt far from the peak, and a dump of the valve', () => {
    const result = measure({ extra: (time) => 6 * Math.exp(-(((time - 5) / 0.2) ** 2)) - 25 * Math.max(0, time - 43) })
    expectNear(result, at(0.5, 1), at(0.7, -1))
    expect(result.beats.some(({ time, envelope }) => Math.abs(time - 5) < 0.3 && envelope === null)).toBe(true)
  })

  it('leaves out one jolt at the peak, and warns', () => {
    const result = measure({ extra: (time) => 15 * Math.exp(-(((time - 27) / 0.3) ** 2)) })
    expectNear(result, at(0.5, 1), at(0.7, -1))
    expect(result.warnings.join()).toMatch(/left out near the peak/)
  })

  it('says when beats were lost, and refuses when too many were', () => {
    const losing = (seconds: number) => measure({ extra: (time) => (time > 24 && time < 24 + seconds ? NaN : 0) })
    expect(losing(0.5).warnings.join()).toMatch(/left out/)
    expect(losing(10).systolic).toBeNull()
  })

  it('finds no pressure in noise on a ramp', () => {
    const noises = fc.tuple(fc.integer(), fc.double({ min: 0.01, max: 5, noNaN: true }))
    fc.assert(
      fc.property(noises, ([seed, size]) => {
        const random = new Random(seed)
        expect(measure({ size: 0, rate: 50, extra: () => size * random.gaussian() }).systolic).toBeNull()
      }),
    )
  })

  it('cuts a signal into cycles, and takes a jolt for none', () => {
    const finder = new CycleFinder()
    const cycle = [0, 0, 60, 120, 170, 150, 130, 140, 110, 90, 70, 50, 5, 0]
    const found = [...cycle, 10, 0, ...cycle].flatMap((pressure, second) => finder.push(second, pressure) ?? [])
    expect(found).toEqual([
      { from: 0, to: 12 },
      { from: 16, to: 28 },
    ])
  })
})

describeWith(['data'], 'oscillometry on public recordings', () => {
  it('gives every deflation a result, within 5 ± 8 mmHg of its reference and nearer than any constant', async () => {
    const records = referenceRecords()
    expect(records).toHaveLength(10)
    const results = []
    for (const { name } of records) results.push((await measureRecord(name)).ratio)
    expect(results.filter(({ refusal }) => refusal !== null)).toEqual([])

    for (const key of ['systolic', 'diastolic']) {
      const references = records.map((record) => record[key])
      const errors = results.map((result, index) => result[key] - references[index])
      const { mean, deviation } = meanAndDeviation(errors)
      expect(Math.abs(mean), key).toBeLessThan(5)
      expect(deviation, key).toBeLessThan(8)
      // The references lie so close together that a constant meets those limits. The best constant is their mean.
      const guess = meanAndDeviation(references).mean
      const guessErrors = references.map((reference) => guess - reference)
      expect(Math.hypot(...errors) / Math.hypot(...guessErrors), key).toBeLessThan(0.95)
    }
  })

  it('takes no deflation for a stepwise one, and keeps its result through a knock or on steps', async () => {
    for (const [seed, { name }] of referenceRecords().entries()) {
      const { ratio, trace } = await measureRecord(name)
      expect(ratio.steps).toEqual([])
      const jolted = measureJolted(trace, ratio, joltsOf(15).knock, 0)
      expectNear(jolted, ratio.systolic, ratio.diastolic, 4)
      expect(jolted.warnings.join()).toMatch(/left out/)
      // Each step holds one real beat, with all its scatter.
      expectNear(measureOnSteps(ratio, { ...anyMonitor(seed, false), step: 5 }), ratio.systolic, ratio.diastolic, 6)
    }
  })

  it('refuses a static hold, and is not misled by the valve', async () => {
    expect((await measureRecord('sample_07_01.dat')).ratio.systolic).toBeNull()
    for (const name of ['sample_07_09.dat', 'sample_07_11.dat']) {
      const { ratio } = await measureRecord(name)
      expectNear(ratio, 110, 70, 12)
      expectNear((await measureRecord(name, 10)).ratio, ratio.systolic + 10, ratio.diastolic + 10, 1)
    }
  })
})

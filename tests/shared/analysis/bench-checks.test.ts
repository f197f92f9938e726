import { describe, expect, it } from 'vitest'
import { judgeResponse, withPoint } from '@shared/analysis/bench-checks/frequency-response'
import { judgeShortedNoise } from '@shared/analysis/bench-checks/shorted-noise'
import { fitSine } from '@shared/analysis/bench-checks/sine-fit'
import { judgeTestSignal, measureSquareWave } from '@shared/analysis/bench-checks/test-signal'
import { Random } from '@shared/util/random'

const random = new Random(5)
const signal = (length: number, at: (index: number) => number) => Float64Array.from({ length }, (_, index) => at(index))
const trace = (millivolts: Float64Array) => [{ name: 'ch2', gain: 6, millivolts }]
// As in a real recording: 512 samples to the period at 500 samples/s, and 3495 x gain codes of 48.08 nV.
const square = (scale = 1, period = 512) =>
  signal(
    2000,
    (at) => 0.3 + ((at + 100) % period < period / 2 ? 1 : -1) * scale * 3495 * 6 * 48.08e-6 + 0.001 * random.gaussian(),
  )
const point = (frequency: number, amplitude: number, purity = 1) => ({ frequency, amplitude, purity })
const firstOrder = (corner: number, frequencies: number[]) =>
  frequencies.map((frequency) => point(frequency, 1 / Math.hypot(1, frequency / corner)))

describe('the test-signal check', () => {
  it('measures a square wave on an offset, through lost samples', () => {
    const wave = measureSquareWave(
      square().map((value) => (random.chance(0.2) ? NaN : value)),
      500,
    )
    expect(wave?.amplitude).toBeCloseTo(1.008, 3)
    expect(wave?.frequency).toBeCloseTo(0.977, 2)
  })

  it.each([
    ['pass', square(1.015), /right amplitude/],
    ['fail', square(1.025), /ch2 amplitude/],
    ['fail', square(1, 256), /ch2 frequency/],
    ['fail', signal(2000, () => random.gaussian()), /No square wave/],
    ['fail', signal(2000, () => 403), /No square wave/],
    ['fail', signal(2000, () => NaN), /No square wave/],
  ])('gives a %s: %#', (verdict, values, summary) => {
    expect(judgeTestSignal(trace(values), 500, 2.42)).toMatchObject({
      verdict,
      summary: expect.stringMatching(summary),
    })
  })
})

describe('the noise check', () => {
  it.each([
    [0.9, 'pass', /in line/],
    [1.5, 'fail', /decoupling/],
    [0, 'fail', /stuck/],
  ])('takes %f µV RMS at 500 samples/s and gain 6 as a %s', (microvolts, verdict, summary) => {
    const outcome = judgeShortedNoise(
      trace(signal(2000, () => 0.1 + (microvolts / 1000) * random.gaussian())),
      500,
      false,
    )
    expect(outcome).toMatchObject({ verdict, summary: expect.stringMatching(summary) })
    // The deviation of 2,000 samples is itself uncertain by 1.6 %.
    expect(Math.abs(outcome.findings[0].measured - microvolts)).toBeLessThan(0.05 * microvolts + 1e-6)
  })
})

describe('the frequency response', () => {
  it.each([1, 1.3, 10, 50.5, 131, 240])('fits a sine of %f Hz on an offset, with noise and loss', (frequency) => {
    const sine = fitSine(
      signal(1024, (at) =>
        random.chance(0.1)
          ? NaN
          : 200 + 0.7 * Math.sin(1 + (2 * Math.PI * frequency * at) / 500) + 0.01 * random.gaussian(),
      ),
      500,
    )
    expect(sine?.frequency).toBeCloseTo(frequency, 2)
    expect(sine?.amplitude).toBeCloseTo(0.7, 2)
  })

  it('finds the corner of a filter between the steps, and judges it', () => {
    const steps = [2, 10, 30, 50, 80, 110, 150, 200]
    expect(judgeResponse(firstOrder(131, steps), 500).verdict).toBe('pass')
    const narrow = judgeResponse(firstOrder(40, steps), 500)
    expect(narrow.verdict).toBe('fail')
    expect(Math.abs(narrow.findings[0].measured / 40 - 1)).toBeLessThan(0.05)
  })

  it.each([
    [[], /between 1 and 25 Hz/],
    [[100, 200], /between 1 and 25 Hz/],
    [[10, 100], /up past 131 Hz/],
    [[10, 200], /between 10 Hz and 200 Hz/],
  ])('asks for more than the steps %j', (steps, summary) => {
    expect(judgeResponse(firstOrder(131, steps), 500)).toMatchObject({
      verdict: 'open',
      summary: expect.stringMatching(summary),
    })
  })

  it('keeps the cleaner fit of a frequency, unless the amplitude has changed', () => {
    const known = [point(10, 1, 0.999)]
    expect(withPoint(known, point(10.01, 0.99, 0.98))).toEqual(known)
    expect(withPoint(known, point(10.01, 2, 0.98))).toEqual([point(10.01, 2, 0.98)])
  })
})

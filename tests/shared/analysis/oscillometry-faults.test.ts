import { describe, expect, it } from 'vitest'
import { anyMonitor, cycleOf, errorOf, joltsOf, measureMonitor, measureSignal } from '../../support/cuff-cycles'

function expectRight(monitor) {
  const result = measureMonitor(monitor)
  expect(errorOf(result, monitor)).toBeLessThan(4)
  expect(Math.abs(result.heartRate - (monitor.pulse ?? 72))).toBeLessThan(2)
  expect(result.phase).toBe('deflation')
  return result
}

describe('the pulse rate', () => {
  it.each([100, 120, 160])('of %i is not halved by a slow jolt', (pulse) => {
    for (const seed of [1, 2, 3]) expectRight({ pulse, seed, size: 1, speed: 4, extra: joltsOf(25).squeeze })
  })

  it('is not halved by a slow valve that hides most beats', () => {
    expectRight({ ...anyMonitor(11_257, true), pulse: 160, step: 6, openSeconds: 0.3, rate: 100, locked: false })
  })

  it('is not guessed from one beat to a step', () => {
    for (const seed of [1, 2, 3, 4, 5, 6]) {
      const { heartRate, refusal } = measureMonitor({ pulse: 120, step: 8, openSeconds: 0.5, locked: true, seed })
      expect(refusal?.cause === 'too-fast' || Math.abs(heartRate - 120) < 2).toBe(true)
    }
  })
})

describe('a poor signal', () => {
  it.each([0, 8])('gives a warning, with steps of %i mmHg', (step) => {
    const warningsOf = (monitor) => measureMonitor({ step, pulse: 60, size: 1, ...monitor }).warnings.join()
    expect(warningsOf({})).toBe('')
    expect(warningsOf({ noise: 0.15 })).toMatch(/noisy/)
    expect(warningsOf({ size: 3, noise: 0.05, quantum: 1 })).toMatch(/moves in steps of 1.0 mmHg/)
  })

  it('shows no premature beats where there are none', () => {
    for (const seed of [1, 2, 3]) {
      const { warnings, refusal } = measureMonitor({ step: 8, pulse: 60, noise: 0.05, quantum: 0.5, seed })
      expect([refusal, warnings.filter((warning) => /Premature/.test(warning))]).toEqual([null, []])
    }
  })

  it('is refused when a beat is one step of the ADC', () => {
    expect(measureMonitor({ step: 8, size: 1, quantum: 1, noise: 0.05 }).refusal.message).toMatch(/too coarse/)
  })

  it('is said to be clipped', () => {
    const values = cycleOf({ step: 8 }).map((value) => Math.min(value, 115))
    expect(measureSignal(values, 100)[0].refusal).toEqual({
      cause: 'bad-signal',
      message: expect.stringMatching(/clipped at 115 mmHg/),
    })
  })

  it('is said to break off, whether or not it comes back', () => {
    const values = cycleOf({})
    const cut = values.findLastIndex((value) => value > 84)
    const unplugged = values.map((value, at) => (at > cut && at < values.length - 200 ? NaN : value))
    for (const signal of [values.subarray(0, cut), unplugged])
      expect(measureSignal(signal, 100)[0].refusal.message).toMatch(/samples stop at 8\d mmHg/)
    expect(measureMonitor({ belowDiastolic: -4 }).refusal.message).toMatch(/No diastolic/)
  })
})

describe('the valve', () => {
  it.each([
    { systolic: 60, diastolic: 30, pulse: 72, speed: 3 },
    { systolic: 80, diastolic: 50, pulse: 60, speed: 4 },
    { systolic: 100, diastolic: 65, pulse: 60, speed: 5 },
  ])('may be a fixed orifice, with strong pulses at %o', (monitor) => {
    expect(expectRight({ ...monitor, size: 4, bleeds: true }).steps).toEqual([])
  })

  it.each([0.25, 0.3, 0.4])('may take %f s over a small step', (openSeconds) => {
    for (const seed of [1, 2, 3]) {
      const { steps } = expectRight({ step: 4, stepBeats: 3, size: 3, pulse: 120, locked: true, openSeconds, seed })
      expect(steps.length).toBeGreaterThan(18)
    }
  })
})

describe('a disturbed beat', () => {
  it('on coarse steps puts the result in doubt', () => {
    const { warnings } = measureMonitor({ step: 10, stepBeats: 3, extra: (time) => joltsOf(6).knock(time + 1.2) })
    expect(warnings.join()).toMatch(/5 mmHg off or more/)
  })

  it.each([4, 7])('that is premature, one in %i, is left out and named', (prematureEvery) => {
    const { warnings } = expectRight({ pulse: 60, prematureEvery })
    expect(warnings.join()).toMatch(/Premature beats/)
    expect(warnings.join()).not.toMatch(/jolt|movement/)
  })
})

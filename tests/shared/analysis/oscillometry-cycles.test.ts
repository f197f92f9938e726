import { describe, expect, it } from 'vitest'
import {
  anyMonitor,
  cycleOf,
  errorOf,
  joltsOf,
  meanOf,
  measureMonitor,
  measureSignal,
  type Monitor,
  PRESSURES,
} from '../../support/cuff-cycles'

function expectRight(monitor: Monitor) {
  const result = measureMonitor(monitor)
  expect([result.refusal, result.phase, result.steps.length > 0]).toEqual([null, 'deflation', Boolean(monitor.step)])
  expect(errorOf(result, monitor)).toBeLessThan(4)
  expect(Math.abs(result.mean - meanOf(monitor))).toBeLessThan(4)
  expect(result.heartRate / (monitor.pulse ?? 72)).toBeCloseTo(1, 1)
  return result
}

const shaking = (time: number) => (Math.abs(time) < 6 ? 4 * Math.sin(11 * time) + 3 * Math.sin(4.3 * time) : 0)

describe('a monitor on an NIBP simulator', () => {
  it.each(PRESSURES)('is read within 4 mmHg at %i/%i, slow or fast, evenly or in steps', (systolic, diastolic) => {
    for (const pulse of [40, 200])
      for (const step of [0, 4, 10])
        expectRight({ ...anyMonitor(systolic + pulse + step, false), systolic, diastolic, pulse, step, rate: 100 })
  })

  it.each<[string, Monitor]>([
    ['overshoot and creep', { overshoot: 0.25, creep: 0.1, valve: 'easing' }],
    ['a slow valve', { openSeconds: 0.5, stepBeats: 3 }],
    ['steps that wait for beats', { waits: true, variation: 0.04 }],
    ['long, uneven steps that leak', { stepBeats: 8, uneven: 0.25, leak: 0.3 }],
    ['a slow pump with ripple', { pump: 5, ripple: 1 }],
    ['a second inflation', { pumpsTwice: true }],
    ['no dump', { dumps: false }],
    ['50 coarse samples a second', { rate: 50, quantum: 0.1, noise: 0.05 }],
    ['mains hum', { rate: 1000, extra: (time) => Math.sin(2 * Math.PI * 60 * time) }],
    ['breathing', { breathing: 0.3, variation: 0.04 }],
  ])('is measured on its steps, with %s', (_, monitor) => {
    expectRight({ step: 7, ...monitor })
  })

  it('is read wherever in the beat each step of exactly two beats falls', () => {
    for (let seed = 0; seed < 24; seed++)
      expectRight({ seed, step: seed % 2 ? 4 : 8, locked: true, pulse: 60, openSeconds: 0.2 })
  })

  it('takes strong, slow pulses on an even ramp for no steps', () => {
    for (const shape of ['triangle', 'sine', 'notched'] as const) expectRight({ shape, size: 4, pulse: 50, speed: 4 })
  })

  it('gives each of several cycles its own result', () => {
    const monitors = [{ step: 8 }, { systolic: 60, diastolic: 30 }, { systolic: 200, diastolic: 150, step: 5 }]
    const results = measureSignal(Float64Array.from(monitors.flatMap((monitor) => [...cycleOf(monitor)])), 100)
    expect(results.map((result, at) => errorOf(result, monitors[at]) < 2)).toEqual([true, true, true])
  })

  it.each(Object.entries(joltsOf(12)))('leaves out one %s at the peak, and warns', (_, extra) => {
    for (const step of [0, 6]) {
      const result = measureMonitor({ step, stepBeats: 3, extra: (time) => extra(time - 1) })
      expect(errorOf(result, {})).toBeLessThan(4)
      expect(result.warnings.join()).toMatch(/left out/)
    }
  })

  it('warns where beats are few', () => {
    expect(expectRight({ pulse: 40, speed: 5 }).warnings.join()).toMatch(/ramp is fast/)
    expect(expectRight({ step: 13, aboveSystolic: 50 }).warnings.join()).toMatch(/steps are large/)
  })

  it.each<[string, RegExp, Monitor]>([
    ['too-fast', /ramp is too fast: 9/, { pulse: 40, speed: 9 }],
    ['too-fast', /steps are too short/, { step: 6, stepBeats: 1, locked: true }],
    ['too-fast', /steps are too large: 20/, { step: 20, stepBeats: 3, aboveSystolic: 60, belowDiastolic: 40 }],
    ['no-pulses', /No pulses/, { step: 8, size: 0, overshoot: 0.2, creep: 0.1 }],
    ['no-pulses', /from the noise/, { size: 0, noise: 2 }],
    ['low-inflation', /still strong/, { step: 6, aboveSystolic: -12, pump: 4 }],
    ['incomplete', /No diastolic/, { step: 6, belowDiastolic: -20 }],
    ['incomplete', /No diastolic/, { belowDiastolic: -20 }],
    ['movement', /Movement/, { step: 6, extra: shaking }],
    ['bad-signal', /lost/, { step: 6, extra: (time) => (Math.abs(time) < 5 ? NaN : 0) }],
  ])('is refused as %s: %s', (cause, message, monitor) => {
    const { refusal, systolic, phase } = measureMonitor(monitor)
    expect({ ...refusal, systolic, phase }).toEqual({
      cause,
      message: expect.stringMatching(message),
      systolic: null,
      phase: 'deflation',
    })
  })

  it('reads method s off steps that cut the largest beat', () => {
    // The triangle's mean is 0.4 of its height, which gives 124.0 and 77.4 mmHg.
    const result = measureMonitor({ step: 6, shape: 'triangle' }, { method: 's' })
    expect(errorOf(result, { systolic: 124, diastolic: 77.4 })).toBeLessThan(2)
  })
})

describe('HYCON’s method', () => {
  const hycon = { method: 'hycon' }

  it('is method s on the inflation, even where the deflation gives a result', () => {
    const result = measureMonitor({ pump: 4, shape: 'triangle' }, hycon)
    expect(result.phase).toBe('inflation')
    expect(errorOf(result, { systolic: 124, diastolic: 77.4 })).toBeLessThan(2)
  })

  it('never falls back on the deflation', () => {
    expect(measureMonitor({}, hycon)).toMatchObject({ phase: 'inflation', refusal: { cause: 'too-fast' } })
    const [result] = measureSignal(cycleOf({}).subarray(800), 100, hycon)
    expect(result.refusal).toEqual({ cause: 'no-ramp', message: expect.stringMatching(/during inflation/) })
  })
})

import { describe, expect, it } from 'vitest'
import { driftBetween } from '@shared/analysis/pressure/calibration/drift'
import { fitLine, predictionError, residualDeviation } from '@shared/analysis/linear-fit'
import { clippedAt, holdOf } from '@shared/analysis/pressure/calibration/steadiness'
import { fitPoints, verify } from '@shared/analysis/pressure/calibration/verification'
import { Random } from '@shared/util/random'

const point = (reference: number, raw: number, more = {}) => ({ reference, raw, fitted: false, ...more })
const ends = [point(0, 0, { fitted: true }), point(300, 3000, { fitted: true })]
const check = (points, more = {}) =>
  verify({ gain: 0.1, offset: 0, limit: 3, previous: null, details: { referenceUncertainty: null }, points, ...more })

describe('the linear fit', () => {
  it('gives the published line and scatter of Anscombe’s first set', () => {
    const x = [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5]
    const pairs = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68].map((y, at) => point(y, x[at]))
    const line = fitLine(pairs)
    expect([line.gain, line.offset]).toEqual([expect.closeTo(0.5, 3), expect.closeTo(3, 3)])
    expect(residualDeviation(line, pairs)).toBeCloseTo(1.237, 3)
    expect(predictionError(line, pairs, 9)).toBeCloseTo(1.237 * Math.sqrt(12 / 11), 2)
  })

  it('names the cause when the points define no line', () => {
    expect(() => fitLine([point(0, 1)])).toThrow(/at least two/)
    expect(() => fitLine([point(0, 1), point(0, 2)])).toThrow(/same reference/)
    expect(() => fitLine([point(0, 1), point(300, 1)])).toThrow(/same raw/)
  })

  it('gives the drift of zero and span', () => {
    expect(driftBetween({ gain: 0.102, offset: -10 }, { gain: 0.1, offset: -12 })).toEqual({
      zero: expect.closeTo(2.24),
      spanPercent: expect.closeTo(2),
    })
  })
})

describe('verification', () => {
  it('gives no pass for the fitted pressures alone, however often they are repeated', () => {
    expect(check(ends).pass).toBeNull()
    expect(check([...ends, point(0, 1), point(300, 3001)]).pass).toBeNull()
    expect(check([...ends, point(0, 40)]).pass).toBe(false)
  })

  it.each([
    [[5], /needs a point from 75 to 225 mmHg/],
    [[10, 290], /needs a point from 75 to 225 mmHg/],
  ])('gives no pass for check points at %o, which hide a bow', (pressures, reason) => {
    const { pass, tests } = check([...ends, ...pressures.map((pressure) => point(pressure, 10 * pressure))])
    expect([pass, tests[0].reason]).toEqual([null, expect.stringMatching(reason)])
  })

  it.each([
    [[0], undefined, null],
    [[150], undefined, null],
    [[0, 300], undefined, null],
    [[0, 50, 100], undefined, null],
    [[0, 50, 100], [0, 100], true],
    [[50, 150, 250], undefined, true],
  ])('judges a verification at %o of the range %o', (pressures, range, pass) => {
    const points = pressures.map((pressure) => point(pressure, 10 * pressure))
    expect(check(points, { method: 'verification', range }).pass).toBe(pass)
  })

  it.each([
    [[0.5, 2.5, 4.1], /too short/],
    [[1012, 2540, 4070], /no cuff pressures/],
  ])('gives no pass to references of %o', (pressures, reason) => {
    const { pass, tests } = check(pressures.map((pressure) => point(pressure, 10 * pressure)))
    expect([pass, tests[0].reason]).toEqual([null, expect.stringMatching(reason)])
  })

  it('fails on hysteresis or a leak although every error is within the limit', () => {
    const failed = ({ pass, tests }) => [pass, ...tests.filter((test) => test.pass === false).map(({ name }) => name)]
    const loop = [point(150, 1480, { direction: 'up' }), point(150, 1520, { direction: 'down' })]
    expect(failed(check([...ends, ...loop]))).toEqual([false, 'Hysteresis'])
    const leak = { start: 250, end: 241, seconds: 60, rate: 9, limit: 6 }
    expect(failed(check([...ends, point(150, 1500)], { leak }))).toEqual([false, 'Leak test'])
    expect(failed(check(ends, { leak }))).toEqual([false, 'Leak test'])
    expect(check(ends, { leak: { ...leak, rate: 2 } }).pass).toBeNull()
  })

  it.each([
    [[0, 10, 20, 30, 40, 50, 60, 75, 300], 6, null],
    [[0, 25, 50, 75, 250, 275, 300], 6, null],
    [[0, 20, 40, 60, 80, 240, 260, 280, 300], -6, null],
    [[0, 10, 20, 30, 40, 50, 60, 75, 300], 2, true],
    [[0, 150, 300], 2.9, true],
    [[0, 100, 200, 300], 2.9, true],
  ])('judges a fit to %j of a sensor that bows by %d between the points too', (pressures, bow, pass) => {
    const points = pressures.map((at) => point(at, 10 * (at + (bow * at * (300 - at)) / 150 ** 2)))
    const result = check([], fitPoints(points, 'least-squares'))
    expect(result.pass).toBe(pass)
    if (!pass) expect(result.tests[0].reason).toMatch(/implies [34]\.\d\d mmHg, .* near 1[456]\d mmHg/)
  })

  it('follows the trend of the errors to the ends of the range', () => {
    const points = [point(50, 525), point(150, 1500), point(250, 2475)]
    expect(check(points, { method: 'verification' }).tests[0].reason).toMatch(/implies 3.75 mmHg/)
  })

  it('passes at the limit and fails beyond it', () => {
    expect(check([...ends, point(150, 1530)]).pass).toBe(true)
    expect(check([...ends, point(150, 1469)]).pass).toBe(false)
  })

  it('tells non-linearity from hysteresis, and as-found from as-left', () => {
    const points = [...ends, point(150, 1510, { direction: 'up' }), point(151, 1528, { direction: 'down' })]
    expect(check(points, { previous: { gain: 0.1, offset: 2 } })).toMatchObject({
      maxError: expect.closeTo(1.8),
      nonLinearity: expect.closeTo(1.4),
      hysteresis: expect.closeTo(0.8),
      asFoundMaxError: expect.closeTo(3.8),
      pass: true,
      asFoundPass: false,
    })
  })

  it('adds noise, resolution and the reference in quadrature, and needs the reference', () => {
    const points = [point(150, 1500, { noise: 2, resolution: Math.sqrt(12) })]
    expect(check(points).uncertainty.expanded).toBeNull()
    expect(check(points, { details: { referenceUncertainty: 0.4 } }).uncertainty.expanded).toBeCloseTo(0.6)
  })
})

describe('a level', () => {
  const random = new Random(3)
  const level = (signal: (second: number) => number) =>
    holdOf(
      Float64Array.from({ length: 200 }, (_, at) => Math.round(signal(at / 100))),
      2,
    )
  const noise = () => 10 * random.gaussian()

  it('has its noise and its drift apart', () => {
    const { noise: found, drift } = level((second) => 5000 + 20 * second + noise())
    expect(Math.abs(found - 10)).toBeLessThan(2)
    expect(Math.abs(drift - 20)).toBeLessThan(4)
  })

  it('wanders beyond chance after a late step, and not in plain noise', () => {
    const wanders = ({ wander, chanceWander }) => wander > chanceWander
    expect(wanders(level(() => 5000 + noise()))).toBe(false)
    expect(wanders(level((second) => (second > 1.9 ? 6000 : 5000) + noise()))).toBe(true)
    expect(wanders(level((second) => (second > 1 ? 6000 : 5000)))).toBe(true)
  })

  it('is clipped where it piles up at an end of the converter', () => {
    expect(clippedAt(level(() => Math.min(4095, 4095 + noise())))).toBe(4095)
    expect(clippedAt(level(() => Math.max(0, noise())))).toBe(0)
    expect(clippedAt(level(() => 4095 + noise()))).toBeNull()
    expect(
      clippedAt(
        level(() => 4095),
        [0, 65535],
      ),
    ).toBeNull()
    expect(
      clippedAt(
        level(() => 3000),
        [0, 3000],
      ),
    ).toBe(3000)
  })
})

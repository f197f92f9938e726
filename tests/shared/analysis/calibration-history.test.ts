import { describe, expect, it } from 'vitest'
import { measuredDrift } from '@shared/analysis/pressure/calibration/drift'
import { standingFailure } from '@shared/analysis/pressure/calibration/standing-failure'
import { fitPoints, verify } from '@shared/analysis/pressure/calibration/verification'
import { calibration } from '@shared/model/calibration'
import { certificate } from '@shared/reports/pressure/certificate'

const record = (day, method, pairs, more = {}) =>
  calibration.parse({
    ...{ version: 1, id: `${day}`, quantity: 'pressure', sensor: 'S1', unit: 'mmHg', gain: 0.1, offset: 0, limit: 3 },
    createdAt: `2026-01-0${day}T00:00:00Z`,
    method,
    points: pairs.map(([reference, raw]) => ({ reference, raw, fitted: method === 'least-squares' })),
    ...more,
  })
const good = [0, 150, 300].map((reference) => [reference, reference * 10])
const first = record(1, 'two-point', good)
const failed = record(2, 'verification', [[150, 1654]])
const rezeroed = record(3, 're-zero', [[0, 10]], { offset: -1 })

describe('a sensor’s history', () => {
  it('holds a failure against the line and its re-zero until it passes again', () => {
    const all = [first, failed, rezeroed]
    expect(all.map((one) => standingFailure(one, all))).toEqual([failed, null, failed])
    expect(standingFailure(first, [...all, record(4, 'verification', good)])).toBeNull()
    expect(standingFailure(first, [{ ...failed, sensor: 'S2' }])).toBeNull()
  })

  it('gives no drift between raw readings and a board’s own pressures', () => {
    expect(measuredDrift(first, record(2, 'two-point', good, { gain: 1 }))).toEqual({ zero: null, spanPercent: null })
  })

  it('states only the range that a verification tested, and what a failed record left out', () => {
    const check = record(
      2,
      'verification',
      [50, 150, 245].map((at) => [at, 10 * at]),
      { range: [0, 298] },
    )
    expect(certificate(check, new Date())).toContain('Pass. From 50 to 245 mmHg it reaches')
    const leak = { start: 250, end: 238, seconds: 60, rate: 12, limit: 6 }
    const more = { leak, procedure: { name: 'P', pressures: [0, 75, 300] }, details: { nextDue: '2025-02-01' } }
    const page = certificate(record(2, 'two-point', good, more), new Date())
    expect(page).toMatch(/Result: Fail[^]*no point at 75 mmHg going up/)
    expect(page).not.toContain('2025-02-01')
  })

  it('gives only drift that was measured', () => {
    expect(measuredDrift(first, failed)).toEqual({ zero: null, spanPercent: null })
    expect(measuredDrift(first, rezeroed)).toEqual({ zero: expect.closeTo(1), spanPercent: null })
    const moved = record(
      2,
      'verification',
      good.map(([reference, raw]) => [reference, raw * 1.02 + 20]),
    )
    expect(measuredDrift(first, moved)).toEqual({ zero: expect.closeTo(2), spanPercent: expect.closeTo(2) })
  })

  it('gives least squares a pass only if each inner point also passes when left out of the fit', () => {
    const bowed = (bow) => {
      const points = [0, 150, 300].map((reference) => ({ reference, raw: 10 * (reference + (reference % 300 && bow)) }))
      return record(1, 'least-squares', [], fitPoints(points, 'least-squares'))
    }
    // Least squares leaves two thirds of the bow: 2.8 of 4.2 mmHg.
    expect(verify(bowed(4.2))).toMatchObject({ pass: null, maxError: expect.closeTo(2.8, 1) })
    expect(certificate(bowed(4.2), new Date())).toMatch(/Result: Not verified[^]*misses by 4.20 mmHg/)
    expect([2.9, 4.6].map((bow) => verify(bowed(bow)).pass)).toEqual([true, false])
  })
})

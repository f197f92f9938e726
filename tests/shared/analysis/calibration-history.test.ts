import { describe, expect, it } from 'vitest'
import { measuredDrift } from '@shared/analysis/calibration/drift'
import { standingFailure } from '@shared/analysis/calibration/standing-failure'
import { calibration } from '@shared/model/calibration'
import { certificate } from '@shared/reports/certificate'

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

  it('says where a pass rests on residuals', () => {
    expect(certificate(record(1, 'least-squares', good), new Date())).toContain('Pass (residuals of the fit only)')
    expect(certificate(first, new Date())).not.toContain('residuals')
  })
})

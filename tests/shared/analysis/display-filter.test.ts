import { describeFilter, DisplayFilter, NO_FILTER, usableAt } from '@shared/analysis/display-filter'
import { describe, expect, it } from 'vitest'
import { sampled } from '../../support/marks'

const MONITOR = { highPassHz: 0.5, lowPassHz: 40, notchHz: 50 } as const

describe('a display filter', () => {
  it('leaves lost samples lost, and does not swing at a new level after a long loss', () => {
    const values = sampled(3, 250, (time) => (time < 1 ? 8e6 : time < 2 ? NaN : -8e6))
    const filtered = [...new DisplayFilter(MONITOR, 250).apply(values)]
    expect(filtered.filter(Number.isNaN)).toHaveLength(250)
    expect(Math.max(...filtered.filter(Number.isFinite).map(Math.abs))).toBeLessThan(1e-6)
  })

  it('leaves out the parts that the rate cannot carry', () => {
    expect(describeFilter(usableAt(MONITOR, 500))).toBe('0.5–40 Hz, 50 Hz notch')
    expect(describeFilter(usableAt(MONITOR, 80))).toBe('above 0.5 Hz')
    expect(describeFilter(NO_FILTER)).toBe('')
    expect([...new DisplayFilter(MONITOR, 1).apply(Float64Array.of(3, 5))]).toEqual([3, 5])
  })
})

import { expect, it } from 'vitest'
import { RateMeter } from '@main/workbench/live/rate-meter'

/** The rate at each tenth of a second. */
function ratesOf(countAt, seconds) {
  const meter = new RateMeter(10)
  return Array.from({ length: 10 * seconds }, (_, tick) => meter.measure(tick / 10, countAt(tick)))
}

it('gives a slow reading its own rate from the start, wherever the window falls', () => {
  const rates = ratesOf((tick) => Math.floor((tick + 7) / 12), 40)
  expect(rates.slice(0, 17)).toEqual(Array(17).fill(null))
  for (const rate of rates.slice(17)) expect(rate).toBeCloseTo(1 / 1.2, 9)
})

it('falls to zero once the count stands still, and leaves that silence out when it goes on', () => {
  const rates = ratesOf((tick) => 50 * (Math.min(tick, 200) + Math.max(0, tick - 400)), 43)
  expect(rates[200]).toBeCloseTo(500, 6)
  expect(rates[250]).toBeLessThan(300)
  expect(rates[310]).toBe(0)
  expect(rates[420]).toBeCloseTo(500, 6)
})

import { expect, it } from 'vitest'
import { shareHeights } from '../../src/renderer/plot/lane-heights'
import { moved, overlaid, separated, withLanesFor } from '../../src/renderer/plot/lane-layout'
import { paperObstacle, paperRange, unitsPerMillimetre } from '../../src/renderer/plot/paper'
import { tickTimes, timeTicks } from '../../src/renderer/plot/time-ticks'

const order = (lanes) => lanes.map(({ channelIds }) => channelIds.join('')).join(' ')

it('overlays, moves and parts channels, each in exactly one lane', () => {
  const lanes = overlaid(withLanesFor([], ['a', 'b', 'c']), 'a', 'c')
  expect(order(lanes)).toBe('b ca')
  expect(order(overlaid(lanes, 'b', 'b'))).toBe('b ca')
  expect(order(overlaid(lanes, 'x', 'y'))).toBe('b ca yx')
  expect(order(moved(lanes, 'a', 'above', 'b'))).toBe('ca b')
  expect(order(moved(lanes, 'a', 'above', 'c'))).toBe('b ca')
  expect(order(separated(lanes, 'c', 'below'))).toBe('b a c')
  expect(order(withLanesFor(lanes, ['d', 'a']))).toBe('b ca d')
})

it('shares out the height, and overflows only when a lane would be too low', () => {
  const wishes = [1, 2, 1].map((share, at) => ({ share, least: at === 2 ? 130 : 30 }))
  expect(shareHeights(wishes, 800).heights).toEqual([200, 400, 200])
  expect(shareHeights(wishes, 400).heights).toEqual([90, 180, 130])
  expect(shareHeights(wishes, 100).heights).toEqual([36, 72, 130])
})

it('puts 0.1 mV on a millimetre of paper in each unit of voltage, and says why not in others', () => {
  expect(['V', 'mV', 'µV', 'uV', 'mmHg', 'MV'].map(unitsPerMillimetre)).toEqual([1e-4, 0.1, 100, 100, null, null])
  expect(paperObstacle([{ name: 'II', unit: '' }], true)).toMatch(/II has no unit/)
  expect(paperObstacle([{ name: 'II', unit: 'mV' }], false)).toMatch(/needs a sample rate/)
  const range = paperRange({ min: 4, max: 5 }, 3, undefined)
  expect(range).toEqual({ min: 3, max: 6 })
  expect(paperRange({ min: 3.1, max: 4 }, 3, range)).toBe(range)
  expect(paperRange({ min: 6, max: 7 }, 3, range)).toEqual({ min: 5, max: 8 })
})

it('labels round times of day, across midnight and down to fractions of a second', () => {
  const startedAtMs = new Date(2026, 0, 31, 23, 59, 47, 250).getTime()
  const ticks = timeTicks({ startedAtMs }, 0, 30, 300)
  expect(tickTimes(ticks, 0, 30).map((time) => [time, ticks.label(time, 0)])).toEqual([
    [2.75, '23:59:50'],
    [12.75, '00:00:00'],
    [22.75, '00:00:10'],
  ])
  expect([ticks.label(0.000012, 6), ticks.label(12.7499, 2)]).toEqual(['23:59:47.250012', '00:00:00.00'])
})

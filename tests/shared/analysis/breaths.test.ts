import resp from '@shared/analysis/methods/resp'
import { Random } from '@shared/util/random'
import { describe, expect, it } from 'vitest'
import { matchMarks, sampled, track } from '../../support/marks'
import { syntheticBreathing } from '../../support/signals'

const PERFECT = { extra: 0, missed: 0 }

describe('breath detection', () => {
  it.each([
    [6, 25],
    [15, 10],
    [15, 1000],
    [30, 125],
    [60, 50],
    [120, 50],
  ])('marks the top of each of %i breaths a minute at %i samples/s', (breathRate, rate) => {
    const period = 60 / breathRate
    const inner = (time: number) => time > 2 * period && time < 120 - 2 * period
    const tops = Array.from({ length: 2 * breathRate }, (_, breath) => (breath + 0.5) * period).filter(inner)
    const { times } = track(resp, syntheticBreathing(120, rate, breathRate), rate)
    expect(matchMarks(times.filter(inner), tops, period / 10)).toMatchObject(PERFECT)
  })

  it('gives the same marks for any block size, scale, offset and polarity', () => {
    const values = syntheticBreathing(90, 50)
    const { times } = track(resp, values, 50)
    const changed = track(
      resp,
      values.map((ohm) => 7 - ohm * 1e-4),
      50,
      7,
    )
    expect(times.length).toBeGreaterThan(20)
    expect(matchMarks(changed.times, times, 1e-5)).toMatchObject(PERFECT)
  })

  it('does not take the ripple of the heart for breaths while breathing stops for 40 s', () => {
    const breath = (time: number) => (time > 60 && time < 100 ? 0 : Math.sin((Math.PI * time) / 4) ** 4)
    const { times } = track(
      resp,
      sampled(140, 50, (time) => breath(time) + 0.04 * Math.sin(7.5 * time)),
      50,
    )
    expect(times.filter((time) => time > 60 && time < 100)).toEqual([])
    expect(times.filter((time) => time > 100).length).toBeGreaterThanOrEqual(9)
  })

  it('marks nothing in noise or drift', () => {
    const random = new Random(2)
    let drift = 0
    for (const signal of [() => random.gaussian(), () => (drift += random.gaussian())])
      expect(track(resp, sampled(300, 50, signal), 50).times).toEqual([])
  })
})

import ecg from '@shared/analysis/methods/ecg'
import { Join } from '@shared/analysis/tracker'
import { Random } from '@shared/util/random'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { matchMarks, sampled, track } from '../../support/marks'
import { syntheticEcg } from '../../support/signals'

const RATE = 250
const PERFECT = { extra: 0, missed: 0 }

describe('QRS detection', () => {
  it.each([100, 128, 187, 360, 1000, 8000])('marks each R peak within 4 ms and 2 s at %i samples/s', (rate) => {
    const { values, beats } = syntheticEcg(15, rate)
    const { times, delays } = track(ecg, values, rate, Math.ceil(rate / 100))
    expect(matchMarks(times, beats, 0.004)).toMatchObject(PERFECT)
    expect(Math.max(...delays)).toBeLessThan(2)
  })

  it.each([
    { heartRate: 30 },
    { heartRate: 180 },
    { heartRate: 210 },
    { tWave: 1.1 },
    { width: 2.3, tWave: -0.5 },
    { noise: 0.12 },
  ])('finds every beat of %o', (shape) => {
    const { values, beats } = syntheticEcg(40, RATE, shape)
    expect(matchMarks(track(ecg, values, RATE).times, beats, 0.03)).toMatchObject(PERFECT)
  })

  it.each([
    ['a T wave 1.5 times as tall', 80, [[0.25, 1.5, 0.03]]],
    ['an inverted T wave twice as tall', 60, [[0.3, -2, 0.03]]],
    ['a late T wave three times as tall', 45, [[0.37, 3, 0.04]]],
    ['a P wave as tall', 60, [[-0.22, 1, 0.022]]],
    [
      'blocked P waves half as tall',
      36,
      [
        [-0.2, 0.5, 0.022],
        [0.63, 0.5, 0.022],
      ],
    ],
  ])('counts only the small complexes beside %s', (_, heartRate, waves) => {
    const random = new Random(2)
    const period = 60 / heartRate
    const values = sampled(30, RATE, (time) =>
      [[0, 1, 0.011], [0.035, -0.2, 0.009], ...waves].reduce(
        (sum, [delay, height, width]) => sum + height * Math.exp(-0.5 * (((time % period) - 0.3 - delay) / width) ** 2),
        0.005 * random.gaussian(),
      ),
    )
    const beats = Array.from({ length: Math.ceil(29.7 / period) }, (_, at) => 0.3 + at * period)
    const settled = (time: number) => time > 6
    expect(matchMarks(track(ecg, values, RATE).times.filter(settled), beats.filter(settled), 0.03)).toMatchObject(
      PERFECT,
    )
  })

  it('finds small complexes above a 7 Hz tremor as tall as they are', () => {
    const { values, beats } = syntheticEcg(30, RATE)
    const trembling = values.map(
      (value, at) => value + (at > 8 * RATE ? 0.5 * Math.sin((2 * Math.PI * 7 * at) / RATE) : 0),
    )
    expect(matchMarks(track(ecg, trembling, RATE).times, beats, 0.05)).toMatchObject(PERFECT)
  })

  it.each([50, 60])('sees through %i Hz hum twice as tall as the beats', (hz) => {
    const { values, beats } = syntheticEcg(20, RATE)
    const humming = values.map((value, at) => value + Math.sin((2 * Math.PI * hz * at) / RATE))
    expect(matchMarks(track(ecg, humming, RATE).times, beats, 0.004)).toMatchObject(PERFECT)
  })

  it('gives the same marks for any block size, scale, offset and polarity', () => {
    const { values } = syntheticEcg(20, RATE, { noise: 0.08 })
    values.fill(NaN, 1000, 1005).fill(NaN, 3000, 3200)
    const expected = track(ecg, values, RATE)
    expect(expected.times.length).toBeGreaterThan(20)
    const changes = [fc.integer({ min: 1, max: 3000 }), fc.integer({ min: -9, max: 7 }), fc.boolean()] as const
    fc.assert(
      fc.property(...changes, fc.integer({ min: -1e5, max: 1e5 }), (blockSize, decade, inverted, offset) => {
        const changed = values.map((value) => (value + offset) * 10 ** decade * (inverted ? -1 : 1))
        const { times, joins } = track(ecg, changed, RATE, blockSize)
        expect(matchMarks(times, expected.times, 1e-6)).toMatchObject(PERFECT)
        expect(joins).toEqual(expected.joins)
      }),
    )
  })

  it('is back within 5 s of a huge artefact or a change of gain', () => {
    const { values, beats } = syntheticEcg(60, RATE)
    const changed = values.map((value, at) => value * (at < 30 * RATE ? 1 : 0.03)).fill(500, 10 * RATE, 10.1 * RATE)
    const settled = (time: number) => Math.abs(time - 10) > 1.5 && (time < 29.9 || time > 35)
    expect(matchMarks(track(ecg, changed, RATE).times.filter(settled), beats.filter(settled))).toMatchObject(PERFECT)
  })

  it('bridges a short loss, starts anew after a long one, and keeps later times right', () => {
    const { values, beats } = syntheticEcg(20, RATE)
    const after = (beat: number, seconds: number) => Math.round((beats[beat] + seconds) * RATE)
    values.fill(NaN, after(3, 0.4), after(3, 0.44)).fill(NaN, after(10, 0.4), after(12, 0.4))
    const { times, joins, faults } = track(ecg, values, RATE)
    expect(matchMarks(times, beats.toSpliced(11, 2), 0.004)).toMatchObject(PERFECT)
    expect(joins.flatMap((join, at) => (join === Join.whole ? [] : [[at, join]]))).toEqual([
      [0, Join.broken],
      [4, Join.bridged],
      [11, Join.broken],
    ])
    expect(faults).toEqual(['lost'])
  })

  it('marks nothing in noise, drift, hum, a tone or a flickering bit', () => {
    const random = new Random(5)
    let drift = 0
    const signals = [
      () => random.gaussian(),
      () => random.next(),
      () => (drift += random.gaussian()),
      (time: number) => Math.sin(2 * Math.PI * 50 * time + 1) + 0.01 * random.gaussian(),
      (time: number) => Math.sin(2 * Math.PI * 1.2 * time),
      (time: number) => Math.sin(2 * Math.PI * 10 * time),
      () => Math.round(0.2 * random.gaussian()),
    ]
    expect(signals.map((signal) => track(ecg, sampled(120, RATE, signal), RATE).times)).toEqual(signals.map(() => []))
  })
})

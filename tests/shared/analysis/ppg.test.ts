import { describe, expect, it } from 'vitest'
import { Filter, highPass, lowPass } from '@shared/analysis/filters'
import ppg from '@shared/analysis/methods/ppg'
import { beatLight, opticalDensity, ratioOfRatios } from '@shared/analysis/ppg/optics'
import { Join } from '@shared/analysis/tracker'
import { Random } from '@shared/util/random'
import { matchMarks, sampled, track } from '../../support/marks'

const SECONDS = 30
const bell = (distance: number) => Math.exp(-0.5 * distance * distance)

function evenPeaks(perMinute: number) {
  const random = new Random(perMinute)
  const peaks = [0.4]
  while (peaks.at(-1) < SECONDS - 0.4) peaks.push(peaks.at(-1) + (60 / perMinute) * (1 + 0.02 * random.gaussian()))
  return peaks.slice(0, -1)
}

/** A fast rise, a slow fall and a dicrotic wave, over breathing and noise. Not the simulator's shape. */
function pulses(peaks: number[], rate: number, { dicrotic = 0.3, height = (_beat: number) => 1, hum = 0 } = {}) {
  const random = new Random(1)
  const stretch = Math.min(1, Math.sqrt((peaks[1] - peaks[0]) / 0.8))
  const shape = (time: number) => bell(time / (time < 0 ? 0.05 : 0.09)) + dicrotic * bell((time - 0.3) / 0.075)
  return sampled(SECONDS, rate, (time) => {
    const near = (peak: number) => Math.abs(time - peak) < 1
    const blood = peaks.reduce(
      (sum, peak, beat) => sum + (near(peak) ? height(beat) * shape((time - peak) / stretch) : 0),
      0,
    )
    return 500 + blood + 0.4 * Math.sin(1.4 * time) + hum * Math.sin(100 * Math.PI * time) + 0.01 * random.gaussian()
  })
}

function expectPeaks(values: Float64Array, rate: number, peaks: number[], tolerance = 0.04) {
  const found = track(ppg, values, rate)
  expect(matchMarks(found.times, peaks, tolerance)).toMatchObject({ missed: 0, extra: 0 })
  return found
}

describe('the pulse detector', () => {
  it.each([25, 64, 125, 1000])('marks each systolic peak at %d samples/s, in either polarity', (rate) => {
    const peaks = evenPeaks(72)
    const values = pulses(peaks, rate)
    const { times } = expectPeaks(values, rate, peaks)
    const inverted = track(
      ppg,
      values.map((value) => 131_000 - 800 * value),
      rate,
    )
    expect(matchMarks(inverted.times, times, 1e-4)).toMatchObject({ missed: 0, extra: 0 })
  })

  it.each([32, 50, 110, 160, 210])('follows a pulse of %d a minute', (perMinute) => {
    const peaks = evenPeaks(perMinute)
    expectPeaks(pulses(peaks, 100), 100, peaks)
  })

  it('puts no mark on a dicrotic wave of three quarters of the pulse', () => {
    const peaks = evenPeaks(58)
    expectPeaks(pulses(peaks, 100, { dicrotic: 0.75 }), 100, peaks)
  })

  it('sees through mains hum, and through the 0.8 to 5 Hz band of an analogue front end', () => {
    const peaks = evenPeaks(75)
    expectPeaks(pulses(peaks, 500, { hum: 1 }), 500, peaks)
    const band = new Filter([...highPass(0.8, 100, 1), ...lowPass(5, 100, 1)])
    expectPeaks(band.apply(pulses(peaks, 100)), 100, peaks, 0.06)
  })

  it('loses no pulse when they fall to a fifth of their height', () => {
    const peaks = evenPeaks(72)
    expectPeaks(pulses(peaks, 100, { height: (beat) => (beat < 15 ? 5 : 1) }), 100, peaks)
  })

  it('marks a small premature pulse', () => {
    const peaks = evenPeaks(75).map((peak, beat, all) => (beat === 20 ? all[19] + 0.48 : peak))
    expectPeaks(pulses(peaks, 100, { dicrotic: 0.1, height: (beat) => (beat === 20 ? 0.5 : 1) }), 100, peaks)
  })

  it('invents no pulse where one is missing, and gives that pause no interval', () => {
    const peaks = evenPeaks(72).filter((_, beat) => beat !== 20)
    const { joins } = expectPeaks(pulses(peaks, 100), 100, peaks)
    expect(joins.flatMap((join, beat) => (join === Join.broken ? [beat] : []))).toEqual([0, 20])
  })

  it('marks a file of four seconds', () => {
    const peaks = evenPeaks(68)
    expectPeaks(
      pulses(peaks, 25).subarray(0, 100),
      25,
      peaks.filter((peak) => peak < 3.8),
    )
  })

  it('marks nothing in white, drifting or band-limited noise, nor in hum', () => {
    const random = new Random(5)
    const band = new Filter([...highPass(0.8, 100), ...lowPass(5, 100)])
    let drift = 0
    const noises = [
      () => random.gaussian(),
      () => (drift += random.gaussian()),
      () => band.next(random.gaussian()),
      (time: number) => Math.sin(120 * Math.PI * time) + 0.02 * random.gaussian(),
    ]
    for (const noise of noises) expect(track(ppg, sampled(120, 100, noise), 100).times).toEqual([])
  })

  it('gives the same marks for any block size, each within its stated delay once it has started', () => {
    const values = pulses(evenPeaks(72), 100)
    const { times, delays } = track(ppg, values, 100, 7)
    expect(times.length).toBeGreaterThan(30)
    expect(times).toEqual(track(ppg, values, 100).times)
    expect(Math.max(...delays.slice(6))).toBeLessThanOrEqual(ppg.delay)
  })
})

describe('the light of a beat', () => {
  const light = (trough: number, crest: number) => beatLight(Float64Array.of(trough, crest, crest, trough))

  it('has the optical density log10(1 + ΔI / I), with I the trough', () => {
    expect(opticalDensity(light(1000, 1020))).toBeCloseTo(Math.log10(1.02), 12)
  })

  it('gives R as the ratio of the two AC/DC ratios, and none when the colours disagree', () => {
    expect(ratioOfRatios(light(1990, 2010), light(990, 1010))).toBeCloseTo(0.5, 12)
    expect(ratioOfRatios(light(2010, 1990), light(990, 1010))).toBeNull()
  })

  it('is refused without a DC level, or with a lost sample', () => {
    expect([light(-10, 12), light(NaN, 1020)]).toEqual([null, null])
  })
})

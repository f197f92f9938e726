import { Measurement } from '@main/features/measuring/measurement'
import { measureSpan, rateAt } from '@main/features/measuring/rates'
import ecg from '@shared/analysis/methods/ecg'
import { leadsOffState } from '@shared/protocols/lead-state'
import { clamp } from '@shared/util/clamp'
import { Random } from '@shared/util/random'
import { describe, expect, it } from 'vitest'
import { later } from '../../support/clean-up'
import { matchMarks, sampled } from '../../support/marks'
import { sessionWith, syntheticEcg } from '../../support/signals'

const RATE = 250
const { values: clean, beats } = syntheticEcg(30, RATE, { heartRate: 60 })

function measure(fill: (parts: ReturnType<typeof sessionWith>) => void, spec = {}) {
  const parts = sessionWith(spec)
  later(() => parts.session.close())
  fill(parts)
  const measurement = new Measurement(parts.session, parts.channel, ecg)
  for (const block of parts.channel.blocks()) measurement.consume(block)
  measurement.finish()
  return measurement
}

const evenly =
  (values: Float64Array, rate = RATE) =>
  ({ writer }: ReturnType<typeof sessionWith>) => {
    writer.begin(0, rate)
    writer.append(values)
  }

describe('a rate', () => {
  const random = new Random(4)
  it.each([
    ['flat', /flat/, sampled(30, RATE, () => 512), {}],
    ['at the rail', /clipped/, sampled(30, RATE, () => 1023), { range: [0, 1023] }],
    ['overdriven', /clipped/, clean.map((value) => clamp(40 * value, -1, 1)), {}],
    ['a square wave', /clipped/, sampled(30, RATE, (time) => Math.sign(Math.sin(7 * time + 0.1))), {}],
    ['noise', /noise/, sampled(30, RATE, () => random.gaussian()), {}],
    ['hum', /leads may be off/, sampled(30, RATE, (time) => Math.sin(377 * time) + 0.1 * random.gaussian()), {}],
    ['lost', /missing/, sampled(30, RATE, () => NaN), {}],
    ['untimed', /rate is unknown/, clean, { untimed: true }],
  ])('is refused, with the reason, when the signal is %s', (_, reason, values, spec) => {
    const measurement = measure(evenly(values), spec)
    const refusal = { rate: null, reason: expect.stringMatching(reason) }
    expect(measureSpan(measurement)).toMatchObject({ ...refusal, coverage: 0, hrv: { sdnn: null } })
    expect(rateAt(measurement, 25)).toMatchObject(refusal)
  })

  it('is refused when the sample rate is too low or known to be wrong', () => {
    expect(measureSpan(measure(evenly(clean, 20))).reason).toMatch(/too low/)
    const distrusted = measure(evenly(clean))
    distrusted.channel.samples.distrust('The baud rate is too low.')
    expect(measureSpan(distrusted)).toMatchObject({ rate: null, reason: 'The baud rate is too low.' })
  })

  it('is still given when only the tips of the R waves are cut off', () => {
    expect(measureSpan(measure(evenly(clean.map((value) => Math.min(0.6, value))))).rate).toBeCloseTo(60, 0)
  })

  it('is blank only while the device reports that the leads are off', () => {
    const measurement = measure((parts) => {
      evenly(clean)(parts)
      parts.source.state(leadsOffState, 10, true)
      parts.source.state(leadsOffState, 20, false)
    })
    expect([9, 15, 29].map((time) => rateAt(measurement, time).reason)).toEqual([
      null,
      expect.stringMatching(/leads are off/),
      null,
    ])
    expect(measurement.markTimes(10, 20)).toHaveLength(0)
  })

  it.each([2, 3])('is not divided by a loss that swallows all but one beat in %i', (period) => {
    const swallowed = beats.filter((_, at) => at % period !== 0)
    const values = clean.map((value, at) =>
      swallowed.some((beat) => Math.abs(at / RATE - beat) < 0.028) ? NaN : value,
    )
    const measurement = measure(evenly(values))
    for (const { rate } of [measureSpan(measurement), rateAt(measurement, 25)]) expect(rate ?? 60).toBeCloseTo(60, -1)
  })

  it('goes on over a short pause, and starts anew after one that has blanked it', () => {
    const justAfter = (pause: number) => {
      const measurement = measure((parts) => {
        evenly(clean)(parts)
        parts.writer.begin(30 + pause, RATE)
        parts.writer.append(clean)
      })
      return rateAt(measurement, 30.05 + pause).rate
    }
    expect([justAfter(1), justAfter(3.5)]).toEqual([expect.closeTo(60, -0.5), null])
  })

  it('leaves out the intervals that span a pause or a loss', () => {
    const { hrv, rate, marks } = measureSpan(
      measure(({ writer }) => {
        writer.begin(0, RATE)
        writer.append(clean.slice().fill(NaN, 5.8 * RATE, 5.8 * RATE + 2))
        writer.begin(31.5, RATE)
        writer.append(clean)
      }),
    )
    expect(marks).toBe(2 * beats.length)
    expect(hrv.intervals).toBe(marks - 3)
    expect(rate).toBeCloseTo(60, 0)
    // The intervals swing as a sine of 40 ms.
    expect(hrv.sdnn).toBeCloseTo(40 / Math.SQRT2, -0.5)
  })

  it.each([
    [500, 3, 0.5, false],
    [500, 25, 0.1, true],
    [125, 3, 0.2, true],
    [125, 3, 0.35, undefined],
  ])(
    'is within its error or blank at %i samples/s, when packets of %i are lost by a share of %d',
    (rate, packet, share, shown) => {
      const { values } = syntheticEcg(120, rate)
      const chance = new Random(4)
      for (let at = 0; at < values.length; at += packet) if (chance.chance(share)) values.fill(NaN, at, at + packet)
      const measurement = measure(evenly(values, rate))
      const span = measureSpan(measurement)
      const rates = [span, ...Array.from({ length: 220 }, (_, at) => rateAt(measurement, 10 + at / 2))]
      // The true rate itself swings by 2 /min over a few beats.
      expect(rates.filter(({ rate, error }) => rate !== null && Math.abs(rate - 72) > error + 2)).toEqual([])
      if (shown) expect(rates.filter(({ rate }) => rate !== null).length).toBeGreaterThan(150)
      if (shown === false) expect(new Set(rates.map(({ reason }) => reason))).toEqual(new Set(['Samples are missing.']))
    },
  )

  it('follows samples that bring uneven times, and sees a jump in them as a gap', () => {
    const warp = (time: number) => time + 0.05 * Math.sin(time) + (time > 14.9 ? 1 : 0)
    const measurement = measure(({ writer }) => writer.appendTimed(sampled(30, RATE, warp), clean))
    expect(matchMarks(measurement.markTimes(), beats.map(warp), 0.004)).toMatchObject({ extra: 0, missed: 0 })
    expect(measureSpan(measurement).hrv.intervals).toBe(beats.length - 2)
  })
})

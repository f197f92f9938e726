import { bandRms, mainsPeak, strongestTone, Welch } from '@shared/analysis/spectrum'
import { Random } from '@shared/util/random'
import { describe, expect, it } from 'vitest'
import { sampled } from '../../support/marks'

function spectrumOf(hz: number, amplitude: number, rate = 500) {
  const random = new Random(1)
  const welch = new Welch(rate, 1024)
  welch.push(sampled(30, rate, (time) => 1e6 + amplitude * Math.sin(2 * Math.PI * hz * time) + 0.1 * random.gaussian()))
  const spectrum = welch.result()
  if (!spectrum) throw new Error('No spectrum')
  return spectrum
}

describe('the spectrum', () => {
  it('gives the frequency and RMS of a tone that lies between bins', () => {
    const tone = strongestTone(spectrumOf(17.3, 2))
    expect(tone?.frequency).toBeCloseTo(17.3, 1)
    expect(tone?.rms).toBeCloseTo(Math.SQRT2, 2)
  })

  it('sums to the RMS of the noise', () => expect(bandRms(spectrumOf(0, 0))).toBeCloseTo(0.1, 2))

  it('names mains at 50 and 60 Hz, and no other tone', () => {
    const named = [49.8, 60.2, 45, 55].map((hz) => mainsPeak(spectrumOf(hz, 0.2))?.nominal)
    expect(named).toEqual([50, 60, undefined, undefined])
    expect(mainsPeak(spectrumOf(0, 0))).toBeNull()
    expect(mainsPeak(spectrumOf(10, 1, 80))).toBeNull()
  })

  it('takes no segment across a lost sample', () => {
    const welch = new Welch(100, 64)
    welch.push(sampled(10, 100, (time) => (Math.round(time * 100) % 60 === 0 ? NaN : time)))
    expect(welch.result()).toBeNull()
  })
})

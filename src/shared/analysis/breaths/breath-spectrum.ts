import { segmentWithin, type Spectrum, Welch } from '../spectrum'

export interface Breathing {
  readonly frequency: number
  /** How many times its power exceeds what noise would put there, be that white or a drift. */
  readonly contrast: number
}

const SLOWEST_HZ = 0.06
const FASTEST_HZ = 2.1
// The heart leaves a ripple in the impedance above this. It must be much the stronger to be taken for breathing.
const CARDIAC_HZ = 0.8
const CARDIAC_DISCOUNT = 0.1
// Movement wanders below this, so power counts for less the further below it lies.
const WANDER_HZ = 0.2
const DRIFT_BANDS_HZ = [
  [0.3, 1.2],
  [1.2, 2.5],
  [2.5, 5],
]

// Of the power in a bin of noise, which is exponentially distributed.
const MEDIAN_OVER_QUARTILE = Math.log(2) / Math.log(4 / 3)

const weightAt = (hz: number): number => (hz > CARDIAC_HZ ? CARDIAC_DISCOUNT : Math.min(1, hz / WANDER_HZ) ** 2)

function medianWithin({ binHz, density }: Spectrum, fromHz: number, toHz: number, power: number): number {
  const first = Math.ceil(fromHz / binHz)
  const band = density.slice(first, Math.ceil(toHz / binHz))
  for (let at = 0; at < band.length; at++) band[at] *= ((first + at) * binHz) ** power
  // Harmonics of the breathing may fill half of the bins, so the median is inferred from the lower quartile.
  return band.length >= 4 ? MEDIAN_OVER_QUARTILE * band.sort()[band.length >> 2] : Infinity
}

/** Finds the main frequency of a piece of respiration. */
export class BreathSpectrum {
  private welch: Welch | null = null

  constructor(private readonly rate: number) {}

  measure(values: Float64Array): Breathing | null {
    const size = segmentWithin(values.length)
    if (this.welch?.size !== size) this.welch = new Welch(this.rate, size)
    this.welch.clear()
    this.welch.push(values.subarray(values.length % (size / 2)))
    const spectrum = this.welch.result()
    if (!spectrum) return null
    const { binHz, density } = spectrum
    const weighted = (bin: number): number => density[bin] * weightAt(bin * binHz)
    let peak = Math.ceil(SLOWEST_HZ / binHz)
    for (let bin = peak; bin < density.length && bin * binHz <= FASTEST_HZ; bin++)
      if (weighted(bin) > weighted(peak)) peak = bin
    const frequency = peak * binHz
    // White noise is level, and a drift falls with the square of the frequency.
    const white = medianWithin(spectrum, SLOWEST_HZ, 2 * FASTEST_HZ, 0)
    const bands = [...DRIFT_BANDS_HZ, [frequency / 2, 2 * frequency + 8 * binHz]]
    const drift = Math.min(...bands.map(([from, to]) => medianWithin(spectrum, from, to, 2)))
    return { frequency, contrast: density[peak] / Math.max(white, drift / frequency ** 2) || 0 }
  }
}

import FFT from 'fft.js'

export interface Spectrum {
  /** The spacing of the bins, from 0 Hz to half the rate. */
  readonly binHz: number
  /** One-sided, in unit² per Hz. */
  readonly density: Float64Array
  readonly segments: number
}

export interface Tone {
  readonly frequency: number
  readonly rms: number
}

export interface MainsPeak extends Tone {
  readonly nominal: 50 | 60
}

// A Hann window spreads a tone over two bins to each side.
const LOBE_BINS = 2
/** The noise bandwidth of a bin, which turns density into the power of a tone. */
export const HANN_BANDWIDTH_BINS = 1.5
// Grids keep within 1 %; the rest allows for the error of a board's clock.
const MAINS_TOLERANCE = 0.02
const MAINS_OVER_FLOOR = 10

/** Welch's method: Hann windows that overlap by half, each without its mean. No segment spans a lost sample. */
export class Welch {
  private readonly fft: FFT
  private readonly taper: Float64Array
  private readonly held: Float64Array
  private readonly tapered: Float64Array
  private readonly transformed: Float64Array
  private readonly power: Float64Array
  private used = 0
  private segments = 0

  /** `size` is the samples in a segment: a power of two. */
  constructor(
    private readonly sampleRate: number,
    readonly size: number,
  ) {
    this.fft = new FFT(size)
    this.taper = Float64Array.from({ length: size }, (_, at) => 0.5 - 0.5 * Math.cos((2 * Math.PI * at) / size))
    this.held = new Float64Array(size)
    this.tapered = new Float64Array(size)
    this.transformed = new Float64Array(2 * size)
    this.power = new Float64Array(size / 2 + 1)
  }

  push(values: Float64Array): void {
    for (const value of values) {
      if (!Number.isFinite(value)) this.interrupt()
      else this.held[this.used++] = value
      if (this.used === this.size) this.addSegment()
    }
  }

  /** What follows does not continue what came before. */
  interrupt(): void {
    this.used = 0
  }

  clear(): void {
    this.used = this.segments = 0
    this.power.fill(0)
  }

  /** Null until there is a whole segment. */
  result(): Spectrum | null {
    const { segments, size, sampleRate } = this
    if (segments === 0) return null
    const scale = 1 / (segments * sampleRate * this.taper.reduce((sum, weight) => sum + weight * weight, 0))
    const density = this.power.map((power, bin) => power * scale * (bin === 0 || bin === size / 2 ? 1 : 2))
    return { binHz: sampleRate / size, density, segments }
  }

  private addSegment(): void {
    const { held, size, tapered, transformed, power } = this
    let sum = 0
    for (let at = 0; at < size; at++) sum += held[at] - held[0]
    for (let at = 0; at < size; at++) tapered[at] = (held[at] - held[0] - sum / size) * this.taper[at]
    this.fft.realTransform(transformed, tapered)
    for (let bin = 0; bin < power.length; bin++) power[bin] += transformed[2 * bin] ** 2 + transformed[2 * bin + 1] ** 2
    this.segments++
    held.copyWithin(0, size / 2)
    this.used = size / 2
  }
}

/** The largest segment that fits in so many samples. */
export const segmentWithin = (samples: number): number => 2 ** Math.floor(Math.log2(Math.max(2, samples)))

function binsWithin({ binHz, density }: Spectrum, fromHz: number, toHz: number): [first: number, end: number] {
  return [Math.max(0, Math.round(fromHz / binHz)), Math.min(density.length, Math.round(toHz / binHz) + 1)]
}

export function bandRms(spectrum: Spectrum, fromHz = 0, toHz = Infinity): number {
  const band = spectrum.density.subarray(...binsWithin(spectrum, fromHz, toHz))
  return Math.sqrt(band.reduce((sum, density) => sum + density, 0) * spectrum.binHz)
}

/** The strongest line in a band, placed between bins by its centre of power. Null if the band is empty. */
export function strongestTone(spectrum: Spectrum, fromHz = 0, toHz = Infinity): Tone | null {
  const { binHz, density } = spectrum
  const [first, end] = binsWithin(spectrum, fromHz, toHz)
  let peak = first
  for (let bin = first; bin < end; bin++) if (density[bin] > density[peak]) peak = bin
  if (first >= end || !(density[peak] > 0)) return null
  let power = 0
  let moment = 0
  for (let bin = Math.max(0, peak - LOBE_BINS); bin <= Math.min(density.length - 1, peak + LOBE_BINS); bin++) {
    power += density[bin]
    moment += density[bin] * bin
  }
  return { frequency: (moment / power) * binHz, rms: Math.sqrt(power * binHz) }
}

/** A line at 50 or 60 Hz that stands 10 dB above its surroundings. */
export function mainsPeak(spectrum: Spectrum): MainsPeak | null {
  const { binHz, density } = spectrum
  const peaks = ([50, 60] as const).flatMap((nominal) => {
    const tolerance = nominal * MAINS_TOLERANCE
    const tone = strongestTone(spectrum, nominal - tolerance, nominal + tolerance)
    if (!tone || Math.abs(tone.frequency - nominal) > Math.min(4, tolerance + binHz / 2)) return []
    const reach = Math.max(5, 4 * LOBE_BINS * binHz)
    const around = density.slice(...binsWithin(spectrum, nominal - reach, nominal + reach)).sort()
    const standsOut = density[Math.round(tone.frequency / binHz)] > MAINS_OVER_FLOOR * around[around.length >> 1]
    return standsOut ? [{ ...tone, nominal }] : []
  })
  return peaks.sort((one, other) => other.rms - one.rms)[0] ?? null
}

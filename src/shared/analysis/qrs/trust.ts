import { clamp } from '../../util/clamp'

// The tallest peaks of Gaussian noise stand about 1.7 times above its background; complexes, 3 to 30 times.
const NEUTRAL_CONTRAST = 2.4
// Below this, a peak is the ripple of a tone, however well it repeats.
const LEAST_CONTRAST = 1.5
// The wide, fast beats of a tachycardia stand out less, but repeat in shape and time as noise does not.
const SAME_SHAPE = 0.85
const SHAPE_WEIGHT = 2
const SAME_INTERVAL = 0.08
const STEADY_GAIN = 0.2
// Limits the evidence, so that one artefact adds little and a good signal outlasts a few seconds of noise.
const MOST_GAIN = 1
const LIMITS = [-1, 6] as const
const ENOUGH = 0.35

/** Tells an ECG from noise, by a running sum of each beat's evidence. */
export class Trust {
  private sum = 0
  private lastInterval = NaN

  /** Gives whether the beat is accepted. */
  add(contrast: number, likeness: number, interval: number): boolean {
    const steady = Math.abs(interval / this.lastInterval - 1) < SAME_INTERVAL ? STEADY_GAIN : 0
    const repeats = contrast < LEAST_CONTRAST ? 0 : steady + SHAPE_WEIGHT * Math.max(0, likeness - SAME_SHAPE)
    this.lastInterval = interval
    const gain = Math.min(MOST_GAIN, Math.log(contrast / NEUTRAL_CONTRAST) + repeats)
    this.sum = clamp(this.sum + gain, LIMITS[0], LIMITS[1])
    return this.sum >= ENOUGH
  }
}

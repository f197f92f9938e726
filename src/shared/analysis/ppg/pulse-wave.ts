import { peakOffset } from '../decimator'
import { median } from '../../util/averages'

// Longer than a pulse's upstroke by far, and shorter than a breath.
const BASELINE_SECONDS = 1
// The slope is taken over most of an upstroke.
const SLOPE_SECONDS = 0.08
// Long enough to hold a pulse at 30 a minute.
const SEGMENT_SECONDS = 2
// From the middle of an upstroke to the systolic peak, at the most.
const CREST_SECONDS = 0.3
// A dip of this share of the upstroke's rise is the notch: what comes after it is the dicrotic wave.
const NOTCH_SHARE = 0.08
// A sensor's high-pass filter can make a pulse fall faster than it rises, but leaves its peak narrow.
const SHAPE_WEIGHT = 1.6

function withoutBaseline(values: Float64Array, reach: number): Float64Array {
  const { length } = values
  const sums = new Float64Array(length + 1)
  for (let at = 0; at < length; at++) sums[at + 1] = sums[at] + values[at] - values[0]
  const level = new Float64Array(length)
  const width = Math.min(length, 2 * reach + 1)
  for (let at = 0; at < length; at++) {
    const from = Math.max(0, Math.min(at - reach, length - width))
    level[at] = values[at] - values[0] - (sums[from + width] - sums[from]) / width
  }
  return level
}

function skewness(values: Float64Array): number {
  let mean = 0
  for (let at = 0; at < values.length; at++) mean += values[at] / values.length
  let squares = 0
  let cubes = 0
  for (let at = 0; at < values.length; at++) {
    const deviation = values[at] - mean
    squares += deviation * deviation
    cubes += deviation * deviation * deviation
  }
  return squares > 0 ? (cubes * Math.sqrt(values.length)) / squares ** 1.5 : 0
}

/** Some seconds of smoothed PPG, and the derived signals in which pulses are found. */
export class PulseWave {
  /** Less its baseline. */
  readonly level: Float64Array
  /** How far `level` rises around each sample. */
  readonly slope: Float64Array

  constructor(
    private readonly values: Float64Array,
    readonly rate: number,
  ) {
    const level = (this.level = withoutBaseline(values, this.samples(BASELINE_SECONDS / 2)))
    const slope = (this.slope = new Float64Array(values.length))
    const reach = this.samples(SLOPE_SECONDS / 2)
    for (let at = 0; at < slope.length; at++)
      slope[at] = level[Math.min(slope.length - 1, at + reach)] - level[Math.max(0, at - reach)]
  }

  samples(seconds: number): number {
    return Math.max(1, Math.round(seconds * this.rate))
  }

  /** The median of a figure over the wave's segments, which an artefact in one of them cannot sway. */
  typical(figure: (from: number, to: number) => number): number {
    const { length } = this.values
    const count = Math.max(1, Math.round(length / this.samples(SEGMENT_SECONDS)))
    const edge = (number: number): number => Math.round((number * length) / count)
    return median(Array.from({ length: count }, (_, number) => figure(edge(number), edge(number + 1))))
  }

  /** Positive if pulses point upwards: blood comes fast and leaves slowly, and its peaks are narrower than its troughs. */
  uprightness(): number {
    return this.typical(
      (from, to) => skewness(this.slope.subarray(from, to)) + SHAPE_WEIGHT * skewness(this.level.subarray(from, to)),
    )
  }

  invert(): void {
    for (const series of [this.values, this.level, this.slope])
      for (let at = 0; at < series.length; at++) series[at] = -series[at]
  }

  /** The systolic peak after an upstroke; null if the wave ends first. A steep baseline can leave a pulse no top of its own. */
  crestAfter(upstroke: number): number | null {
    const end = Math.min(this.values.length - 1, upstroke + this.samples(CREST_SECONDS))
    const notch = NOTCH_SHARE * this.slope[upstroke]
    for (const series of [this.values, this.level]) {
      let top = upstroke
      for (let at = upstroke + 1; at <= end && series[at] > series[top] - notch; at++)
        if (series[at] > series[top]) top = at
      if (top > upstroke && top < end) return top + peakOffset(series[top - 1], series[top], series[top + 1])
    }
    return end < this.values.length - 1 ? (upstroke + end) / 2 : null
  }
}

import { type Biquad, Filter, highPass, lowPass } from '../filters'
import { History } from '../history'
import { Equaliser } from './equaliser'
import { mainsZeros } from './mains'

// Most of the P and T waves and of movement lies below this band, and much muscle noise above it.
const BAND_HZ = [7, 36] as const
// The band-pass delays a complex by about this long.
const FILTER_DELAY_SECONDS = 0.025
// The slope counts as much as the value itself at this frequency.
const SLOPE_HZ = 20
// Energy is summed over about one complex, and then smoothed so that it has a single top.
const SUM_SECONDS = 0.06
const SMOOTH_SECONDS = 0.04
/** A peak is the highest point for this long. */
export const PEAK_SECONDS = 0.12
const FLOOR_REACH_SECONDS = 1.2
// The background is sampled at every fourth sample.
const FLOOR_SHIFT = 2
const HISTORY_SECONDS = 4

/** Moves the zeros of a low-pass section from half the rate to the mains frequency, so that no notch is needed. */
function withMainsZeros([, , , a1, a2]: Biquad, middle: number): Biquad {
  const gain = (1 + a1 + a2) / (2 + middle)
  return [gain, gain * middle, gain, a1, a2]
}

function bandPass(rate: number): Biquad[] {
  const upper = lowPass(Math.min(BAND_HZ[1], 0.4 * rate), rate, 4)
  const zeros = mainsZeros(rate)
  const blocked = upper.map((section, at) => (at < zeros.length ? withMainsZeros(section, zeros[at]) : section))
  return [...highPass(BAND_HZ[0], rate), ...blocked]
}

/** The signal's energy in the band of the QRS complex, and the peaks of that energy. */
export class Envelope {
  readonly band: History
  readonly equaliser: Equaliser
  /** By how many samples a peak follows the middle of its complex in `band`, and in the input. */
  readonly bandDelay: number
  readonly inputDelay: number
  private readonly filter: Filter
  private readonly squares: Float64Array
  private readonly sums: Float64Array
  private readonly rootSums: History
  private readonly peakReach: number
  private readonly floorReach: number
  private rootSum = 0
  private peak = 0
  private peakAt = 0

  constructor(
    private readonly rate: number,
    private readonly onPeak: (index: number, height: number) => void,
  ) {
    this.filter = new Filter(bandPass(rate))
    this.equaliser = new Equaliser(rate)
    this.band = new History(HISTORY_SECONDS * rate)
    this.rootSums = new History(HISTORY_SECONDS * rate)
    this.squares = new Float64Array(Math.round(SUM_SECONDS * rate))
    this.sums = new Float64Array(Math.round(SMOOTH_SECONDS * rate))
    this.peakReach = Math.round(PEAK_SECONDS * rate)
    this.floorReach = Math.round(FLOOR_REACH_SECONDS * rate)
    this.bandDelay = Math.round((this.squares.length + this.sums.length) / 2 - 1)
    this.inputDelay = this.bandDelay + this.equaliser.delay + Math.round(FILTER_DELAY_SECONDS * rate)
  }

  get length(): number {
    return this.band.length
  }

  /** Overwrites `values`. */
  push(values: Float64Array): void {
    const { squares, sums, peakReach, length: first } = this
    const slopeWeight = this.rate / (2 * Math.PI * SLOPE_HZ)
    let { peak, peakAt } = this
    // Summing afresh keeps the rounding of a large artefact from staying in the sums for ever.
    let sum = total(squares)
    let energy = total(sums)
    let previous = this.band.at(first - 1)
    let squareAt = first % squares.length
    let sumAt = first % sums.length
    this.band.append(this.equaliser.apply(this.filter.apply(values)))
    for (let at = 0; at < values.length; at++) {
      const value = values[at]
      const slope = (value - previous) * slopeWeight
      const square = value * value + slope * slope
      previous = value
      sum += square - squares[squareAt]
      squares[squareAt] = square
      if (++squareAt === squares.length) squareAt = 0
      const rise = sum - sums[sumAt]
      energy += rise
      sums[sumAt] = sum
      if (++sumAt === sums.length) sumAt = 0

      const index = first + at
      if (energy > peak && rise > 0) {
        peak = energy
        peakAt = index
      } else if (peak > 0 && index - peakAt >= peakReach) {
        this.onPeak(peakAt, Math.sqrt(peak))
        peak = 0
      }
      if ((index & ((1 << FLOOR_SHIFT) - 1)) === 0)
        this.rootSums.push((this.rootSum += Math.sqrt(Math.sqrt(Math.sqrt(Math.abs(energy))))))
    }
    this.peak = peak
    this.peakAt = peakAt
  }

  /** The height of the background around a sample, up to `end`: a mean of fourth roots, which complexes hardly raise. */
  floorAt(index: number, end: number): number {
    const last = Math.min(index + this.floorReach, end) >> FLOOR_SHIFT
    const first = Math.max(index - this.floorReach, this.inputDelay) >> FLOOR_SHIFT
    const mean = (this.rootSums.at(last) - this.rootSums.at(first)) / (last - first)
    return mean * mean * mean * mean
  }
}

function total(values: Float64Array): number {
  let sum = 0
  for (let at = 0; at < values.length; at++) sum += values[at]
  return sum
}

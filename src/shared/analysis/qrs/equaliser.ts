import { Recent } from '../recent'

/** The mean power in the slow, the middle and the fast band. */
export type BandPowers = readonly [slow: number, middle: number, fast: number]

export const totalOf = (powers: ArrayLike<number>): number => powers[0] + powers[1] + powers[2]

const BANDS = 3
// P and T waves and movement lie mostly in the slow band, and muscle noise in the fast one.
const SPLITS_HZ = [13, 22] as const
const CLEAN_GAINS = [0.6, 1, 0.7] as const
const HALF_TAPS_SECONDS = 0.05
const HALF_COMPLEX_SECONDS = 0.05
const BLOCK_SECONDS = 0.05
const BACKGROUND_SECONDS = 1
// A band's gain is halved where its beats have this many times the power of its background.
const HALVING_RATIO = 30
// The bands are set for the smaller beats, which large ectopic ones would otherwise hide.
const BEATS = 21
const BEAT_QUANTILE = 0.25
const LEAST_OWN_SHARE = 0.1
const HISTORY_SECONDS = 3

/** A windowed sinc, from the middle tap outwards. */
function lowPassTaps(hz: number, rate: number, half: number): Float64Array {
  const corner = Math.min(0.5, hz / rate)
  const taps = Float64Array.from({ length: half + 1 }, (_, at) => {
    const window = Math.cos((Math.PI * at) / (2 * half + 2)) ** 2
    return at === 0 ? 2 * corner : (window * Math.sin(2 * Math.PI * corner * at)) / (Math.PI * at)
  })
  const sum = 2 * taps.reduce((total, tap) => total + tap) - taps[0]
  return taps.map((tap) => tap / sum)
}

/** Splits the signal into three bands, and adds them up again with less of those in which the beats drown. */
export class Equaliser {
  /** In samples. */
  readonly delay: number
  /** The power of each band between the complexes. */
  readonly background = new Float64Array(BANDS)
  private readonly slowTaps: Float64Array
  private readonly lowerTaps: Float64Array
  private readonly block: number
  private readonly reach: number
  /** The samples that the taps still need, and then the new ones. */
  private input: Float64Array
  /** A ring of each band's squares, sample by sample. */
  private readonly squares: Float64Array
  private readonly mask: number
  private length = 0
  /** Of each band's squares in the block under way. */
  private readonly sums = new Float64Array(BANDS)
  private readonly gains = Float64Array.from(CLEAN_GAINS)
  /** Running means of the eighth roots of each block's power, which complexes hardly raise. */
  private readonly roots = new Float64Array(BANDS)
  private readonly beats = CLEAN_GAINS.map(() => new Recent(BEATS))
  private readonly beatPowers = new Float64Array(BANDS)

  constructor(rate: number) {
    this.delay = Math.round(HALF_TAPS_SECONDS * rate)
    ;[this.slowTaps, this.lowerTaps] = SPLITS_HZ.map((hz) => lowPassTaps(hz, rate, this.delay))
    this.block = Math.round(BLOCK_SECONDS * rate)
    this.reach = Math.round(HALF_COMPLEX_SECONDS * rate)
    this.input = new Float64Array(2 * this.delay)
    this.mask = (1 << Math.ceil(Math.log2(HISTORY_SECONDS * rate))) - 1
    this.squares = new Float64Array(BANDS * (this.mask + 1))
  }

  /** In place. */
  apply(values: Float64Array): Float64Array {
    const held = 2 * this.delay
    if (this.input.length < held + values.length) {
      const longer = new Float64Array(held + values.length)
      longer.set(this.input.subarray(0, held))
      this.input = longer
    }
    const { input, block } = this
    for (let at = 0; at < values.length; at++) input[held + at] = values[at]
    for (let at = 0; at < values.length;) {
      const end = Math.min(values.length, at + block - (this.length % block))
      this.mix(values, at, end)
      if (this.length % block === 0) this.followBackground()
      at = end
    }
    for (let at = 0; at < held; at++) input[at] = input[values.length + at]
    this.setGains()
    return values
  }

  /** Over a complex's length around a sample of the output. */
  powersAt(index: number): BandPowers {
    const { squares, mask, reach } = this
    let slow = 0
    let middle = 0
    let fast = 0
    for (let at = index - reach; at <= index + reach; at++) {
      const slot = BANDS * (at & mask)
      slow += squares[slot]
      middle += squares[slot + 1]
      fast += squares[slot + 2]
    }
    const count = 2 * reach + 1
    return [slow / count, middle / count, fast / count]
  }

  addBeat(powers: BandPowers): void {
    for (let band = 0; band < BANDS; band++) {
      this.beats[band].add(Math.max(LEAST_OWN_SHARE * powers[band], powers[band] - this.background[band]))
      this.beatPowers[band] = this.beats[band].quantile(BEAT_QUANTILE)
    }
  }

  private mix(values: Float64Array, from: number, to: number): void {
    const { input, slowTaps, lowerTaps, squares, gains, sums, mask, length } = this
    const half = slowTaps.length - 1
    let slowSum = sums[0]
    let middleSum = sums[1]
    let fastSum = sums[2]
    for (let at = from; at < to; at++) {
      const centre = at + half
      const value = input[centre]
      let slow = slowTaps[0] * value
      let lower = lowerTaps[0] * value
      for (let tap = 1; tap <= half; tap++) {
        const pair = input[centre - tap] + input[centre + tap]
        slow += slowTaps[tap] * pair
        lower += lowerTaps[tap] * pair
      }
      const middle = lower - slow
      const fast = value - lower
      const slot = BANDS * ((length + at - from) & mask)
      slowSum += squares[slot] = slow * slow
      middleSum += squares[slot + 1] = middle * middle
      fastSum += squares[slot + 2] = fast * fast
      values[at] = gains[0] * slow + gains[1] * middle + gains[2] * fast
    }
    sums[0] = slowSum
    sums[1] = middleSum
    sums[2] = fastSum
    this.length += to - from
  }

  private followBackground(): void {
    const { block, roots, sums } = this
    const step = Math.max(block / this.length, BLOCK_SECONDS / BACKGROUND_SECONDS)
    for (let band = 0; band < BANDS; band++) {
      roots[band] += step * (Math.sqrt(Math.sqrt(Math.sqrt(sums[band] / block))) - roots[band])
      sums[band] = 0
      const square = roots[band] * roots[band]
      this.background[band] = square * square * square * square
    }
  }

  /** Wiener gains, scaled so that a beat keeps its height. */
  private setGains(): void {
    const { gains, beatPowers } = this
    if (this.beats[0].count < 2) return
    let clean = 0
    let weighted = 0
    for (let band = 0; band < BANDS; band++) {
      const power = beatPowers[band]
      gains[band] = (CLEAN_GAINS[band] * power) / (power + HALVING_RATIO * this.background[band]) || 0
      clean += CLEAN_GAINS[band] * CLEAN_GAINS[band] * power
      weighted += gains[band] * gains[band] * power
    }
    const scale = Math.sqrt(clean / weighted)
    for (let band = 0; band < BANDS; band++)
      gains[band] = Number.isFinite(scale) ? gains[band] * scale : CLEAN_GAINS[band]
  }
}

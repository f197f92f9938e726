import { Recent } from '../recent'

/** The mean power in the slow, the middle and the fast band. */
export type BandPowers = readonly [slow: number, middle: number, fast: number]

export const totalOf = (powers: ArrayLike<number>): number => powers[0] + powers[1] + powers[2]

const BANDS = 3
// P and T waves and movement lie mostly in the slow band, and muscle noise in the fast one.
const SPLITS_HZ = [13, 22] as const
const CLEAN_GAINS = [0.6, 1, 0.7] as const
// On each side of the middle tap: about 0.05 s at the working rate. `mix` is written out for this many.
const HALF_TAPS = 6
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
function lowPassTaps(hz: number, rate: number): Float64Array {
  const corner = Math.min(0.5, hz / rate)
  const taps = Float64Array.from({ length: HALF_TAPS + 1 }, (_, at) => {
    const window = Math.cos((Math.PI * at) / (2 * HALF_TAPS + 2)) ** 2
    return at === 0 ? 2 * corner : (window * Math.sin(2 * Math.PI * corner * at)) / (Math.PI * at)
  })
  const sum = 2 * taps.reduce((total, tap) => total + tap) - taps[0]
  return taps.map((tap) => tap / sum)
}

/** Splits the signal into three bands, and sums them with less gain for those in which noise masks the beats. */
export class Equaliser {
  /** In samples. */
  readonly delay = HALF_TAPS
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
    ;[this.slowTaps, this.lowerTaps] = SPLITS_HZ.map((hz) => lowPassTaps(hz, rate))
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
    const { input } = this
    input.set(values, held)
    this.mix(values)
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

  /** The hot loop. The taps are written out, so that they stay in registers. */
  private mix(values: Float64Array): void {
    const { input, slowTaps: s, lowerTaps: l, squares, gains, sums, mask, block } = this
    // prettier-ignore
    const s0 = s[0], s1 = s[1], s2 = s[2], s3 = s[3], s4 = s[4], s5 = s[5], s6 = s[6]
    // prettier-ignore
    const l0 = l[0], l1 = l[1], l2 = l[2], l3 = l[3], l4 = l[4], l5 = l[5], l6 = l[6]
    let { length } = this
    let untilBlock = block - (length % block)
    for (let at = 0; at < values.length; at++) {
      const value = input[at + 6]
      const pair1 = input[at + 5] + input[at + 7]
      const pair2 = input[at + 4] + input[at + 8]
      const pair3 = input[at + 3] + input[at + 9]
      const pair4 = input[at + 2] + input[at + 10]
      const pair5 = input[at + 1] + input[at + 11]
      const pair6 = input[at] + input[at + 12]
      const slow = s0 * value + s1 * pair1 + s2 * pair2 + s3 * pair3 + (s4 * pair4 + s5 * pair5 + s6 * pair6)
      const lower = l0 * value + l1 * pair1 + l2 * pair2 + l3 * pair3 + (l4 * pair4 + l5 * pair5 + l6 * pair6)
      const middle = lower - slow
      const fast = value - lower
      const slot = BANDS * (length++ & mask)
      sums[0] += squares[slot] = slow * slow
      sums[1] += squares[slot + 1] = middle * middle
      sums[2] += squares[slot + 2] = fast * fast
      values[at] = gains[0] * slow + gains[1] * middle + gains[2] * fast
      if (--untilBlock > 0) continue
      untilBlock = block
      this.followBackground(length)
    }
    this.length = length
  }

  private followBackground(length: number): void {
    const { block, roots, sums } = this
    const step = Math.max(block / length, BLOCK_SECONDS / BACKGROUND_SECONDS)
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

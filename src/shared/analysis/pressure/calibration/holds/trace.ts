import { median } from '../../../../util/averages'
import { type Line, valueOn } from '../../../linear-fit'
import { decimalStep } from '../steadiness'

export const BINS_PER_SECOND = 4
export const binsIn = (seconds: number): number => Math.round(seconds * BINS_PER_SECOND)

interface Bin {
  count: number
  mean: number
  /** About the mean. */
  squares: number
  min: number
  max: number
  /** How often the samples changed their direction. */
  turns: number
}

/** A straight line through the bins of a window. */
export interface Level {
  readonly mean: number
  /** The bin at which the line has its mean. */
  readonly centre: number
  /** Per bin. */
  readonly slope: number
  /** From the first bin with a sample to the last. */
  readonly length: number
  /** How far the bins' distances from the line lie apart. */
  readonly wander: number
  /** How often the bins cross the line, and the samples change their direction. */
  readonly crossings: number
  readonly turns: number
  /** The standard deviation of one sample about the line. */
  readonly noise: number
  readonly min: number
  readonly max: number
}

const MOST_JUDGED = 400
const FLICKER_IN_FINE = 6
// With a margin: the median swing of white noise is about 0.9 standard deviations.
const NOISE_PER_SWING = 1.5
// Of a normal distribution, 30 % lies within this many standard deviations.
const LOW_QUANTILE = { share: 0.3, deviations: 0.385 }

/** The standard deviation behind second differences, from the smallest of them: the rest may be pumping. */
export function noiseBehind(differences: readonly number[]): number {
  const sizes = Float64Array.from(differences, Math.abs).sort()
  return (sizes[Math.floor(LOW_QUANTILE.share * sizes.length)] ?? 0) / (LOW_QUANTILE.deviations * Math.sqrt(6))
}

/** A signal in quarters of a second, so that signals of any rate and source share one axis. */
export class Trace {
  readonly bins: (Bin | undefined)[] = []
  /** The last decimal place in use, and the smallest change from one sample to the next. */
  decimalPlace = Infinity
  smallestChange = Infinity
  /** The smallest change that was taken back and made again. */
  flicker = Infinity
  private last = NaN
  private beforeLast = NaN
  private reversals = 0

  /** Samples go through `line`. Those that then lie beyond `largest` are codes for "no reading". */
  constructor(
    private readonly line: Line = { gain: 1, offset: 0 },
    private readonly largest = Infinity,
  ) {}

  /** `shift` is added to the times, which then count from the start of the trace. */
  add(times: ArrayLike<number>, values: Float64Array, shift = 0): void {
    const gain = Math.abs(this.line.gain)
    const finite = values.filter(Number.isFinite)
    if (finite.length > 0 && this.decimalPlace > 0)
      this.decimalPlace = Math.min(this.decimalPlace, gain * decimalStep(finite))
    for (let at = 0; at < values.length; at++) {
      const value = valueOn(this.line, values[at])
      const index = Math.floor((times[at] + shift) * BINS_PER_SECOND + 1e-6)
      if (!(Math.abs(value) < this.largest && index >= 0)) continue
      const change = Math.abs(value - this.last)
      const turns = Number((value - this.last) * (this.last - this.beforeLast) < 0)
      if (change > 0) {
        this.smallestChange = Math.min(this.smallestChange, change)
        this.reversals = value === this.beforeLast ? this.reversals + 1 : 0
        if (this.reversals > 1) this.flicker = Math.min(this.flicker, change)
        this.beforeLast = this.last
      }
      this.last = value
      const bin = (this.bins[index] ??= { count: 0, mean: value, squares: 0, min: value, max: value, turns: 0 })
      bin.turns += turns
      const distance = value - bin.mean
      bin.mean += distance / ++bin.count
      bin.squares += distance * (value - bin.mean)
      bin.min = Math.min(bin.min, value)
      bin.max = Math.max(bin.max, value)
    }
  }
}

/** A trace as it stands now, with what can be said of all of it. */
export class Signal {
  /** The bins that hold samples. */
  readonly filled: number[] = []
  /** Bins from one reading to the next. */
  readonly period: number
  /** The standard deviation of a bin's mean. */
  readonly jitter: number
  readonly resolution: number
  readonly smallestChange: number
  readonly flickers: boolean
  readonly min: number = Infinity
  readonly max: number = -Infinity
  private readonly bins: Trace['bins']

  /**
   * The smallest change may be all that the signal did. It is taken for the step of the readings if it is their last
   * decimal place, is `fine` or less, or is a few times that and flickers.
   * Values that are `exact` have neither noise nor a step.
   */
  constructor({ bins, decimalPlace, smallestChange, flicker }: Trace, fine = 0, exact = false) {
    this.bins = bins
    this.smallestChange = smallestChange
    for (let at = 0; at < bins.length; at++) {
      const bin = bins[at]
      if (!bin) continue
      this.filled.push(at)
      this.min = Math.min(this.min, bin.mean)
      this.max = Math.max(this.max, bin.mean)
    }
    const gaps = this.spread(1).map((at) => this.filled[at] - this.filled[at - 1])
    this.period = median(gaps) || 1
    const place = Number.isFinite(decimalPlace) ? decimalPlace : 0
    this.flickers = flicker <= Math.min(1.01 * smallestChange, FLICKER_IN_FINE * fine)
    const isStep = this.flickers || smallestChange <= Math.max(fine, 1.01 * place)
    this.resolution = exact ? 0 : isStep ? smallestChange : Math.min(place, fine || place)
    this.jitter = exact ? 0 : Math.min(noiseBehind(this.bends((bin) => this.at(bin))), this.noiseAtMost())
  }

  /** How far the means of bins may lie apart by noise and rounding alone. */
  get slack(): number {
    return Math.max(1.01 * this.resolution, 5 * this.jitter)
  }

  /** NaN where there is no sample. */
  at(bin: number): number {
    return this.bins[bin]?.mean ?? NaN
  }

  /** As `at`, from a neighbour if the signal is slow. */
  near(bin: number): number {
    for (let reach = 0; reach <= this.period; reach++) {
      const found = this.bins[bin - reach] ?? this.bins[bin + reach]
      if (found) return found.mean
    }
    return NaN
  }

  /** Second differences of `valueAt`, over readings a second apart: a table may repeat a slow gauge's value. */
  bends(valueAt: (bin: number) => number): number[] {
    return this.changes(valueAt)
      .map(([first, second]) => second - first)
      .filter(Number.isFinite)
  }

  /** Over bins [from, to]. Null with fewer than three that hold samples, or with a gap. */
  level(from: number, to: number): Level | null {
    const longestGap = Math.max(3, 1.75 * this.period)
    let [count, samples, first, last, centre, mean] = [0, 0, from, from, 0, 0]
    let [spread, product, squares, min, max] = [0, 0, 0, Infinity, -Infinity]
    for (let at = from; at <= to; at++) {
      if (at - last > longestGap) return null
      const bin = this.bins[at]
      if (!bin) continue
      if (count++ === 0) first = at
      last = at
      const distance = at - centre
      centre += distance / count
      mean += (bin.mean - mean) / count
      spread += distance * (at - centre)
      product += distance * (bin.mean - mean)
      samples += bin.count
      min = Math.min(min, bin.min)
      max = Math.max(max, bin.max)
    }
    if (count < 3) return null
    const slope = product / spread
    let [lowest, highest, before, crossings, turns] = [Infinity, -Infinity, 0, 0, 0]
    for (let at = first; at <= last; at++) {
      const bin = this.bins[at]
      if (!bin) continue
      const rest = bin.mean - mean - slope * (at - centre)
      squares += bin.squares + bin.count * rest * rest
      crossings += Number(rest * before < 0)
      before = rest
      turns += bin.turns
      lowest = Math.min(lowest, rest)
      highest = Math.max(highest, rest)
    }
    const noise = min === max ? 0 : Math.sqrt(squares / (samples - 2))
    return { mean, centre, slope, length: last - first, wander: highest - lowest, crossings, turns, noise, min, max }
  }

  /** Pairs of changes, one after the other. */
  private changes(valueAt: (bin: number) => number): [number, number][] {
    const stride = Math.ceil(BINS_PER_SECOND / this.period)
    const change = (at: number): number => valueAt(this.filled[at]) - valueAt(this.filled[at - stride])
    return this.spread(2 * stride).map((at) => [change(at - stride), change(at)])
  }

  /** Noise goes back and forth. Pumping and settling do not, and they bend most of a run with short holds. */
  private noiseAtMost(): number {
    const swings = this.changes((bin) => this.at(bin))
      .filter(([first, second]) => first * second < 0)
      .map((pair) => Math.min(...pair.map(Math.abs)))
    return swings.length > 0 ? NOISE_PER_SWING * Math.max(0, median(swings) - this.resolution / 2) : 0
  }

  /** Positions in `filled` from `first` on, few enough to judge a signal of any length quickly. */
  private spread(first: number): number[] {
    const count = Math.max(0, this.filled.length - first)
    const taken = Math.min(count, MOST_JUDGED)
    return Array.from({ length: taken }, (_, at) => first + Math.floor((at * count) / taken))
  }
}

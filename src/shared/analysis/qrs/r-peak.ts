import { type Decimator, peakOffset } from '../decimator'
import { History } from '../history'

const HISTORY_SECONDS = 3
const REACH_SECONDS = 0.08
// R comes before S, so the earlier of two opposite waves is taken unless it is this much the smaller.
const EARLIER_WAVE_BIAS = 1.6
// The side that the last beats were marked on is kept within this ratio, so that intervals do not jitter.
const HABIT_BIAS = 1.4
const HABIT_RATE = 0.2

/** Places a mark on the main wave of a complex, in the signal as it came. */
export class RPeakFinder {
  private readonly input: History
  private readonly coarse: History
  private readonly reach: number
  /** From -1, all recent marks on troughs, to 1, all on crests. */
  private habit = 0

  constructor(private readonly decimator: Decimator) {
    this.input = new History(HISTORY_SECONDS * decimator.rate * decimator.factor)
    this.coarse = new History(HISTORY_SECONDS * decimator.rate)
    this.reach = Math.round(REACH_SECONDS * decimator.rate)
  }

  push(input: Float64Array, coarse: Float64Array): void {
    this.input.append(input)
    this.coarse.append(coarse)
  }

  /** From a decimated index near the complex's middle to an index of the input. */
  locate(centre: number): number {
    const { coarse, reach } = this
    const before = this.baseline(centre - reach)
    const drift = (this.baseline(centre + reach) - before) / (2 * reach)
    let crest = 0
let trough = 0
let crestAt = centre
let troughAt = centre
    for (let at = centre - reach; at <= centre + reach; at++) {
      const value = coarse.at(at) - before - drift * (at - centre + reach)
      if (value > crest) {
        crest = value
        crestAt = at
      } else if (value < trough) {
        trough = value
        troughAt = at
      }
    }
    const bias = (crestAt < troughAt ? EARLIER_WAVE_BIAS : 1 / EARLIER_WAVE_BIAS) * HABIT_BIAS ** this.habit
    const side = crest * bias > -trough ? 1 : -1
    this.habit += HABIT_RATE * (side - this.habit)
    return this.refine(side > 0 ? crestAt : troughAt, side)
  }

  private baseline(index: number): number {
    return (this.coarse.at(index - 1) + this.coarse.at(index) + this.coarse.at(index + 1)) / 3
  }

  /** The top of a moving mean as wide as a decimated sample, which noise at a high rate cannot move. */
  private refine(coarseIndex: number, side: number): number {
    const { input } = this
    const { factor } = this.decimator
    const first = (coarseIndex - 1) * factor
    let sum = 0
let best = -Infinity
let bestAt = first
    for (let at = first; at <= first + 2 * factor; at++) {
      if (sum > best) {
        best = sum
        bestAt = at
      }
      sum += side * (input.at(at + factor) - input.at(at))
    }
    const before = input.at(bestAt - 1) - input.at(bestAt - 1 + factor)
    const after = input.at(bestAt + factor) - input.at(bestAt)
    return Math.min(input.length - 1, bestAt + (factor - 1) / 2 + peakOffset(before, 0, after))
  }
}

import { type Decimator, peakOffset } from '../decimator'
import { History } from '../history'
import { mainsZeros } from './mains'

const HISTORY_SECONDS = 3
const REACH_SECONDS = 0.08
// R comes before S, so the earlier of two opposite waves is taken unless it is this much the smaller.
const EARLIER_WAVE_BIAS = 1.6
// The side that the last beats were marked on is kept within this ratio, so that intervals do not jitter.
const USUAL_SIDE_BIAS = 1.4
const USUAL_SIDE_RATE = 0.2
// The signal is rough if smoothing moves the samples before a complex by this share of its height.
const ROUGH_SHARE = 0.015
const QUIET_SAMPLES = 6

/** Places a mark on the main wave of a complex, in the signal as it came. */
export class RPeakFinder {
  private readonly input: History
  private readonly coarse: History
  private readonly piece: Float64Array
  /** Of a smoothing that blocks the mains, from the middle tap outwards. */
  private readonly taps: number[]
  /** From -1, all recent marks on troughs, to 1, all on crests. */
  private usualSide = 0

  constructor(private readonly decimator: Decimator) {
    this.input = new History(HISTORY_SECONDS * decimator.rate * decimator.factor)
    this.coarse = new History(HISTORY_SECONDS * decimator.rate)
    this.piece = new Float64Array(2 * Math.round(REACH_SECONDS * decimator.rate) + 3)
    const [one = 2, other = 2] = mainsZeros(decimator.rate)
    this.taps = [2 + one * other, one + other, 1].map((tap) => tap / ((2 + one) * (2 + other)))
  }

  push(input: Float64Array, coarse: Float64Array): void {
    this.input.append(input)
    this.coarse.append(coarse)
  }

  /** From a decimated index near the complex's middle to an index of the input. */
  locate(centre: number): number {
    const { piece } = this
    const first = centre - (piece.length >> 1)
    const last = piece.length - 1
    const noisy = this.readPiece(first)
    const before = (piece[0] + piece[1]) / 2
    const drift = ((piece[last - 1] + piece[last]) / 2 - before) / last
    let crest = 1
    let trough = 1
    for (let at = 0; at <= last; at++) piece[at] -= before + drift * at
    for (let at = 2; at < last; at++) {
      if (piece[at] > piece[crest]) crest = at
      if (piece[at] < piece[trough]) trough = at
    }
    const bias = (crest < trough ? EARLIER_WAVE_BIAS : 1 / EARLIER_WAVE_BIAS) * USUAL_SIDE_BIAS ** this.usualSide
    const side = piece[crest] * bias > -piece[trough] ? 1 : -1
    this.usualSide += USUAL_SIDE_RATE * (side - this.usualSide)
    const top = side > 0 ? crest : trough
    const index = noisy
      ? this.decimator.inputIndex(first + top + peakOffset(piece[top - 1], piece[top], piece[top + 1]))
      : this.refine(first + top, side)
    return Math.min(this.input.length - 1, index)
  }

  /** Takes the complex as it is or, where hum or noise would move its top, smoothed. Gives whether it smoothed. */
  private readPiece(first: number): boolean {
    const { piece, coarse } = this
    let low = Infinity
    let high = -Infinity
    for (let at = 0; at < piece.length; at++) {
      piece[at] = coarse.at(first + at)
      if (piece[at] < low) low = piece[at]
      if (piece[at] > high) high = piece[at]
    }
    let roughness = 0
    for (let at = first - QUIET_SAMPLES; at < first; at++) roughness += Math.abs(coarse.at(at) - this.smoothAt(at))
    if (roughness / QUIET_SAMPLES <= ROUGH_SHARE * (high - low)) return false
    for (let at = 0; at < piece.length; at++) piece[at] = this.smoothAt(first + at)
    return true
  }

  private smoothAt(index: number): number {
    const { coarse, taps } = this
    return (
      taps[0] * coarse.at(index) +
      taps[1] * (coarse.at(index - 1) + coarse.at(index + 1)) +
      taps[2] * (coarse.at(index - 2) + coarse.at(index + 2))
    )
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
    return bestAt + (factor - 1) / 2 + peakOffset(before, 0, after)
  }
}

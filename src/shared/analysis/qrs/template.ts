import type { History } from '../history'

const HALF_WIDTH_SECONDS = 0.11
const SLACK_SECONDS = 0.03
const LEARNING_RATE = 0.15
// The likeness of a noise peak. It is also the value before the first beat.
const UNKNOWN = 0.7

/** The running mean shape of the beats. */
export class Template {
  private readonly shape: Float64Array
  private readonly piece: Float64Array
  private readonly slack: number
  private bestShift = 0
  private empty = true

  constructor(
    private readonly signal: History,
    rate: number,
  ) {
    this.slack = Math.round(SLACK_SECONDS * rate)
    this.shape = new Float64Array(2 * Math.round(HALF_WIDTH_SECONDS * rate) + 1)
    this.piece = new Float64Array(this.shape.length + 2 * this.slack)
  }

  /** The correlation of the signal around `centre` with the shape. */
  likeness(centre: number): number {
    const { shape, piece } = this
    const first = centre - (piece.length >> 1)
    let power = 0
    for (let at = 0; at < piece.length; at++) {
      const value = (piece[at] = this.signal.at(first + at))
      power += value * value
    }
    this.bestShift = this.slack
    if (this.empty || power === 0) return UNKNOWN
    let best = 0
    for (let shift = 0; shift <= 2 * this.slack; shift++) {
      let product = 0
      for (let at = 0; at < shape.length; at++) product += shape[at] * piece[at + shift]
      if (product <= best) continue
      best = product
      this.bestShift = shift
    }
    return best / Math.sqrt(power)
  }

  /** Adds a beat, and gives its likeness to the previous shape. */
  learn(centre: number): number {
    const likeness = this.likeness(centre)
    const { shape, piece, bestShift } = this
    let power = 0
    for (let at = 0; at < shape.length; at++) power += piece[at + bestShift] * piece[at + bestShift]
    if (power === 0) return likeness
    const weight = LEARNING_RATE / Math.sqrt(power)
    power = 0
    for (let at = 0; at < shape.length; at++) {
      shape[at] += weight * piece[at + bestShift]
      power += shape[at] * shape[at]
    }
    const scale = 1 / Math.sqrt(power)
    for (let at = 0; at < shape.length; at++) shape[at] *= scale
    this.empty = false
    return likeness
  }
}

/** Brings a signal down to about a working rate, by the mean of each few samples. */
export class Decimator {
  readonly factor: number
  /** The rate of what comes out. */
  readonly rate: number
  /** Equal inputs give outputs of two lengths, one even and one odd. */
  private readonly outputs = [new Float64Array(0), new Float64Array(0)]
  private sum = 0
  private count = 0

  constructor(sampleRate: number, workingRate: number) {
    this.factor = Math.max(1, Math.round(sampleRate / workingRate))
    this.rate = sampleRate / this.factor
  }

  /** The caller may change the result, which is valid until the next call. */
  push(values: Float64Array): Float64Array {
    const { factor } = this
    let { sum, count } = this
    const length = Math.floor((count + values.length) / factor)
    if (this.outputs[length & 1].length !== length) this.outputs[length & 1] = new Float64Array(length)
    const output = this.outputs[length & 1]
    for (let at = 0, done = 0; at < values.length; at++) {
      sum += values[at]
      if (++count < factor) continue
      output[done++] = sum / factor
      sum = count = 0
    }
    this.sum = sum
    this.count = count
    return output
  }

  /** Where an output sample lies among the input samples. */
  inputIndex(index: number): number {
    return (index + 0.5) * this.factor - 0.5
  }
}

/** How far the top of a parabola through three samples lies from the middle one. */
export function peakOffset(before: number, peak: number, after: number): number {
  const offset = (before - after) / (2 * (before - 2 * peak + after))
  return Math.abs(offset) <= 1 ? offset : 0
}

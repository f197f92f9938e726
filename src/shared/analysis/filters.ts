/** A second-order section, with a0 = 1. */
export type Biquad = readonly [b0: number, b1: number, b2: number, a1: number, a2: number]

function butterworth(high: boolean, cornerHz: number, sampleRate: number, order: number): Biquad[] {
  if (!(cornerHz > 0 && cornerHz < sampleRate / 2)) {
    throw new RangeError(`A corner at ${cornerHz} Hz needs more than ${sampleRate} samples/s.`)
  }
  const warped = Math.tan((Math.PI * cornerHz) / sampleRate)
  const squared = warped * warped
  const sign = high ? -1 : 1
  const sections: Biquad[] = []
  for (let pair = 0; pair < order >> 1; pair++) {
    const damping = 2 * warped * Math.sin((Math.PI * (2 * pair + 1)) / (2 * order))
    const a0 = 1 + damping + squared
    const b0 = (high ? 1 : squared) / a0
    sections.push([b0, 2 * sign * b0, b0, (2 * (squared - 1)) / a0, (1 - damping + squared) / a0])
  }
  if (order % 2 === 1) {
    const b0 = (high ? 1 : warped) / (1 + warped)
    sections.push([b0, sign * b0, 0, (warped - 1) / (1 + warped), 0])
  }
  return sections
}

/** Butterworth, 3 dB down at the corner, which must lie below half the rate. */
export const lowPass = (cornerHz: number, sampleRate: number, order = 2): Biquad[] =>
  butterworth(false, cornerHz, sampleRate, order)

export const highPass = (cornerHz: number, sampleRate: number, order = 2): Biquad[] =>
  butterworth(true, cornerHz, sampleRate, order)

/** The stop band is `centreHz / quality` wide at 3 dB. */
export function notch(centreHz: number, sampleRate: number, quality = 30): Biquad[] {
  const angle = (2 * Math.PI * centreHz) / sampleRate
  const gain = 1 / (1 + Math.tan(angle / quality / 2))
  const middle = -2 * gain * Math.cos(angle)
  return [[gain, middle, gain, middle, 2 * gain - 1]]
}

/** Runs sections in series. It starts as if the first sample had always been there, so an offset causes no swing. */
export class Filter {
  private readonly coefficients: Float64Array
  private readonly state: Float64Array
  private readonly single = new Float64Array(1)
  private readonly directGain: number
  /** The first sample. It is taken off the input, so that a large offset costs no precision. */
  private pivot = NaN

  constructor(sections: readonly Biquad[]) {
    this.coefficients = new Float64Array(sections.flat())
    this.state = new Float64Array(2 * sections.length)
    this.directGain = sections.reduce((gain, [b0, b1, b2, a1, a2]) => (gain * (b0 + b1 + b2)) / (1 + a1 + a2), 1)
  }

  reset(): void {
    this.state.fill(0)
    this.pivot = NaN
  }

  /** Filters one finite sample. */
  next(sample: number): number {
    this.single[0] = sample
    return this.apply(this.single)[0]
  }

  /** Filters finite samples in place. */
  apply(values: Float64Array): Float64Array {
    const { coefficients, state } = this
    if (Number.isNaN(this.pivot) && values.length > 0) this.pivot = values[0]
    for (let section = 0, held = 0; held < state.length; section += 5, held += 2) {
      const b0 = coefficients[section]
      const b1 = coefficients[section + 1]
      const b2 = coefficients[section + 2]
      const a1 = coefficients[section + 3]
      const a2 = coefficients[section + 4]
      const taken = held === 0 ? this.pivot : 0
      const restored = held === state.length - 2 ? this.pivot * this.directGain : 0
      let near = state[held]
      let far = state[held + 1]
      for (let at = 0; at < values.length; at++) {
        const input = values[at] - taken
        const output = b0 * input + near
        near = b1 * input + far - a1 * output
        far = b2 * input - a2 * output
        values[at] = output + restored
      }
      state[held] = near
      state[held + 1] = far
    }
    return values
  }
}

/** A filtered copy with no delay: forwards, then backwards. */
export function filterBothWays(sections: readonly Biquad[], values: Float64Array): Float64Array {
  const forwards = new Filter(sections).apply(values.slice())
  return new Filter(sections).apply(forwards.reverse()).reverse()
}

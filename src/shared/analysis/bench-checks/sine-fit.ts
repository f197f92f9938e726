import { meanOf } from '../../util/averages'
import { strongestTone, Welch } from '../spectrum'
import { presentIn } from './result'

export type Sine = {
  readonly frequency: number
  /** Peak, in the samples' unit. */
  readonly amplitude: number
  /** The share of the signal's variance that the sine explains. */
  readonly purity: number
}

const SEARCH_STEPS = 16
const GOLDEN = (Math.sqrt(5) - 1) / 2

/** Least squares for a sine of this frequency on an offset. Lost samples are left out. */
function fitAt(values: Float64Array, frequency: number, rate: number): Sine {
  let [count, s, c, y, ss, cc, sc, sy, cy, yy] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
  const step = (2 * Math.PI * frequency) / rate
  for (let at = 0; at < values.length; at++) {
    const value = values[at]
    if (Number.isNaN(value)) continue
    const sine = Math.sin(step * at)
    const cosine = Math.cos(step * at)
    count++
    s += sine
    c += cosine
    y += value
    ss += sine * sine
    cc += cosine * cosine
    sc += sine * cosine
    sy += sine * value
    cy += cosine * value
    yy += value * value
  }
  // Taking the means out of every sum takes care of the offset.
  ss -= (s * s) / count
  cc -= (c * c) / count
  sc -= (s * c) / count
  sy -= (s * y) / count
  cy -= (c * y) / count
  const determinant = ss * cc - sc * sc
  const [a, b] = [(sy * cc - cy * sc) / determinant, (cy * ss - sy * sc) / determinant]
  return { frequency, amplitude: Math.hypot(a, b), purity: (a * sy + b * cy) / (yy - (y * y) / count) || 0 }
}

/** The strongest sine in a power of two of samples: found in the spectrum, then placed by golden-section search. */
export function fitSine(values: Float64Array, rate: number): Sine | null {
  const mean = meanOf(presentIn(values))
  const centred = values.map((value) => value - mean)
  const welch = new Welch(rate, values.length)
  welch.push(centred.map((value) => value || 0))
  const spectrum = welch.result()
  const tone = spectrum && strongestTone(spectrum, spectrum.binHz)
  if (!spectrum || !tone) return null
  let [low, high] = [tone.frequency - spectrum.binHz / 2, Math.min(rate / 2, tone.frequency + spectrum.binHz / 2)]
  const probe = (share: number): Sine => fitAt(centred, low + share * (high - low), rate)
  let [left, right] = [probe(1 - GOLDEN), probe(GOLDEN)]
  for (let step = 0; step < SEARCH_STEPS; step++) {
    if (left.purity > right.purity) {
      high = right.frequency
      ;[left, right] = [probe(1 - GOLDEN), left]
    } else {
      low = left.frequency
      ;[left, right] = [right, probe(GOLDEN)]
    }
  }
  return left.purity > right.purity ? left : right
}

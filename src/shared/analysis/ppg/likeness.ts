import { median } from '../../util/averages'
import type { PulseWave } from './pulse-wave'
import type { Rhythm } from './upstrokes'

// Any two upstrokes look alike, so enough must be compared on each side of them.
const LEAST_SECONDS_BEFORE = 0.2
const LEAST_SECONDS_AFTER = 0.3

function correlation(values: Float64Array, one: number, other: number, from: number, to: number): number {
  let [products, ones, others] = [0, 0, 0]
  const end = Math.min(to, values.length - Math.max(one, other))
  for (let step = Math.max(from, -Math.min(one, other)); step < end; step++) {
    products += values[one + step] * values[other + step]
    ones += values[one + step] ** 2
    others += values[other + step] ** 2
  }
  return products / Math.sqrt(ones * others) || 0
}

/** Pulses repeat their shape and noise does not. This gives the correlation of each pulse's slope with the next one's. */
export function likenesses(wave: PulseWave, { pulses, period }: Rhythm): number[] {
  const gapAfter = (number: number): number => pulses[number + 1]?.index - pulses[number]?.index || period
  // A slow upstroke has no sharp place, and a flat top has none either: one of the two lines the pulses up.
  const crests = pulses.map(({ index }) => Math.round(wave.crestAfter(index) ?? index))
  return pulses.slice(1).map(({ index }, at) => {
    // In an irregular rhythm, the neighbouring pulses must stay out of the comparison.
    const [lead, tail] = [
      Math.min(period, gapAfter(at - 1), gapAfter(at)),
      Math.min(period, gapAfter(at), gapAfter(at + 1)),
    ]
    const before = wave.samples(Math.max(LEAST_SECONDS_BEFORE, (0.3 * lead) / wave.rate))
    const after = wave.samples(Math.max(LEAST_SECONDS_AFTER, (0.6 * tail) / wave.rate))
    const shifts = new Set([index - pulses[at].index, crests[at + 1] - crests[at]])
    return Math.max(...[...shifts].map((shift) => correlation(wave.slope, index - shift, index, -before, after)))
  })
}

const PAIRS_BEFORE = 6
const PAIRS_AFTER = 3

/** How alike the pulses around pulse `number` are. */
export const likenessAround = (pairs: readonly number[], number: number): number =>
  median(pairs.slice(Math.max(0, number - PAIRS_BEFORE), Math.max(number + PAIRS_AFTER, PAIRS_BEFORE + PAIRS_AFTER)))

/** Similar recent pulses admit one odd pulse, but not continued noise: one of the nearest pairs must be alike. */
export const bestLikenessNear = (pairs: readonly number[], number: number): number =>
  Math.max(...pairs.slice(Math.max(0, number - 2), number + 2))

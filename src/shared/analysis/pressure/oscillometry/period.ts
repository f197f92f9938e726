import { median } from '../../../util/averages'
import { clamp } from '../../../util/clamp'
import { CURVE_RATE } from './cuff-curve'

export const SHORTEST_PERIOD = Math.round((60 / 230) * CURVE_RATE)
const LONGEST_PERIOD = Math.round((60 / 30) * CURVE_RATE)

/**
 * The lag at which the slopes repeat, in samples. They are limited first, so that one jolt cannot outweigh many beats.
 * NaN stands for a slope that the valve hides.
 */
export function periodOf(slopes: Float64Array): number {
  const known = slopes.filter((slope) => !Number.isNaN(slope))
  const limit = 4 * median(known.map(Math.abs))
  const limited = slopes.map((slope) => clamp(slope, -limit, limit))
  const likeness = new Float64Array(LONGEST_PERIOD + 2)
  for (let lag = SHORTEST_PERIOD - 1; lag < likeness.length; lag++) {
    let [both, ones, others] = [0, 0, 0]
    for (let at = lag; at < limited.length; at++) {
      const product = limited[at] * limited[at - lag]
      if (Number.isNaN(product)) continue
      both += product
      ones += limited[at] ** 2
      others += limited[at - lag] ** 2
    }
    likeness[lag] = both / Math.sqrt(ones * others) || 0
  }
  const peaks: number[] = []
  for (let lag = SHORTEST_PERIOD; lag <= LONGEST_PERIOD; lag++)
    if (likeness[lag] > Math.max(0, likeness[lag - 1]) && likeness[lag] >= likeness[lag + 1]) peaks.push(lag)
  // The correlation at two beats is as high as at one, so the first good peak is taken.
  const best = Math.max(...peaks.map((lag) => likeness[lag]))
  return peaks.find((lag) => likeness[lag] >= 0.75 * best) ?? CURVE_RATE
}

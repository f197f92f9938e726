import { BANDWIDTH_SHARE } from '../../protocols/ads1292r/registers/meaning'
import { withUnit } from '../../util/format'
import { type Finding, judged, type Outcome, within } from './result'
import type { Sine } from './sine-fit'

/** The window of a fit. At each of the chip's rates it is a power of two of samples. */
export const WINDOW_SECONDS = 2.048
const MAX_POINTS = 200
const MIN_PURITY = 0.9
const MIN_HZ = 0.75
// Below this a tone is more likely hum than a generator.
const MIN_MILLIVOLTS = 0.02
const SAME_FREQUENCY = 0.005
const SAME_AMPLITUDE = 0.01
const CORNER_TOLERANCE = 0.1
const HALF_POWER_DB = 10 * Math.log10(0.5)
// Up to this share of the rate, the chip's filter takes less than 0.11 dB.
const FLAT_SHARE = 0.05
// Points further apart than this ratio say too little about the curve between them.
const MAX_STEP = 2.5

const isNear = (one: number, other: number, share: number): boolean =>
  Math.abs(one - other) <= share * Math.max(one, other)
const isSameFrequency = (one: Sine, other: Sine): boolean =>
  isNear(one.frequency + 4, other.frequency + 4, SAME_FREQUENCY)

export const isCleanTone = (sine: Sine | null): sine is Sine =>
  sine !== null && sine.purity >= MIN_PURITY && sine.amplitude >= MIN_MILLIVOLTS && sine.frequency >= MIN_HZ

/** The generator's setting did not change between two fits. */
export const isSteady = (earlier: Sine | null, later: Sine): boolean =>
  isCleanTone(earlier) && isSameFrequency(earlier, later) && isNear(earlier.amplitude, later.amplitude, SAME_AMPLITUDE)

/** By frequency. A point is measured again only by a cleaner fit or another amplitude. */
export function withPoint(points: readonly Sine[], sine: Sine): readonly Sine[] {
  const known = points.find((point) => isSameFrequency(point, sine))
  const stands = known
    ? known.purity >= sine.purity && isNear(known.amplitude, sine.amplitude, 3 * SAME_AMPLITUDE)
    : points.length >= MAX_POINTS
  return stands
    ? points
    : [...points.filter((point) => point !== known), sine].sort((one, other) => one.frequency - other.frequency)
}

/** The strongest point in the flat band, which is 0 dB; failing that, the first. */
export function referencePoint(points: readonly Sine[], rate: number): Sine | undefined {
  return (
    points
      .filter(({ frequency }) => frequency <= FLAT_SHARE * rate)
      .sort((one, other) => other.amplitude - one.amplitude)[0] ?? points[0]
  )
}

export const decibels = (point: Sine, reference: Sine): number => 20 * Math.log10(point.amplitude / reference.amplitude)

export function judgeResponse(points: readonly Sine[], rate: number): Outcome {
  const expected = BANDWIDTH_SHARE * rate
  const finding = (measured: number | null): Finding[] => [
    { label: '−3 dB point', unit: 'Hz', measured, ...within(expected, CORNER_TOLERANCE) },
  ]
  const open = (summary: string): Outcome => ({ verdict: 'open', summary, findings: finding(null) })
  const hertz = (frequency: number): string => withUnit(frequency, 'Hz', 3)
  const reference = referencePoint(points, rate)
  if (!reference || reference.frequency > FLAT_SHARE * rate)
    return open(`Set the generator to between 1 and ${hertz(FLAT_SHARE * rate)}, for the 0 dB level.`)
  const beyond = points.findIndex(
    (point) => point.frequency > reference.frequency && decibels(point, reference) <= HALF_POWER_DB,
  )
  const top = points[points.length - 1]
  if (beyond < 0) {
    if (top.frequency <= expected * (1 + CORNER_TOLERANCE))
      return open(`Step the frequency up past ${hertz(expected)}, and stay below ${hertz(rate / 2)}.`)
    return {
      ...open(`The level is still above −3 dB at ${hertz(top.frequency)}. Was the generator's amplitude changed?`),
      verdict: 'fail',
    }
  }
  const [before, after] = [points[beyond - 1], points[beyond]]
  if (after.frequency > MAX_STEP * before.frequency)
    return open(`Add a point between ${hertz(before.frequency)} and ${hertz(after.frequency)}.`)
  // Near its corner, a low-pass filter's loss in dB grows with the square of the frequency.
  const share = (HALF_POWER_DB - decibels(before, reference)) / decibels(after, before)
  const corner = Math.sqrt(before.frequency ** 2 + share * (after.frequency ** 2 - before.frequency ** 2))
  return judged(
    finding(corner),
    `The −3 dB point is at ${hertz(corner)}, where the chip's filter puts it.`,
    'Check the input filter, and that the generator held its amplitude.',
  )
}

import { Recent } from '../recent'
import { type BandPowers, totalOf } from './equaliser'
import type { Peak } from './rhythm'

export interface ShapedPeak extends Peak {
  readonly powers: BandPowers
  /** Its amplitude above the slow band over that within it. Few complexes have under 0.3; a T wave has about 0.2. */
  readonly sharpness: number
}

// Each rule holds in full up to its first value, and not at all from its second.
// Seconds between the peaks. Beyond these, a blunt peak is more likely a ventricular beat.
const T_DELAY = [0.38, 0.46] as const
const P_LEAD = [0.24, 0.3] as const
const T_SHARPNESS = [0.24, 0.36] as const
const P_SHARPNESS = [0.25, 0.4] as const
const SHARE_OF_SHARPNESS = [0.6, 0.8] as const
// Beats follow each other this closely only in a tachycardia, where they are of one size.
const CROWDED = [0.28, 0.34] as const
const SHARE_OF_POWER = [0.5, 0.7] as const
// A lone P wave has no more power than the others, which stand well out from the background.
const TIMES_P_WAVE = [1.5, 3] as const
const BACKGROUND_SHARE = [0.05, 0.1] as const
// A complex has at least this share of its waves' height in the detector's band.
const LEAST_COMPLEX = 0.3
const LEARNT_BEATS = 9

function holds(value: number, rule: readonly [full: number, none: number]): number {
  return value <= rule[0] ? 1 : value < rule[1] ? (rule[1] - value) / (rule[1] - rule[0]) : 0
}

const isBlunter = (peak: ShapedPeak, sharpness: number): number => holds(peak.sharpness / sharpness, SHARE_OF_SHARPNESS)

/** From 0 to 1: how much a peak looks like the P or T wave of `complex`, by its place and by being blunt. */
export function likenessToWave(peak: ShapedPeak, complex: ShapedPeak): number {
  if (!(peak.sharpness < P_SHARPNESS[1]) || complex.height < LEAST_COMPLEX * peak.height) return 0
  const delay = peak.time - complex.time
  if (Math.abs(delay) >= T_DELAY[1]) return 0
  if (delay < 0) return holds(-delay, P_LEAD) * holds(peak.sharpness, P_SHARPNESS) * isBlunter(peak, complex.sharpness)
  const outgrows = holds(delay, CROWDED) * holds(complex.powers[0] / peak.powers[0], SHARE_OF_POWER)
  const follows = holds(delay, T_DELAY) * isBlunter(peak, complex.sharpness)
  return holds(peak.sharpness, T_SHARPNESS) * Math.max(outgrows, follows)
}

/** From 0 to 1: how much two peaks look like a complex and its wave, rather than two beats. */
export function likenessToOneBeat(first: ShapedPeak, second: ShapedPeak): number {
  const delay = second.time - first.time
  if (delay >= T_DELAY[1]) return 0
  return Math.max(likenessToWave(second, first), holds(delay, P_LEAD) * isBlunter(first, second.sharpness))
}

/** Recognises a P wave that no complex follows, as in a heart block, by comparing it with the waves before the beats. */
export class LonePWaves {
  private readonly powers = new Recent(LEARNT_BEATS)
  private readonly sharpnesses = new Recent(LEARNT_BEATS)
  private power = NaN
  private sharpness = NaN

  /** `before` are the powers at the places where the beat's P wave may lie. */
  addBeat(beat: ShapedPeak, before: readonly BandPowers[]): void {
    this.powers.add(before.reduce((most, powers) => Math.max(most, totalOf(powers)), 0))
    this.sharpnesses.add(beat.sharpness)
    // The upper ranks, since lone P waves may have passed for beats so far.
    this.power = this.powers.quantile(0.7)
    this.sharpness = this.sharpnesses.quantile(0.7)
  }

  /** From 0 to 1. What comes before the beats is a P wave only if it stands out from the `background` power. */
  likeness(peak: ShapedPeak, background: number): number {
    const alike = holds(totalOf(peak.powers) / this.power, TIMES_P_WAVE) * isBlunter(peak, this.sharpness)
    return alike * holds(background / this.power, BACKGROUND_SHARE)
  }
}

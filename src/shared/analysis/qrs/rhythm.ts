import { clamp } from '../../util/clamp'
import { Recent } from '../recent'

export interface Peak {
  readonly time: number
  readonly height: number
}

const REFRACTORY_SECONDS = 0.2
// Within this long of a taller peak, a peak may well be its T or P wave.
const WAVE_SECONDS = 0.33
const WAVE_PENALTY = 3
// As shares of the usual interval. The penalties are mild, since early beats and pauses are real.
const EARLY = 0.75
const EARLY_PENALTY = 4.5
const STEADY_EARLY_PENALTY = 6
const LATE = 1.25
const MISSED = 1.9
const MISSED_PENALTY = 1.5
// A rhythm whose middle half of intervals spreads this far is not steady at all.
const UNSTEADY_SPREAD = 0.3
const LONGEST_USUAL_SECONDS = 2.5
const INTERVALS = 15
const SETTLED_INTERVALS = 9

/** Scores intervals by the rhythm so far, in the units of a peak's evidence. */
export class Rhythm {
  private readonly intervals = new Recent(INTERVALS)
  /** NaN until there are a few intervals, which turns off what depends on it. */
  private usual = NaN
  private earlyPenalty = 0

  /** Once the rhythm is known, only intervals between `sure` beats change it, so that noise cannot. */
  add(seconds: number, sure: boolean): void {
    const { intervals } = this
    if (!sure && intervals.count >= SETTLED_INTERVALS) return
    intervals.add(Math.min(LONGEST_USUAL_SECONDS, seconds))
    if (intervals.count < 3) return
    this.usual = intervals.quantile(0.5)
    const spread = (intervals.quantile(0.75) - intervals.quantile(0.25)) / this.usual
    this.earlyPenalty = EARLY_PENALTY + STEADY_EARLY_PENALTY * clamp(1 - spread / UNSTEADY_SPREAD, 0, 1)
  }

  /** For no beat between `from` and `time`. */
  silence(from: Peak | null, time: number): number {
    const share = from ? (time - from.time) / this.usual : 0
    return share > LATE ? -MISSED_PENALTY * Math.min(1, (share - LATE) / (MISSED - LATE)) : 0
  }

  /** For `to` being the next beat after `from`. */
  step(from: Peak | null, to: Peak): number {
    if (!from) return 0
    const seconds = to.time - from.time
    if (seconds < REFRACTORY_SECONDS) return -Infinity
    const share = seconds / this.usual
    let score = share < EARLY ? -this.earlyPenalty * (EARLY - share) : this.silence(from, to.time)
    if (seconds < WAVE_SECONDS) {
      const unlike = 1 - Math.min(from.height, to.height) / Math.max(from.height, to.height)
      const nearness = to.height < from.height ? Math.min(1, (WAVE_SECONDS - seconds) / 0.1) : 1
      score -= WAVE_PENALTY * unlike * nearness
    }
    return score
  }
}

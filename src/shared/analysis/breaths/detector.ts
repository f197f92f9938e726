import { clamp } from '../../util/clamp'
import { meanOf } from '../../util/averages'
import { Decimator, peakOffset } from '../decimator'
import { Filter, filterBothWays, highPass, lowPass } from '../filters'
import { History } from '../history'
import type { Detector, MarkSink } from '../method'
import { Recent } from '../recent'
import { BreathSpectrum } from './breath-spectrum'
import { findCrests } from './crests'

const WORKING_RATE = 14
const DRIFT_HZ = 0.04
// The last WINDOW_SECONDS are looked at anew after each step, once there are FIRST_SECONDS.
const WINDOW_SECONDS = 40
const STEP_SECONDS = 2
const FIRST_SECONDS = 12
const SHORTEST_SECONDS = 5
// The smoothing of the newest samples is not final yet.
const SETTLING_SECONDS = 1.5
// The smoothing keeps this multiple of the breathing frequency, within these limits.
const HARMONICS = 2.2
const SMOOTHING_HZ = [0.6, 4] as const
const HIGHEST_WANDER_HZ = 0.07
// A breath swings by this share of the signal's recent range, and a smaller share of the usual breath.
const SHARE_OF_RANGE = 0.36
const SHARE_OF_USUAL = 0.2
const RANGE_SECONDS = 20
// A shallow breath counts where the rhythm lacks one: this share of the usual interval from both neighbours.
const SHALLOW_SHARE = 0.35
const SHALLOW_DISTANCE = 0.7
const PAUSE_INTERVALS = 4.5
// While no breath comes, the usual depth is halved this often: the gain may have been changed.
const FORGETTING_SECONDS = 40
const SHORTEST_SHARE_OF_PERIOD = 0.25
// The evidence that this is breathing and not noise: the logarithm of the contrast over NEUTRAL, summed by steps.
const NEUTRAL_CONTRAST = 13
const ENOUGH_TRUST = 1
const TRUST_LIMITS = [-2, 12] as const
// Breathing in is the shorter part of a cycle, so the signal is skewed towards it. Unless it clearly is, in is up.
const CLEAR_SKEW = 0.15
const SKEW_SECONDS = 120

/** Marks the end of each breath in, on a signal smoothed to suit its own rate. */
export class BreathDetector implements Detector {
  private readonly decimator: Decimator
  private readonly drift: Filter
  private readonly signal: History
  private readonly spectrum: BreathSpectrum
  private readonly depths = new Recent(15)
  private readonly intervals = new Recent(9)
  private nextStep: number
  private steps = 0
  private trust = 0
  private skew = 0
  private side = 1
  private lastMark = -Infinity

  constructor(
    sampleRate: number,
    private readonly sink: MarkSink,
  ) {
    this.decimator = new Decimator(sampleRate, WORKING_RATE)
    const { rate } = this.decimator
    this.drift = new Filter(highPass(DRIFT_HZ, rate, 1))
    this.signal = new History(WINDOW_SECONDS * rate)
    this.spectrum = new BreathSpectrum(rate)
    this.nextStep = FIRST_SECONDS * rate
  }

  push(values: Float64Array): void {
    const { rate } = this.decimator
    this.signal.append(this.drift.apply(this.decimator.push(values)))
    if (this.signal.length < this.nextStep) return
    this.nextStep += STEP_SECONDS * rate
    this.step(this.signal.length - SETTLING_SECONDS * rate)
  }

  finish(): void {
    if (this.signal.length >= SHORTEST_SECONDS * this.decimator.rate) this.step(Infinity)
  }

  private step(settled: number): void {
    const { signal } = this
    const { rate } = this.decimator
    const first = Math.max(0, signal.length - Math.floor(WINDOW_SECONDS * rate))
    const values = new Float64Array(signal.length - first).map((_, at) => signal.at(first + at))
    const breathing = this.spectrum.measure(values)
    this.trust = clamp(this.trust + Math.log((breathing?.contrast ?? 0) / NEUTRAL_CONTRAST), ...TRUST_LIMITS)
    if (!breathing || this.trust < ENOUGH_TRUST) return this.sink.reject()

    const cornerHz = Math.min(0.4 * rate, clamp(HARMONICS * breathing.frequency, ...SMOOTHING_HZ))
    const wanderHz = Math.min(HIGHEST_WANDER_HZ, breathing.frequency / 5)
    const smooth = filterBothWays([...highPass(wanderHz, rate, 1), ...lowPass(cornerHz, rate)], values)
    this.chooseSide(smooth, (breathing.frequency * signal.length) / rate)
    for (let at = 0; at < smooth.length; at++) smooth[at] *= this.side
    const spacing = SHORTEST_SHARE_OF_PERIOD * rate * Math.min(4, 1 / breathing.frequency)
    const least = this.leastSwing(smooth)
    // A crest found only much later, when the threshold has dropped, is the baseline settling in a pause.
    const oldest = signal.length - (FIRST_SECONDS + STEP_SECONDS / 2) * rate
    const shallow = findCrests(smooth, SHALLOW_SHARE * least)
    for (const { index, depth } of findCrests(smooth, least)) {
      const at = first + index
      if (at > settled || at < Math.max(oldest, this.lastMark + spacing)) continue
      // A broad top may move as more of the signal is seen. Without a real trough between, it is the same breath.
      const since = smooth.subarray(Math.max(0, Math.round(this.lastMark) - first), index)
      if (smooth[index] - Math.min(...since) < least) continue
      const distance = SHALLOW_DISTANCE * this.intervals.quantile(0.5)
      // Only deep breaths set the rhythm, or a wrong shallow one would make room for the next.
      if (this.lastMark > 0) this.intervals.add(at - this.lastMark)
      const paused = at - this.lastMark > PAUSE_INTERVALS * this.intervals.quantile(0.5)
      for (const other of paused ? [] : shallow) {
        const fits = first + other.index - this.lastMark > distance && index - other.index > distance
        if (fits) this.mark(smooth, first, other.index)
      }
      this.depths.add(depth)
      this.mark(smooth, first, index)
    }
  }

  private mark(smooth: Float64Array, first: number, index: number): void {
    const at = first + index + peakOffset(smooth[index - 1], smooth[index], smooth[index + 1])
    this.lastMark = at
    this.sink.mark(this.decimator.inputIndex(at))
  }

  private chooseSide(values: Float64Array, cycles: number): void {
    const mean = meanOf(values)
    let [squares, cubes] = [0, 0]
    for (const value of values) {
      const square = (value - mean) * (value - mean)
      squares += square
      cubes += square * (value - mean)
    }
    const skew = (cubes * Math.sqrt(values.length)) / squares ** 1.5
    this.skew += (clamp(skew || 0, -1, 1) - this.skew) / Math.min(++this.steps, SKEW_SECONDS / STEP_SECONDS)
    // A part of a cycle is skewed by itself.
    if (this.skew * this.side > -CLEAR_SKEW - 1 / cycles ** 2) return
    this.side = -this.side
    this.sink.reject()
  }

  private leastSwing(values: Float64Array): number {
    const { rate } = this.decimator
    const sorted = values.slice(-Math.round(RANGE_SECONDS * rate)).sort()
    const tail = Math.floor(0.05 * sorted.length)
    const range = sorted[sorted.length - 1 - tail] - sorted[tail]
    const silence = (this.signal.length - this.lastMark) / rate
    const usual = this.depths.quantile(0.5) * 0.5 ** (silence / FORGETTING_SECONDS) || 0
    return Math.max(SHARE_OF_RANGE * range, SHARE_OF_USUAL * usual)
  }
}

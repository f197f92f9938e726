import { clamp } from '../../util/clamp'
import { Decimator } from '../decimator'
import type { Detector, MarkSink } from '../method'
import { Envelope, PEAK_SECONDS } from './envelope'
import { totalOf } from './equaliser'
import { PeakHeights } from './peak-heights'
import { RPeakFinder } from './r-peak'
import { Rhythm } from './rhythm'
import { Template } from './template'
import { Trust } from './trust'
import { likenessToOneBeat, likenessToWave, LonePWaves, type ShapedPeak } from './waves'

const WORKING_RATE = 125
const LOOK_AHEAD_SECONDS = 1.3
// The filters ring where the signal starts and ends. A complex this close to either cannot be told from that.
const EDGE_SECONDS = 0.035
const FLUSH_SECONDS = 0.35
// A peak below this share of the smaller beats is not considered.
const LEAST_HEIGHT = 0.08
// A peak's evidence is BIAS plus the logarithms of its height against each level and the background,
// plus its likeness to the beats so far. Above 0, it is more likely a beat than not.
const BIAS = -0.4
const CONTRAST_WEIGHT = 2.2
const LIKENESS_WEIGHT = 2
const FULL_CONTRAST = 8
// A peak with less evidence than this cannot become a beat, so the costly correlation is skipped.
const HOPELESS = -3.5
const SMALL_WEIGHT = 0.7
// For looking like the P or T wave of a neighbour, and again if that neighbour is a beat.
const OWN_WAVE_PENALTY = 3
const WAVE_STEP_PENALTY = 5
const LONE_P_PENALTY = 5
// Where a beat's P wave is looked for, in seconds before it.
const P_WAVE_LEADS = [0.15, 0.22] as const
// Noise is sharp too, so a neighbour counts in full only if its sharp part is this many times the background.
const CLEAR_NEIGHBOUR = 4
// A beat with either of these is no noise.
const SURE_CONTRAST = 3.5
const SURE_LIKENESS = 0.75

interface Candidate extends ShapedPeak {
  readonly index: number
  /** From 0 to 1: how much it looks like the P or T wave of another peak. */
  wave: number
  /** NaN until it is needed. */
  likeness: number
  contrast: number
  /** The score of the best sequence of beats that starts here. */
  best: number
}

const isSure = ({ contrast, likeness }: Candidate): boolean => contrast >= SURE_CONTRAST || likeness >= SURE_LIKENESS

/**
 * Finds QRS complexes. Each peak of the band's energy is a candidate. The oldest is a beat if the best sequence
 * through the candidates ahead includes it. Only ratios are compared, so scale, offset and polarity do not matter.
 */
export class QrsDetector implements Detector {
  private readonly decimator: Decimator
  private readonly envelope: Envelope
  private readonly template: Template
  private readonly finder: RPeakFinder
  private readonly levels = new PeakHeights()
  private readonly rhythm = new Rhythm()
  private readonly trust = new Trust()
  private readonly lonePWaves = new LonePWaves()
  private readonly pending: Candidate[] = []
  private last: Candidate | null = null
  private lastValue = 0
  private end = Infinity

  constructor(
    sampleRate: number,
    private readonly sink: MarkSink,
  ) {
    this.decimator = new Decimator(sampleRate, WORKING_RATE)
    this.envelope = new Envelope(this.decimator.rate, (index, height) => this.addCandidate(index, height))
    this.template = new Template(this.envelope.band, this.decimator.rate)
    this.finder = new RPeakFinder(this.decimator)
  }

  push(values: Float64Array): void {
    const { pending } = this
    const coarse = this.decimator.push(values)
    if (coarse.length === 0) return
    this.lastValue = coarse[coarse.length - 1]
    this.finder.push(values, coarse)
    this.envelope.push(coarse)
    const now = this.envelope.length / this.decimator.rate
    while (pending.length > 0 && pending[0].time + LOOK_AHEAD_SECONDS <= now) this.decide(now - PEAK_SECONDS)
  }

  finish(): void {
    const { rate } = this.decimator
    this.end = this.envelope.length
    this.envelope.push(new Float64Array(Math.round(FLUSH_SECONDS * rate)).fill(this.lastValue))
    while (this.pending.length > 0) this.decide(this.end / rate)
  }

  private addCandidate(index: number, height: number): void {
    const { rate } = this.decimator
    const middle = index - this.envelope.inputDelay
    if (Math.min(middle, this.end - middle) < EDGE_SECONDS * rate) return
    const powers = this.envelope.equaliser.powersAt(index - this.envelope.bandDelay)
    const sharpness = Math.sqrt((powers[1] + powers[2]) / powers[0])
    const time = index / rate
    const peak = { index, time, height, powers, sharpness, wave: 0, likeness: NaN, contrast: NaN, best: -Infinity }
    for (let at = 0; at < this.pending.length; at++) {
      this.compare(peak, this.pending[at])
      this.compare(this.pending[at], peak)
    }
    this.pending.push(peak)
    if (peak.wave < 0.5) this.levels.addPeak(time, height)
  }

  private compare(peak: Candidate, neighbour: Candidate): void {
    const likeness = likenessToWave(peak, neighbour)
    if (likeness === 0) return
    const { background } = this.envelope.equaliser
    const power = (neighbour.powers[1] + neighbour.powers[2]) / (background[1] + background[2])
    peak.wave = Math.max(peak.wave, likeness * clamp((2 * Math.sqrt(power)) / CLEAR_NEIGHBOUR - 1, 0, 1) || 0)
  }

  /** The score for `to` being the next beat after `from`. */
  private step(from: Candidate | null, to: Candidate): number {
    const wave = from ? likenessToOneBeat(from, to) : 0
    return this.rhythm.step(from, to) - WAVE_STEP_PENALTY * wave
  }

  /** Settles the oldest candidate, given that all peaks before `horizon` are known. */
  private decide(horizon: number): void {
    const { pending, levels, rhythm, last } = this
    const first = pending[0]
    let ahead = 0
    for (let at = 0; at < pending.length; at++) ahead = Math.max(ahead, pending[at].height)
    levels.update(ahead)
    const least = LEAST_HEIGHT * levels.small
    if (first.height < least || this.evidenceFor(first) === -Infinity) return void pending.shift()

    let without = rhythm.silence(last, horizon)
    for (let at = pending.length - 1; at >= 0; at--) {
      const one = pending[at]
      one.best = -Infinity
      if (one.height < least) continue
      let rest = rhythm.silence(one, horizon)
      for (let next = at + 1; next < pending.length; next++) {
        const other = pending[next]
        if (other.best > rest) rest = Math.max(rest, other.best + this.step(one, other))
      }
      one.best = this.evidenceFor(one) + rest
      if (at > 0) without = Math.max(without, one.best + this.step(last, one))
    }
    pending.shift()
    if (first.best + this.step(last, first) > without) this.accept(first)
  }

  private evidenceFor(peak: Candidate): number {
    const { envelope, levels } = this
    peak.contrast = peak.height / envelope.floorAt(peak.index, Math.min(this.end, envelope.length - 1)) || 1
    const size =
      SMALL_WEIGHT * Math.log(Math.min(1, peak.height / levels.small)) +
      Math.log(Math.min(1, peak.height / levels.tall))
    const lone = this.lonePWaves.likeness(peak, totalOf(envelope.equaliser.background))
    const waves = OWN_WAVE_PENALTY * peak.wave + LONE_P_PENALTY * lone
    const evidence = BIAS + size + CONTRAST_WEIGHT * Math.log(Math.min(FULL_CONTRAST, peak.contrast)) - waves
    if (evidence < HOPELESS) return -Infinity
    if (Number.isNaN(peak.likeness)) peak.likeness = this.template.likeness(peak.index - envelope.bandDelay)
    const squared = peak.likeness * peak.likeness
    return evidence + LIKENESS_WEIGHT * squared * squared
  }

  private accept(beat: Candidate): void {
    const { envelope, last } = this
    const interval = last ? beat.time - last.time : NaN
    if (last) this.rhythm.add(interval, isSure(last) && isSure(beat))
    this.last = beat
    this.levels.addBeat(beat.height)
    envelope.equaliser.addBeat(beat.powers)
    const centre = beat.index - envelope.bandDelay
    const before = P_WAVE_LEADS.map((lead) =>
      envelope.equaliser.powersAt(centre - Math.round(lead * this.decimator.rate)),
    )
    this.lonePWaves.addBeat(beat, before)
    const likeness = this.template.learn(centre)
    if (this.trust.add(beat.contrast, likeness, interval))
      this.sink.mark(this.finder.locate(beat.index - envelope.inputDelay))
    else this.sink.reject()
  }
}

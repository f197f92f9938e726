import { Decimator } from '../decimator'
import type { Detector, MarkSink } from '../method'
import { Envelope, PEAK_SECONDS } from './envelope'
import { Levels } from './levels'
import { RPeakFinder } from './r-peak'
import { type Peak, Rhythm } from './rhythm'
import { Template } from './template'
import { Trust } from './trust'

const WORKING_RATE = 125
const LOOK_AHEAD_SECONDS = 1.3
// The filters ring where the signal starts and ends. A complex this close to either cannot be told from that.
const EDGE_SECONDS = 0.035
const FLUSH_SECONDS = 0.3
// A peak below this share of the smaller beats is not considered.
const LEAST_HEIGHT = 0.08
// A peak's evidence is BIAS plus the logarithms of its height against each level and the background,
// plus its likeness to the beats so far. Above 0, it is more likely a beat than not.
const BIAS = -0.4
const CONTRAST_WEIGHT = 2.2
const LIKENESS_WEIGHT = 2
const FULL_CONTRAST = 8

interface Candidate extends Peak {
  readonly index: number
  /** NaN until it is needed. */
  likeness: number
  contrast: number
  /** The score of the best sequence of beats that starts here. */
  best: number
}

/**
 * Finds QRS complexes. Each peak of the band's energy is a candidate. The oldest is a beat if the best sequence
 * through the candidates ahead includes it. Only ratios are compared, so scale, offset and polarity do not matter.
 */
export class QrsDetector implements Detector {
  private readonly decimator: Decimator
  private readonly envelope: Envelope
  private readonly template: Template
  private readonly finder: RPeakFinder
  private readonly levels = new Levels()
  private readonly rhythm = new Rhythm()
  private readonly trust = new Trust()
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
    this.pending.push({ index, time: index / rate, height, likeness: NaN, contrast: NaN, best: -Infinity })
    this.levels.addPeak(index / rate, height)
  }

  /** Settles the oldest candidate, given that all peaks before `horizon` are known. */
  private decide(horizon: number): void {
    const { pending, levels, rhythm, last } = this
    const first = pending[0]
    let ahead = 0
    for (let at = 0; at < pending.length; at++) ahead = Math.max(ahead, pending[at].height)
    levels.update(ahead)
    const least = LEAST_HEIGHT * levels.small
    if (first.height < least) return void pending.shift()

    let without = rhythm.silence(last, horizon)
    for (let at = pending.length - 1; at >= 0; at--) {
      const one = pending[at]
      one.best = -Infinity
      if (one.height < least) continue
      let rest = rhythm.silence(one, horizon)
      for (let next = at + 1; next < pending.length; next++) {
        const other = pending[next]
        if (other.best > rest) rest = Math.max(rest, other.best + rhythm.step(one, other))
      }
      one.best = this.evidenceFor(one) + rest
      if (at > 0) without = Math.max(without, one.best + rhythm.step(last, one))
    }
    pending.shift()
    if (first.best + rhythm.step(last, first) > without) this.accept(first)
  }

  private evidenceFor(peak: Candidate): number {
    const { envelope, levels } = this
    if (Number.isNaN(peak.likeness)) peak.likeness = this.template.likeness(peak.index - envelope.bandDelay)
    peak.contrast = peak.height / envelope.floorAt(peak.index, Math.min(this.end, envelope.length - 1)) || 1
    const squared = peak.likeness * peak.likeness
    const size = Math.min(1, peak.height / levels.small) * Math.min(1, peak.height / levels.tall)
    const contrast = Math.min(FULL_CONTRAST, peak.contrast)
    return BIAS + Math.log(size) + CONTRAST_WEIGHT * Math.log(contrast) + LIKENESS_WEIGHT * squared * squared
  }

  private accept(beat: Candidate): void {
    const { envelope, last } = this
    const interval = last ? beat.time - last.time : NaN
    if (last) this.rhythm.add(interval)
    this.last = beat
    this.levels.addBeat(beat.height)
    const likeness = this.template.learn(beat.index - envelope.bandDelay)
    if (this.trust.add(beat.contrast, likeness, interval))
      this.sink.mark(this.finder.locate(beat.index - envelope.inputDelay))
    else this.sink.reject()
  }
}

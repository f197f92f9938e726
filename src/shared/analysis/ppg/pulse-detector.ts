import { Decimator } from '../decimator'
import { History } from '../history'
import type { Detector, MarkSink } from '../method'
import { bestLikenessNear, likenessAround, likenesses } from './likeness'
import { PulseWave } from './pulse-wave'
import { findRhythm, REFRACTORY_SECONDS } from './upstrokes'

// A pulse has little above 10 Hz. Peaks are placed between samples, so this rate costs no precision.
const WORKING_RATE = 100
// Of a Gaussian, which is 3 dB down at 6.6 Hz and moves no peak in time.
const SMOOTHING_SECONDS = 0.02
const WINDOW_SECONDS = 10
// Short enough that the rate stays on show while the detector starts again after a gap.
const FIRST_WINDOW_SECONDS = 4
const STEP_SECONDS = 0.8
const LOOK_AHEAD_SECONDS = 1.5
export const DELAY_SECONDS = LOOK_AHEAD_SECONDS + STEP_SECONDS + 0.2

// The likeness at which marking starts, and below which it stops.
const LOCK_LIKENESS = 0.85
const HOLD_LIKENESS = 0.7
// Noise is irregular too, so regular pulses may be less alike by this much.
const RHYTHM_CREDIT = 0.12
const LEAST_RHYTHM_PAIRS = 6
// A pulse as unlike both its neighbours as this is marked, but gives no intervals.
const ODD_LIKENESS = 0.5
// An early beat may pump too little to show. The pause around it is not one beat's interval.
const SKIPPED_PERIODS = 1.6
const POLARITY_MEMORY = 0.95
// A sine has no polarity: the marks stay on its tops unless the evidence is clear.
const POLARITY_MARGIN = 0.1

function gaussian(deviation: number): Float64Array {
  const reach = Math.ceil(3 * deviation)
  return Float64Array.from({ length: 2 * reach + 1 }, (_, at) => Math.exp(-0.5 * ((at - reach) / deviation) ** 2))
}

/** Finds systolic peaks. It looks at the last seconds anew at each step, and marks what has enough signal after it. */
export class PulseDetector implements Detector {
  private readonly decimator: Decimator
  private readonly kernel: Float64Array
  private readonly samples: History
  private readonly smoothed: History
  private nextLook: number
  /** Upstrokes before this index have been dealt with. */
  private settled = 0
  private lastUpstroke = -Infinity
  private lastCrest = -Infinity
  private locked = false
  private inverted = false
  private pastUprightness = 0

  constructor(
    sampleRate: number,
    private readonly sink: MarkSink,
  ) {
    this.decimator = new Decimator(sampleRate, WORKING_RATE)
    const { rate } = this.decimator
    this.kernel = gaussian(SMOOTHING_SECONDS * rate)
    this.samples = new History(this.kernel.length)
    this.smoothed = new History(WINDOW_SECONDS * rate + 1)
    this.nextLook = FIRST_WINDOW_SECONDS * rate
  }

  push(values: Float64Array): void {
    const { samples, smoothed, decimator } = this
    for (const value of decimator.push(values)) {
      samples.push(value)
      if (2 * samples.length > this.kernel.length) this.smoothNext()
      if (smoothed.length < this.nextLook) continue
      this.nextLook += STEP_SECONDS * decimator.rate
      this.look(smoothed.length - LOOK_AHEAD_SECONDS * decimator.rate)
    }
  }

  finish(): void {
    while (this.smoothed.length < this.samples.length) this.smoothNext()
    if (this.smoothed.length > 0) this.look(Infinity)
  }

  private smoothNext(): void {
    const { kernel, samples } = this
    const first = this.smoothed.length - (kernel.length - 1) / 2
    let sum = 0
    for (let at = 0; at < kernel.length; at++) sum += kernel[at] * samples.at(first + at)
    this.smoothed.push(sum)
  }

  private look(until: number): void {
    const { smoothed, decimator } = this
    const start = Math.max(0, smoothed.length - Math.floor(WINDOW_SECONDS * decimator.rate))
    const values = new Float64Array(smoothed.length - start)
    for (let at = 0; at < values.length; at++) values[at] = smoothed.at(start + at)
    const wave = new PulseWave(values, decimator.rate)
    const uprightness = wave.uprightness()
    this.orient(wave, uprightness)

    const rhythm = findRhythm(wave)
    const pairs = likenesses(wave, rhythm)
    const credit = rhythm.regular && pairs.length >= LEAST_RHYTHM_PAIRS ? RHYTHM_CREDIT : 0
    rhythm.pulses.forEach(({ index }, number) => {
      const upstroke = start + index
      // The same upstroke can move by a sample from one look to the next.
      const fresh = upstroke >= this.settled - 2 && upstroke - this.lastUpstroke >= wave.samples(REFRACTORY_SECONDS)
      if (!fresh || upstroke >= until) return
      if (rhythm.regular && upstroke - this.lastUpstroke > SKIPPED_PERIODS * rhythm.period) this.sink.reject()
      this.lastUpstroke = upstroke
      this.locked = likenessAround(pairs, number) + credit >= (this.locked ? HOLD_LIKENESS : LOCK_LIKENESS)
      const crest = wave.crestAfter(index)
      if (!this.locked || crest === null || bestLikenessNear(pairs, number) < HOLD_LIKENESS) return this.sink.reject()
      this.mark(start + crest, Math.max(pairs[number - 1] ?? 0, pairs[number] ?? 0) < ODD_LIKENESS)
    })
    this.settled = until
    this.pastUprightness = POLARITY_MEMORY * (this.pastUprightness + (this.locked ? uprightness : 0))
  }

  private orient(wave: PulseWave, uprightness: number): void {
    const evidence = this.pastUprightness + uprightness
    if (Math.abs(evidence) > POLARITY_MARGIN && evidence < 0 !== this.inverted) {
      this.inverted = !this.inverted
      this.sink.reject()
    }
    if (this.inverted) wave.invert()
  }

  private mark(crest: number, odd: boolean): void {
    if (crest - this.lastCrest < REFRACTORY_SECONDS * this.decimator.rate) return
    this.lastCrest = crest
    if (odd) this.sink.reject()
    this.sink.mark(this.decimator.inputIndex(crest))
    if (odd) this.sink.reject()
  }
}

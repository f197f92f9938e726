import { meanOf, median } from '../../../util/averages'
import { clamp } from '../../../util/clamp'
import { type Beat, likenessOf, NOISE_BEAT, type Pulses } from './beats'
import { CURVE_RATE } from './cuff-curve'
import { type Crossing, crossingOf, type EnvelopePoint, peakOf, secondRiseOf } from './envelope'
import {
  DROWNED,
  type Findings,
  IRREGULAR,
  LOST_SAMPLES,
  MOVEMENT,
  NO_PULSES,
  refusal,
  SHORT_STEPS,
  tooCoarse,
  tooFast,
} from './refusals'
import { SHORTEST_PERIOD } from './period'
import type { OscillometryOptions } from './result'
import { around } from './smoothing'
import { summitOf } from './summit'

export interface Evidence {
  readonly pulses: Pulses
  readonly envelope: readonly EnvelopePoint[]
  readonly artefacts: readonly Beat[]
  /** Beats that touch a gap in the samples. */
  readonly broken: readonly Beat[]
  /** Premature beats, each with the one after it. */
  readonly premature: readonly Beat[]
  /** Of the signal, in mmHg. */
  readonly resolution: number
  /** The usual step in mmHg; null on an even ramp. */
  readonly stepHeight: number | null
}

// An arm gives pulses of about 0.5 to 5 mmHg.
const MIN_PEAK = 0.1
export const STRONG_PULSE = 0.5
export const MAX_PEAK = 10
// In units of the noise's usual size. Noise adds to every beat, and so widens the envelope.
const MIN_CLEARANCE = 1.3 * NOISE_BEAT
const CLEAN_CLEARANCE = 4 * NOISE_BEAT
/** With fewer of the ADC's steps in the largest beat, the thresholds fall between them. */
const CLEAN_LEVELS = 5
const MIN_LEVELS = 2
const MIN_LIKENESS = 0.7
const CLEAN_LIKENESS = 0.9
const CONFIRMING_BEATS = 3
const CONFIRMING_MMHG = 12
const MIN_PULSE_PRESSURE = 12
// In mmHg from one beat to the next.
const COARSE_STEP = 6
const MAX_STEP = 10
// In mmHg from one plateau to the next.
const COARSE_STAIR = 11
const MAX_STAIR = 16
/** From here on, few steps make the top of the envelope, and each one counts. */
const SPARSE_STAIR = 7
/** The widest stretch of the envelope, in mmHg, that may be bridged where beats are missing. */
const MAX_HOLE = 22

const beatsOf = (points: readonly EnvelopePoint[]): Beat[] =>
  points.flatMap(({ beats }) => beats).sort((one, other) => one.foot - other.foot)

/** In mmHg/s. */
const rateOf = (beats: readonly Beat[]): number => Math.abs(median(beats.map(({ slope }) => slope)))

const spanOf = (ends: readonly EnvelopePoint[]): string =>
  `${ends.map(({ pressure }) => pressure.toFixed(0)).join(' and ')} mmHg`

function thresholdsOf(envelope: readonly EnvelopePoint[], top: number, height: number, options: OscillometryOptions) {
  // Its neighbours stand in where a step or a jolt has bent the largest beat.
  const shares = beatsOf(around(envelope, top, 3)).map(({ meanHeight, amplitude }) => meanHeight / amplitude)
  const share = Math.max(0, median(shares.filter(Number.isFinite)))
  const [systolic, diastolic] =
    options.method === 'ratio' ? [options.systolicRatio, options.diastolicRatio] : [share, 1 - share]
  return { peak: height, systolic: systolic * height, diastolic: diastolic * height }
}

/** Those of `beats` that lie among `core`, which is in order of time. */
const among = (core: readonly Beat[], beats: readonly Beat[]): Beat[] =>
  beats.filter(({ foot, end }) => end >= core[0].foot && foot <= core[core.length - 1].end)

/** Why there are no beats between two points of the envelope. */
function causeOfHole(ends: readonly EnvelopePoint[], core: readonly Beat[], evidence: Evidence): Findings {
  const beats = beatsOf(ends)
  if (among(beats, evidence.broken).length > 0) return LOST_SAMPLES
  const hasJolts = among(beats, evidence.artefacts).length > 0
  if (!hasJolts && among(beats, evidence.premature).length > 0) return IRREGULAR
  if (evidence.stepHeight !== null) return hasJolts ? MOVEMENT : SHORT_STEPS
  const seconds = (beats[beats.length - 1].crest - beats[0].crest) / CURVE_RATE
  // A fixed orifice bleeds faster at the top than at the peak.
  const rate = Math.max(rateOf(core), rateOf(ends[1].beats))
  if (hasJolts && ends[1].pressure - ends[0].pressure < 1.5 * rate * seconds) return MOVEMENT
  return refusal('too-fast', `The ramp is too fast: it leaps between ${spanOf(ends)} with no clear beat.`)
}

/** Why the points around the peak cannot be trusted. */
function doubtAbout(points: readonly EnvelopePoint[], peak: number, likeness: number, evidence: Evidence) {
  const { pulses, stepHeight } = evidence
  const core = beatsOf(points)
  const rate = rateOf(core)
  const alike = likeness >= MIN_LIKENESS
  const isFast = stepHeight === null && (rate * pulses.period) / CURVE_RATE > MAX_STEP
  if (isFast && (alike || peak > STRONG_PULSE)) return tooFast(rate)
  if (peak > MIN_PEAK && peak < MIN_LEVELS * evidence.resolution) return tooCoarse(evidence.resolution)
  if (peak < MIN_PEAK || (!alike && peak < 1)) return NO_PULSES
  if (peak < MIN_CLEARANCE * pulses.noise && likeness < CLEAN_LIKENESS) return DROWNED
  if (stepHeight !== null && stepHeight > MAX_STAIR)
    return refusal('too-fast', `The steps are too large: ${stepHeight.toFixed(0)} mmHg. Aim for 4 to 10 mmHg.`)
  if (among(core, evidence.broken).length > core.length / 4) return LOST_SAMPLES
  const leaps = points.slice(1).some(({ level, pressure }, at) => {
    const apart = pressure - points[at].pressure
    return Math.abs(level - points[at].level) > Math.max(0.6, 0.06 * apart) * peak
  })
  // One jolt spoils up to three beats.
  const isShaken = among(core, evidence.artefacts).length > Math.max(3, core.length / 3)
  return !alike || leaps || isShaken || peak > MAX_PEAK ? MOVEMENT : null
}

function rhythmOf(core: readonly Beat[], period: number) {
  const gaps = core.slice(1).map((beat, at) => {
    const length = beat.upstroke - core[at].upstroke
    return { length, beats: core[at].end === beat.foot ? 1 : Math.max(1, Math.round(length / period)) }
  })
  const usual = median(gaps.map(({ length, beats }) => length / beats))
  const regular = gaps.filter(({ length, beats }) => Math.abs(length - beats * usual) <= 0.3 * usual)
  const mean = meanOf(regular.map(({ length }) => length)) / meanOf(regular.map(({ beats }) => beats)) || usual
  // Where no plateau is long enough to show the pulse repeat, one beat seen in three may as well be one in two.
  const isShort = median(core.map(({ plateau }) => (plateau ? plateau.to - plateau.from : Infinity))) < 1.5 * period
  const isGuess = isShort && gaps.every(({ beats }) => beats > 2)
  return { heartRate: (60 * CURVE_RATE) / mean, irregular: regular.length < 0.75 * gaps.length, isGuess }
}

/** Steps can hide so many beats that two are taken for one. Those that are seen then keep time only with half of it. */
function rhythmOnSteps(core: readonly Beat[], period: number) {
  const [whole, half] = [rhythmOf(core, period), rhythmOf(core, period / 2)]
  const halves = core.slice(1).map(({ upstroke }, at) => (upstroke - core[at].upstroke) / (period / 2))
  const keepsTime = halves.every((count) => Math.abs(count - Math.round(count)) < 0.15)
  return whole.irregular && keepsTime && period / 2 >= SHORTEST_PERIOD ? half : whole
}

/** Whether enough of the envelope lies beyond its peak to show that it is one. */
function isConfirmed(peak: EnvelopePoint, beyond: readonly EnvelopePoint[]): boolean {
  const isFar = ({ pressure }: EnvelopePoint): boolean => Math.abs(pressure - peak.pressure) >= CONFIRMING_MMHG
  return beatsOf(beyond).length >= CONFIRMING_BEATS || beyond.some(isFar)
}

/** Reads the pressures off the envelope, or says why they are not there. */
export function readEnvelope(evidence: Evidence, options: OscillometryOptions): Findings {
  const { envelope, pulses, stepHeight } = evidence
  const top = peakOf(envelope)
  const peak = envelope[top].height
  // The signal is judged on the same beats whichever method and ratios are chosen.
  const [lowest, highest] = [crossingOf(envelope, top, -1, 0.6 * peak), crossingOf(envelope, top, 1, 0.5 * peak)]
  const points = envelope.slice(lowest?.index ?? 0, (highest?.index ?? Infinity) + 1)
  const core = beatsOf(points)
  const likeness = likenessOf(core, pulses)
  const doubt = doubtAbout(points, peak, likeness, evidence)
  if (doubt) return doubt

  const summit = summitOf(envelope, top)
  const thresholds = thresholdsOf(envelope, top, summit.height, options)
  if (Number.isNaN(thresholds.systolic)) return SHORT_STEPS
  const systolic = crossingOf(envelope, top, 1, thresholds.systolic)
  const diastolic = crossingOf(envelope, top, -1, thresholds.diastolic)
  const [bottom, ceiling] = [envelope[0], envelope[envelope.length - 1]].map(({ pressure }) => pressure.toFixed(0))
  if (!systolic || !isConfirmed(envelope[top], envelope.slice(top + 1))) {
    // The cuff went higher, but jolts spoilt the beats there.
    const above = envelope[envelope.length - 1].pressure + CONFIRMING_MMHG
    if (evidence.artefacts.filter(({ pressure }) => pressure > above).length > 1) return MOVEMENT
    const message = `Too little inflation: the pulses are still strong at ${ceiling} mmHg. Inflate 30 mmHg above systolic.`
    return { thresholds, ...refusal('low-inflation', message) }
  }
  const noDiastolic = refusal(
    'incomplete',
    `No diastolic pressure: down to ${bottom} mmHg the pulses do not fall to the threshold.`,
  )
  // Unless the envelope has clearly turned, its true peak may lie below the recording.
  if (!isConfirmed(envelope[top], envelope.slice(0, top)) || !(diastolic ?? crossingOf(envelope, top, -1, 0.8 * peak)))
    return { thresholds, ...noDiastolic }
  if (lowest && highest && highest.pressure - lowest.pressure < MIN_PULSE_PRESSURE) return MOVEMENT
  const hole = widestHole(envelope, diastolic, systolic)
  if (hole.width > Math.min(MAX_HOLE, 0.7 * (systolic.pressure - (diastolic ?? envelope[0]).pressure)))
    return { thresholds, ...causeOfHole(hole.ends, core, evidence) }

  const { heartRate, irregular, isGuess } = (stepHeight === null ? rhythmOf : rhythmOnSteps)(core, pulses.period)
  if (isGuess) return SHORT_STEPS
  const premature = among(core, evidence.premature).length / 2
  const step = (rateOf(core) * pulses.period) / CURVE_RATE
  const leftOut = among(core, [...evidence.artefacts, ...evidence.broken]).length
  const warnings = [
    stepHeight === null &&
      step > COARSE_STEP &&
      `The ramp is fast (${step.toFixed(0)} mmHg a beat), so the result is coarse.`,
    stepHeight !== null &&
      stepHeight > COARSE_STAIR &&
      `The steps are large (${stepHeight.toFixed(0)} mmHg), so the result is coarse.`,
    leftOut > 0 && `Beats left out near the peak, for jolts or lost samples: ${leftOut}.`,
    leftOut > 0 &&
      (stepHeight ?? 0) > SPARSE_STAIR &&
      'Few steps lie near the peak and one is disturbed, so the result may be 5 mmHg off or more. Measure again.',
    premature > 0 && `Premature beats near the peak, each left out with the next: ${Math.ceil(premature)}.`,
    hole.width > Math.max(MAX_STEP + 2, 1.6 * (stepHeight ?? 0)) &&
      `There is no clear beat between ${spanOf(hole.ends)}, so the result is less certain.`,
    secondRiseOf(envelope, top) > 0.2 * peak &&
      'The envelope has a second hump, from movement or the pump. Check the diagram.',
    ((likeness < CLEAN_LIKENESS && premature === 0) || peak < CLEAN_CLEARANCE * pulses.noise) &&
      'The pulses are noisy. Noise widens the envelope, so systolic may read high.',
    peak < CLEAN_LEVELS * evidence.resolution &&
      `The signal moves in steps of ${evidence.resolution.toPrecision(2)} mmHg. That widens the envelope, so systolic may read high.`,
    irregular && 'The pulse is irregular, so the result is less certain.',
  ].filter((warning) => warning !== false)
  const mean = clamp(summit.pressure, (diastolic?.pressure ?? 0) + 0.5, systolic.pressure - 0.5)
  const pressures = { systolic: systolic.pressure, diastolic: diastolic?.pressure ?? null, mean }
  return { ...pressures, heartRate, thresholds, warnings, ...(diastolic ? {} : noDiastolic) }
}

/** The two neighbouring points that lie furthest apart, from diastolic to systolic. */
function widestHole(envelope: readonly EnvelopePoint[], diastolic: Crossing | null, systolic: Crossing) {
  const points = envelope.slice(diastolic?.index ?? 0, systolic.index + 1)
  return points
    .slice(1)
    .map((point, at) => ({ ends: [points[at], point], width: point.pressure - points[at].pressure }))
    .reduce((widest, hole) => (hole.width > widest.width ? hole : widest))
}

import { median } from '../../../util/averages'
import { type Beat, likenessOf, type Pulses } from './beats'
import { crossingOf, type EnvelopePoint, peakOf, secondRiseOf } from './envelope'
import type { Cause, Oscillometry, OscillometryOptions } from './result'
import { CURVE_RATE } from './cuff-curve'

export interface Evidence {
  readonly pulses: Pulses
  readonly envelope: readonly EnvelopePoint[]
  readonly artefacts: readonly Beat[]
  /** Beats that touch a gap in the samples. */
  readonly broken: readonly Beat[]
}

export type Findings = Partial<Oscillometry>

// An arm gives pulses of about 0.5 to 5 mmHg.
const MIN_PEAK = 0.1
const MAX_PEAK = 10
const MIN_LIKENESS = 0.7
const CLEAN_LIKENESS = 0.9
const CONFIRMING_BEATS = 3
const MIN_PULSE_PRESSURE = 12
// In mmHg from one beat to the next.
const COARSE_STEP = 6
const MAX_STEP = 10

const refusal = (cause: Cause, message: string): Findings => ({ refusal: { cause, message } })
const MOVEMENT = refusal('movement', 'Movement: jolts hide the pulses. Keep the arm and the hose still.')
export const NO_PULSES = refusal('no-pulses', 'No pulses were found. Check that the cuff is on an arm and fits snugly.')

export const tooFast = (mmHgPerSecond: number): Findings =>
  refusal('too-fast', `The ramp is too fast: ${mmHgPerSecond.toFixed(0)} mmHg/s. Aim for 2 to 5 mmHg/s.`)

function thresholdsOf({ beat, height }: EnvelopePoint, options: OscillometryOptions) {
  const share = Math.max(0, beat.meanHeight / beat.amplitude)
  const [systolic, diastolic] =
    options.method === 's' ? [share, 1 - share] : [options.systolicRatio, options.diastolicRatio]
  return { peak: height, systolic: systolic * height, diastolic: diastolic * height }
}

const inTimeOrder = (points: readonly EnvelopePoint[]): EnvelopePoint[] =>
  [...points].sort((one, other) => one.beat.foot - other.beat.foot)

const isAmong = (points: readonly EnvelopePoint[], beat: Beat): boolean =>
  beat.end >= points[0].beat.foot && beat.foot <= points[points.length - 1].beat.end

/** Why the beats around the peak, in order of time, cannot be trusted. */
function doubtAbout(
  core: readonly EnvelopePoint[],
  peak: number,
  likeness: number,
  evidence: Evidence,
): Findings | null {
  const rate = Math.abs(median(core.map(({ beat }) => beat.slope)))
  const jolts = evidence.artefacts.filter((beat) => isAmong(core, beat))
  const alike = likeness >= MIN_LIKENESS
  if (peak < MIN_PEAK || (!alike && peak < 1)) return NO_PULSES
  if ((rate * evidence.pulses.period) / CURVE_RATE > MAX_STEP) return tooFast(rate)
  if (evidence.broken.filter((beat) => isAmong(core, beat)).length > core.length / 4)
    return refusal('bad-signal', 'Too many samples were lost during the pulses.')
  const leaps = core.slice(1).some(({ level }, at) => Math.abs(level - core[at].level) > 0.6 * peak)
  const hasArtefacts = jolts.length > core.length / 4 || jolts.some(({ amplitude }) => amplitude > 3 * peak)
  return !alike || leaps || hasArtefacts || peak > MAX_PEAK ? MOVEMENT : null
}

function rhythmOf(core: readonly EnvelopePoint[]): { heartRate: number; irregular: boolean } {
  const intervals = core.slice(1).map(({ beat }, at) => beat.upstroke - core[at].beat.upstroke)
  const usual = median(intervals)
  const regular = intervals.filter((interval) => Math.abs(interval - usual) <= 0.3 * usual)
  const mean = regular.length > 0 ? regular.reduce((sum, interval) => sum + interval) / regular.length : usual
  return { heartRate: (60 * CURVE_RATE) / mean, irregular: regular.length < 0.75 * intervals.length }
}

/** Reads the pressures off the envelope, or says why they are not there. */
export function readEnvelope(evidence: Evidence, options: OscillometryOptions): Findings {
  const { envelope } = evidence
  const top = peakOf(envelope)
  const { height: peak, beat: largest } = envelope[top]
  // The signal is judged on the same beats whichever method and ratios are chosen.
  const [lowest, highest] = [crossingOf(envelope, top, -1, 0.6 * peak), crossingOf(envelope, top, 1, 0.5 * peak)]
  const core = inTimeOrder(envelope.slice(lowest?.index ?? 0, (highest?.index ?? Infinity) + 1))
  const likeness = likenessOf(
    core.map(({ beat }) => beat),
    evidence.pulses,
  )
  const doubt = doubtAbout(core, peak, likeness, evidence)
  if (doubt) return doubt

  const thresholds = thresholdsOf(envelope[top], options)
  const systolic = crossingOf(envelope, top, 1, thresholds.systolic)
  const diastolic = crossingOf(envelope, top, -1, thresholds.diastolic)
  const [bottom, ceiling] = [envelope[0], envelope[envelope.length - 1]].map(({ beat }) => beat.pressure.toFixed(0))
  if (!systolic || envelope.length - 1 - top < CONFIRMING_BEATS) {
    const message = `Too little inflation: the pulses are still strong at ${ceiling} mmHg. Inflate 30 mmHg above systolic.`
    return { thresholds, ...refusal('low-inflation', message) }
  }
  const noDiastolic = refusal(
    'incomplete',
    `No diastolic pressure: down to ${bottom} mmHg the pulses do not fall to the threshold.`,
  )
  // Unless the envelope has clearly turned, its true peak may lie below the recording.
  if (top < CONFIRMING_BEATS || !(diastolic ?? crossingOf(envelope, top, -1, 0.8 * peak)))
    return { thresholds, ...noDiastolic }
  if (lowest && highest && highest.pressure - lowest.pressure < MIN_PULSE_PRESSURE) return MOVEMENT
  if (Math.max(systolic.step, diastolic?.step ?? 0) > 2.5 * MAX_STEP)
    return {
      thresholds,
      ...refusal('too-fast', 'The ramp is too fast: it leaps across a threshold between two beats.'),
    }

  const { heartRate, irregular } = rhythmOf(core)
  const step = Math.abs(core[0].beat.pressure - core[core.length - 1].beat.pressure) / (core.length - 1)
  const leftOut = [...evidence.artefacts, ...evidence.broken].filter((beat) => isAmong(core, beat)).length
  const warnings = [
    step > COARSE_STEP && `The ramp is fast (${step.toFixed(0)} mmHg a beat), so the result is coarse.`,
    leftOut > 0 && `Beats left out near the peak, for jolts or lost samples: ${leftOut}.`,
    secondRiseOf(envelope, top) > 0.2 * peak &&
      'The envelope has a second hump, from movement or the pump. Check the diagram.',
    likeness < CLEAN_LIKENESS && 'The pulses are noisy. Noise widens the envelope, so systolic may read high.',
    irregular && 'The pulse is irregular, so the result is less certain.',
  ].filter((warning) => warning !== false)
  const pressures = { systolic: systolic.pressure, diastolic: diastolic?.pressure ?? null, mean: largest.pressure }
  return { ...pressures, heartRate, thresholds, warnings, ...(diastolic ? {} : noDiastolic) }
}

import { median } from '../../../util/averages'
import { artefactsOf, cutBySteps, prematureOf, remnantsOf } from './artefacts'
import { type Beat, findPulses } from './beats'
import { type CuffCurve, CURVE_RATE } from './cuff-curve'
import { envelopeOf } from './envelope'
import { findPulsesOnSteps } from './plateau-beats'
import { LOWEST_PRESSURE, MIN_SPAN, type Ramp, rampOf } from './ramps'
import { type Evidence, readEnvelope, STRONG_PULSE } from './read-envelope'
import { DROWNED, type Findings, IRREGULAR, MOVEMENT, NO_PULSES, SHORT_STEPS, tooFast } from './refusals'
import { type Oscillometry, type OscillometryOptions, refused } from './result'
import { faultBehind } from './signal-faults'
import { movingAverage } from './smoothing'
import type { Staircase } from './steps'

export const HIGHEST_PRESSURE = 450
const MIN_BEATS = 6
const JOLT_MMHG = 6
const JOLT_SAMPLES = 0.3 * CURVE_RATE
const MAX_MEAN_RATE = 14

const NEVER_DEFLATED = 'No pulses on a slow ramp: the cuff was pumped up too fast to measure, and not deflated.'
const NO_INFLATION = 'HYCON’s method measures during inflation, and this cycle has none. Choose another method.'
export const NO_RAMP = 'There is no inflation or deflation: the pressure never moves by 25 mmHg.'

export const notMmHg = (options: OscillometryOptions, value: number): Oscillometry =>
  refused(options, 'bad-signal', `The signal reaches ${value.toFixed(0)}, so it is not in mmHg. Calibrate it.`)

const without = (beats: readonly Beat[], some: readonly Beat[]): Beat[] => beats.filter((beat) => !some.includes(beat))

/** Whether the pressure leaps up by more than any pulse does. */
const isJolted = (values: Float64Array): boolean =>
  movingAverage(values, 10).some((value, at, all) => value - all[at - JOLT_SAMPLES] > JOLT_MMHG)

/** A fault of the steps shows as one of the pulses, and the other way round. */
function judgeSteps(found: Findings, staircase: Staircase, isStrong: boolean, values: Float64Array): Findings {
  const { spacing, period, plateaus } = staircase
  // With one beat to a step, the valve cannot be told from the pulse.
  const hasOneBeat = spacing < 1.4 * period
  const isUnclear = hasOneBeat || found === SHORT_STEPS || found === NO_PULSES || found === MOVEMENT
  if (!isUnclear || found === DROWNED) return found
  if (isJolted(values)) return MOVEMENT
  if (!isStrong) return NO_PULSES
  return hasOneBeat || median(plateaus.map(({ from, to }) => to - from)) < 1.4 * period ? SHORT_STEPS : found
}

function findingsOf(evidence: Evidence, ramp: Ramp, values: Float64Array, options: OscillometryOptions): Findings {
  const { envelope, pulses } = evidence
  const { staircase, rate } = ramp
  const isEnough = envelope.length >= 3 && envelope.flatMap(({ beats }) => beats).length >= MIN_BEATS
  const isStrong = pulses.beats.filter(({ amplitude }) => amplitude > STRONG_PULSE).length >= 3
  const tooFew = !isStrong ? NO_PULSES : staircase ? SHORT_STEPS : tooFast(rate)
  const found = isEnough ? readEnvelope(evidence, options) : tooFew
  const isEctopic = evidence.premature.length > Math.max(2, evidence.artefacts.length)
  if (found === MOVEMENT && isEctopic && !isJolted(values)) return IRREGULAR
  if (staircase) return judgeSteps(found, staircase, isStrong, values)
  if (found === MOVEMENT && ramp.phase === 'deflation' && isJolted(values)) return found
  // On a ramp that is too fast, any other fault is a result of the speed.
  return found.refusal && rate > MAX_MEAN_RATE ? tooFast(rate) : found
}

function measureRamp(trace: CuffCurve, ramp: Ramp, options: OscillometryOptions): Oscillometry {
  const { staircase } = ramp
  const timeOf = (index: number): number => trace.start + (ramp.from + index) / CURVE_RATE
  const values = trace.values.subarray(ramp.from, ramp.to)
  const pulses = staircase ? findPulsesOnSteps(staircase) : findPulses(values)
  const isBroken = ({ foot, end }: Beat): boolean =>
    trace.gaps.some(([from, to]) => from < timeOf(end) && to > timeOf(foot))
  const seen = without(pulses.beats, cutBySteps(pulses.beats))
  const broken = seen.filter(isBroken)
  const whole = without(seen, broken)
  const artefacts = artefactsOf(without(whole, remnantsOf(whole)), pulses.period)
  const premature = prematureOf(without(whole, artefacts), pulses)
  const steady = without(whole, [...artefacts, ...premature])
  const remnants = remnantsOf(steady)
  const envelope = envelopeOf(without(steady, remnants))

  const stepHeight = staircase?.height ?? null
  const evidence = { pulses, envelope, artefacts, broken, premature, resolution: trace.resolution, stepHeight }
  const heights = new Map(envelope.flatMap(({ beats, height }) => beats.map((beat) => [beat, height])))
  const beats = without(seen, remnants).map((beat) => {
    const { crest, pressure, amplitude } = beat
    return { time: timeOf(crest), pressure, amplitude, envelope: heights.get(beat) ?? null }
  })
  const { plateaus = [] } = staircase ?? {}
  const steps = plateaus.slice(1).map(({ from }, at) => ({ from: timeOf(plateaus[at].to), to: timeOf(from) }))
  const working = { phase: ramp.phase, beats, steps, pulses: { start: timeOf(0), values: pulses.wave } }
  return {
    ...refused(options, 'no-pulses', ''),
    refusal: null,
    ...working,
    ...findingsOf(evidence, ramp, values, options),
  }
}

/** By the first way to read it that gives a result. */
function measureDeflation(trace: CuffCurve, ramp: Ramp, options: OscillometryOptions): Oscillometry {
  const result = measureRamp(trace, ramp, options)
  if (!result.refusal) return result
  return ramp.others?.map((other) => measureRamp(trace, other, options)).find(({ refusal }) => !refusal) ?? result
}

/** The deflation's result, unless only the inflation can have been meant for measuring or gives one. */
function measureEither(trace: CuffCurve, down: Ramp, up: Ramp, options: OscillometryOptions): Oscillometry {
  const deflation = measureDeflation(trace, down, options)
  // A monitor that takes steps measures on them.
  if (!deflation.refusal || down.staircase) return deflation
  const inflation = measureRamp(trace, up, options)
  if (inflation.refusal) return up.rate < down.rate ? inflation : deflation
  if (up.rate < down.rate) return inflation
  const warning = `The inflation was measured, since the deflation gives no result. ${deflation.refusal.message}`
  return { ...inflation, warnings: [warning, ...inflation.warnings] }
}

function measureRamps(trace: CuffCurve, options: OscillometryOptions): Oscillometry {
  const trend = movingAverage(trace.values, CURVE_RATE)
  const top = trend.reduce((best, value, at) => (value > trend[best] ? at : best), 0)
  if (trend[top] > HIGHEST_PRESSURE) return notMmHg(options, trend[top])
  const [down, up] = (['deflation', 'inflation'] as const).map((phase) =>
    trend.length > 0 ? rampOf(trace.values, trend, top, phase) : null,
  )
  if (down && options.method !== 'hycon')
    return up ? measureEither(trace, down, up, options) : measureDeflation(trace, down, options)
  if (!up) {
    const tooLittle = `Too little inflation: no ramp of ${MIN_SPAN} mmHg above ${LOWEST_PRESSURE} mmHg.`
    return down ? refused(options, 'no-ramp', NO_INFLATION) : refused(options, 'low-inflation', tooLittle)
  }
  const result = measureRamp(trace, up, options)
  const isUnfinished = !down && result.refusal && up.rate > MAX_MEAN_RATE
  return isUnfinished ? { ...result, refusal: { cause: 'too-fast', message: NEVER_DEFLATED } } : result
}

/** Measures one cycle: on its deflation if that gives a result, else on its inflation. */
export function measureCycle(trace: CuffCurve, options: OscillometryOptions): Oscillometry {
  const result = measureRamps(trace, options)
  return { ...result, ...faultBehind(result, trace) }
}

import { type Beat, findPulses, movingAverage } from './beats'
import { envelopeOf, isArtefact } from './envelope'
import { NO_PULSES, readEnvelope, tooFast } from './read-envelope'
import { type Oscillometry, type OscillometryOptions, type Phase, refused } from './result'
import { type CuffCurve, CURVE_RATE } from './cuff-curve'

interface Ramp {
  readonly phase: Phase
  readonly from: number
  readonly to: number
}

/** Below this the cuff is still filling out, or nearly empty. */
const LOWEST_PRESSURE = 35
const HIGHEST_PRESSURE = 450
/** Within this many mmHg of an end, the pressure is held and no ramp. */
const HOLD = 4
const MIN_SPAN = 20
const MIN_BEATS = 7
const MAX_MEAN_RATE = 14

const NEVER_DEFLATED = 'No pulses on a slow ramp: the cuff was pumped up too fast to measure, and not deflated.'
export const NO_RAMP = 'There is no inflation or deflation: the pressure never moves by 25 mmHg.'

/** The part from the top to one end of the trace, without the holds at either end of it. */
function rampOf(trend: Float64Array, top: number, phase: Phase): Ramp | null {
  const way = phase === 'deflation' ? 1 : -1
  const side = way > 0 ? trend.subarray(top) : trend.slice(0, top + 1).reverse()
  const bottom = Math.max(LOWEST_PRESSURE, side.reduce((low, value) => Math.min(low, value)) + HOLD)
  const far = side.findIndex((value) => value <= bottom)
  if (trend[top] - bottom < MIN_SPAN) return null
  let near = far
  while (side[near] < trend[top] - HOLD) near--
  const ends = [Math.max(0, near - 2 * CURVE_RATE), Math.min(side.length - 1, far + CURVE_RATE)].map(
    (distance) => top + way * distance,
  )
  return { phase, from: Math.min(...ends), to: Math.max(...ends) + 1 }
}

/** The rate at which most of the ramp's pressure is covered, in mmHg/s. A long hold does not lower it. */
function rateOf(trend: Float64Array, { from, to }: Ramp): number {
  const rates: number[] = []
  for (let at = from + CURVE_RATE; at < to; at += 10) rates.push(Math.abs(trend[at] - trend[at - CURVE_RATE]))
  let left = rates.reduce((sum, rate) => sum + rate, 0) / 2
  return rates.sort((one, other) => one - other).find((rate) => (left -= rate) <= 0) ?? Infinity
}

function measureRamp(trace: CuffCurve, trend: Float64Array, ramp: Ramp, options: OscillometryOptions): Oscillometry {
  const timeOf = (index: number): number => trace.start + (ramp.from + index) / CURVE_RATE
  const pulses = findPulses(trace.values.subarray(ramp.from, ramp.to))
  const isBroken = ({ foot, end }: Beat): boolean =>
    trace.gaps.some(([from, to]) => from < timeOf(end) && to > timeOf(foot))
  const broken = pulses.beats.filter(isBroken)
  const whole = pulses.beats.filter((beat) => !broken.includes(beat))
  const artefacts = whole.filter((_, at) => isArtefact(whole, at))
  const envelope = envelopeOf(whole.filter((beat) => !artefacts.includes(beat)))

  const rate = rateOf(trend, ramp)
  const found =
    envelope.length >= MIN_BEATS ? readEnvelope({ pulses, envelope, artefacts, broken }, options) : NO_PULSES
  // On a ramp that is too fast, any other fault is a result of the speed.
  const findings = found.refusal && rate > MAX_MEAN_RATE ? tooFast(rate) : found
  const heights = new Map(envelope.map(({ beat, height }) => [beat, height]))
  const beats = pulses.beats.map((beat) => {
    const { crest, pressure, amplitude } = beat
    return { time: timeOf(crest), pressure, amplitude, envelope: heights.get(beat) ?? null }
  })
  const working = { phase: ramp.phase, beats, pulses: { start: timeOf(0), values: pulses.wave } }
  return { ...refused(options, 'no-pulses', ''), refusal: null, ...working, ...findings }
}

/** Measures one cycle: on its deflation if that gives a result, else on its inflation. */
export function measureCycle(trace: CuffCurve, options: OscillometryOptions): Oscillometry {
  const trend = movingAverage(trace.values, CURVE_RATE)
  const top = trend.reduce((best, value, at) => (value > trend[best] ? at : best), 0)
  if (trend[top] > HIGHEST_PRESSURE)
    return refused(
      options,
      'bad-signal',
      `The signal reaches ${trend[top].toFixed(0)}, so it is not in mmHg. Calibrate it.`,
    )
  const ramps =
    trend.length > 0 ? (['deflation', 'inflation'] as const).flatMap((phase) => rampOf(trend, top, phase) ?? []) : []
  if (ramps.length === 0)
    return refused(
      options,
      'low-inflation',
      `Too little inflation: no ramp of ${MIN_SPAN} mmHg above ${LOWEST_PRESSURE} mmHg.`,
    )
  const results = ramps.map((ramp) => measureRamp(trace, trend, ramp, options))
  if (ramps[0].phase === 'inflation' && rateOf(trend, ramps[0]) > MAX_MEAN_RATE && results[0].refusal)
    return { ...results[0], refusal: { cause: 'too-fast', message: NEVER_DEFLATED } }
  // The slower ramp is the one that was meant for measuring.
  const slowest = ramps.length > 1 && rateOf(trend, ramps[1]) < rateOf(trend, ramps[0]) ? 1 : 0
  return results.find(({ refusal }) => !refusal) ?? results[slowest]
}

import { type CuffCurve, CURVE_RATE } from './cuff-curve'
import { LOWEST_PRESSURE } from './ramps'
import { type Findings, refusal } from './refusals'
import type { Oscillometry } from './result'

/** Longer than any beat, so that a cuff held there would show one. */
const CLIPPED_SAMPLES = 2 * CURVE_RATE
const UNPLUGGED_SECONDS = 1

/** The highest pressure, if the signal sticks to it. */
function ceilingOf({ values }: CuffCurve): number | null {
  const top = values.reduce((high, value) => Math.max(high, value))
  return values.filter((value) => top - value < 1e-6).length > CLIPPED_SAMPLES ? top : null
}

/** The pressure at which the samples end, or break off, after the last beat. */
function breakOf({ start, values, gaps }: CuffCurve, lastBeat: number): number {
  const gap = gaps.find(([from, to]) => to > lastBeat && to - from > UNPLUGGED_SECONDS)
  return values[gap ? Math.round((gap[0] - start) * CURVE_RATE) : values.length - 1]
}

/** Whether the valve has been shut at the end for longer than any step lasts. */
const isHeld = ({ values }: CuffCurve): boolean =>
  (values.at(-7 * CURVE_RATE) ?? Infinity) - values[values.length - 1] < 4

/** An envelope may lack an end because the signal does, and not through the pump or the valve. */
export function faultBehind(result: Oscillometry, trace: CuffCurve): Findings {
  const cause = result.refusal?.cause
  const ceiling = cause === 'low-inflation' && result.thresholds ? ceilingOf(trace) : null
  if (ceiling !== null)
    return refusal(
      'bad-signal',
      `The signal is clipped at ${ceiling.toFixed(0)} mmHg. Check the sensor’s range and gain.`,
    )
  const last = result.beats.findLast(({ envelope }) => envelope !== null)
  if (cause !== 'incomplete' || !last) return {}
  const end = breakOf(trace, last.time)
  // A dump takes the pressure far below the last beat.
  if (end < Math.max(2 * LOWEST_PRESSURE, 0.75 * last.pressure)) return {}
  if (isHeld(trace) && end === trace.values.at(-1)) return {}
  const message = `The samples stop at ${end.toFixed(0)} mmHg, before diastolic. Check the cable, or record for longer.`
  return refusal('incomplete', message)
}

import { coverageFault } from '@shared/analysis/pressure/calibration/coverage'
import type { Holds } from '@shared/analysis/pressure/calibration/holds/find-holds'
import { endOf, MAX_SAG, windowOf } from '@shared/analysis/pressure/calibration/holds/plateaus'
import {
  FROZEN_GAUGE,
  GAUGE_AT_ITS_END,
  isGaugeFrozen,
} from '@shared/analysis/pressure/calibration/holds/sensor-points'
import { isReading, MISSES } from '@shared/analysis/pressure/calibration/holds/sensor-reading'
import { binsIn, BINS_PER_SECOND, type Signal } from '@shared/analysis/pressure/calibration/holds/trace'
import { describeStep, stepsOf } from '@shared/analysis/pressure/calibration/procedure-steps'
import type { ManifoldStatus } from '@shared/api/pressure/manifold'
import { leakPasses, type LeakResult } from '@shared/model/calibration'
import { USUAL_ERROR_LIMIT, USUAL_RANGE } from '@shared/model/pressure'
import type { Procedure } from '@shared/model/procedure'
import { STALE_SECONDS } from '../../../workbench/sample-age'
import { leakHolds } from './outcomes'

type Advice = NonNullable<ManifoldStatus['advice']>

/** In mmHg/s: a faster fall is the valve. */
const FASTEST_LEAK = 3
const FIRST_READING = binsIn(6)
const PATIENCE = binsIn(4)

export const COMPLETE = 'The procedure is complete.'
const LEAK_FAILED = 'The leak test failed. Mend the leak and pump up again, or save.'

/** The gauge's newest reading, unless it is stale. `now` is a bin. */
export function pressureNow(gauge: Signal, now: number): number | null {
  const last = gauge.filled.at(-1)
  return last === undefined || now - last > Math.max(binsIn(STALE_SECONDS), 3 * gauge.period) ? null : gauge.at(last)
}

/** What the engineer is to do next, once the pressure is free to move. */
export function nextStep(
  holds: Holds,
  procedure: Procedure | undefined,
  leaks: readonly LeakResult[],
  typed: boolean,
): string {
  const references = holds.taken.map(({ reference }) => reference)
  if (!procedure) {
    if (holds.taken.length === 0) return 'Open the valve, for the zero.'
    return coverageFault(references, USUAL_RANGE, USUAL_ERROR_LIMIT)
      ? 'Hold another pressure: a low, a middle and a high one.'
      : 'Save, or hold another pressure.'
  }
  const step = stepsOf(procedure, holds.taken).find(({ point }) => point === null)
  if (step) return `Next: ${describeStep(step)}.`
  const { leak } = procedure
  if (!leaks.every(leakPasses)) return LEAK_FAILED
  if (!leak || leaks.length > 0) {
    const range = [Math.min(...references), Math.max(...references)] as const
    return coverageFault(references, range, procedure.errorLimit) ?? COMPLETE
  }
  if (typed) return 'Save, then add the leak test under Leak test.'
  const hold = leakHolds(holds, procedure).find(({ plateau }) => endOf(plateau) === holds.gauge.filled.at(-1))
  if (!hold) return `Leak test: hold ${leak.leakFrom} mmHg or more with the valve closed.`
  const left = leak.leakSettling + leak.leakSeconds - (endOf(hold.plateau) - hold.plateau.start) / BINS_PER_SECOND
  return `Leak test: leave the pump alone${left > 0 ? ` for ${Math.ceil(left)} s` : ''}.`
}

/** `switched` says that the gauge has gone over to another unit. */
export function adviceOn(holds: Holds, now: number, next: string, switched: string | null): Advice {
  const { gauge, sensors, taken, skipped, short } = holds
  if (switched) return { tone: 'danger', text: switched }
  if (pressureNow(gauge, now) === null)
    return gauge.filled.length === 0 && now < FIRST_READING
      ? { tone: 'warning', text: 'Waiting for the gauge…' }
      : { tone: 'danger', text: 'The gauge sends no readings. Check its cable, and whether it must be asked.' }
  if (sensors.every(({ fault }) => fault) && now > FIRST_READING)
    return { tone: 'danger', text: 'No sensor gives points. The table says why.' }
  if (holds.atRemoved)
    return { tone: 'warning', text: 'This point was removed. To take it again, leave the pressure and come back.' }
  const last = gauge.filled[gauge.filled.length - 1]
  const hold = [...taken, ...skipped].find(({ plateau }) => endOf(plateau) === last)
  if (hold && taken.includes(hold) && next === LEAK_FAILED) return { tone: 'danger', text: next }
  if (hold && taken.includes(hold)) return { tone: 'good', text: `Point taken. ${next}` }
  if (hold?.readings.includes('beyond')) return { tone: 'danger', text: GAUGE_AT_ITS_END }
  if (hold && isGaugeFrozen(hold)) return { tone: 'danger', text: FROZEN_GAUGE }
  if (short.some(({ isOpen }) => isOpen) || hold?.readings.includes('settling'))
    return { tone: 'warning', text: 'Hold it there: the gauge is still settling…' }
  if (hold) {
    const miss = hold.readings.find((_, at) => !sensors[at].fault) ?? 'silent'
    return isReading(miss) || last - hold.plateau.ends[0] < PATIENCE || hold.readings.some(isReading)
      ? { tone: 'warning', text: 'Hold it there…' }
      : { tone: 'danger', text: `The gauge is steady, but the sensor gives no point: ${MISSES[miss]}.` }
  }
  const slopes = [0, 1, 2].map(
    (back) => gauge.level(last - (back + 1) * windowOf(gauge), last - back * windowOf(gauge))?.slope,
  )
  const falls = slopes.map((slope = 0) => -slope * BINS_PER_SECOND)
  if (falls.every((fall) => fall > MAX_SAG && fall < FASTEST_LEAK))
    return {
      tone: 'danger',
      text: `The pressure falls by ${falls[0].toFixed(1)} mmHg/s, too fast for a point. Is there a leak?`,
    }
  return { tone: 'warning', text: next }
}

import { rangeOf } from '@shared/analysis/pressure/calibration/coverage'
import { type EarlierLine, isComparable } from '@shared/analysis/pressure/calibration/drift'
import type { Holds, ManifoldHold } from '@shared/analysis/pressure/calibration/holds/find-holds'
import { leakDuring, LOWEST_LEAK_START } from '@shared/analysis/pressure/calibration/holds/hold-leak'
import { PROVING_SPAN } from '@shared/analysis/pressure/calibration/holds/response'
import { pointsOf } from '@shared/analysis/pressure/calibration/holds/sensor-points'
import { BINS_PER_SECOND } from '@shared/analysis/pressure/calibration/holds/trace'
import { stepsOf } from '@shared/analysis/pressure/calibration/procedure-steps'
import { spanFault } from '@shared/analysis/pressure/calibration/span'
import { type Fit, fitPoints } from '@shared/analysis/pressure/calibration/verification'
import type { Calibration, CalibrationDetails, CalibrationPoint } from '@shared/model/calibration'
import { type Procedure, USUAL_PROCEDURE } from '@shared/model/procedure'
import type { SensorOutcome } from '@shared/reports/pressure/summary'
import { newCalibration } from '../../../workbench/calibrations/new-calibration'

/** In mmHg: no cuff calibration stays above this, and the air in a room does. */
const ABSOLUTE_FROM = 500
const ABSOLUTE = `The gauge never reads below ${ABSOLUTE_FROM} mmHg, so it shows absolute pressure, or its unit is wrong. Zero it, or give its channel an offset.`

export interface SensorFacts {
  readonly serial: string
  readonly channel: string
  readonly rawUnit: string
  readonly simulated: boolean
  /** For the as-found results. */
  readonly previous: EarlierLine | null
  /** The calibration that is verified, whose line is kept. */
  readonly kept?: Calibration
}

export interface RunFacts {
  readonly sensors: readonly SensorFacts[]
  /** Null where the references are typed. */
  readonly gauge: { readonly name: string; readonly unit: string } | null
  readonly fit: Fit
  readonly limit: number
  readonly details: CalibrationDetails
  readonly procedure?: Procedure
  /** With no procedure, the usual one must be done. */
  readonly needsUsualRange?: boolean
  /** When a recording was made. */
  readonly measuredAt?: string
}

export const procedureOf = ({ procedure, needsUsualRange, limit }: RunFacts): Procedure | undefined =>
  procedure ?? (needsUsualRange ? { ...USUAL_PROCEDURE, errorLimit: limit } : undefined)

/** The holds that may serve as the procedure's leak test: those high enough, from its last step on. */
export function leakHolds({ taken }: Holds, procedure: Procedure | undefined): ManifoldHold[] {
  if (!procedure?.leak) return []
  const last = Math.max(...stepsOf(procedure, taken).map(({ point }) => point ?? Infinity))
  const lowest = LOWEST_LEAK_START * procedure.leak.leakFrom
  return taken.slice(last).filter(({ reference }) => reference >= lowest)
}

/** The line with its points, why there is none, or null while the points are too few. */
function lineFor(points: CalibrationPoint[], { kept }: SensorFacts, fit: Fit) {
  if (points.length === 0) return null
  if (Math.min(...points.map(({ reference }) => reference)) > ABSOLUTE_FROM) return ABSOLUTE
  if (kept) {
    const { gain, offset, inBoard } = kept
    const checks = points.map((point) => ({ ...point, fitted: false }))
    return { gain, offset, inBoard, points: checks, range: rangeOf(kept), method: 'verification' as const }
  }
  const [one, other] = points.filter(({ fitted }) => fitted)
  if (!other || Math.abs(other.reference - one.reference) < PROVING_SPAN) return null
  return spanFault(one, other) ?? { ...fitPoints(points, fit), method: fit }
}

/** Each sensor's calibration as the holds stand. No sensor's depends on another's readings. */
export function outcomesOf(holds: Holds, run: RunFacts): SensorOutcome[] {
  const [{ limit }, procedure] = [run, procedureOf(run)]
  return run.sensors.map((facts, index) => {
    const { serial, channel, rawUnit, simulated, previous } = facts
    const { points, missed, fault } = pointsOf(holds, index)
    const line = fault ?? lineFor(points, facts, run.fit)
    if (line === null || typeof line === 'string') return { serial, channel, record: null, fault: line }
    const { signal, response } = holds.sensors[index]
    const { lag = 0, damping = 0 } = response ?? {}
    const leak = leakHolds(holds, procedure)
      .map(({ plateau }) => procedure?.leak && leakDuring(plateau, signal, { line, lag }, procedure.leak))
      .findLast((result) => typeof result === 'object')
    const { number } = run.details
    // Each certificate has a number of its own.
    const details = {
      ...run.details,
      number: number && run.sensors.length > 1 ? `${number.slice(0, 196)}-${index + 1}` : number,
    }
    const record = newCalibration({
      ...{ quantity: 'pressure', unit: 'mmHg', sensor: serial, rawUnit, simulated, limit, procedure, details, leak },
      ...line,
      previous: previous && !facts.kept?.inBoard && isComparable(previous, line.gain) ? previous : null,
      missed: missed.length > 0 ? missed.slice(0, 200) : undefined,
      gauge: run.gauge ? { ...run.gauge, lag: Math.round(lag + damping) / BINS_PER_SECOND } : undefined,
    })
    return { serial, channel, record: { ...record, createdAt: run.measuredAt ?? record.createdAt }, fault: null }
  })
}

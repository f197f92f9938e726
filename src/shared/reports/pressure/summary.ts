import { testedRange } from '../../analysis/pressure/calibration/coverage'
import { verdictOf, verify } from '../../analysis/pressure/calibration/verification'
import type { Calibration } from '../../model/calibration'
import { csvRow } from '../../util/csv'
import { boardFinding } from './board-command'
import { groundsOf } from './calibration-words'
import { certificateNumber } from './certificate'

/** One of several sensors that were calibrated together. */
export interface SensorOutcome {
  readonly serial: string
  readonly channel: string
  /** Null until it has a line. */
  readonly record: Calibration | null
  /** Why it gets none. */
  readonly fault: string | null
}

export function outcomeOf({ record, fault }: SensorOutcome) {
  const verification = record && verify(record)
  const finding = record && boardFinding(record)
  const grounds = verification && verification.pass !== true && finding?.took !== false ? groundsOf(verification) : []
  return {
    verification,
    /** Null also for readings that are no pressures. */
    maxError: finding?.took === false ? null : (verification?.maxError ?? null),
    pass: verification ? verification.pass : fault ? false : null,
    verdict: verification ? verdictOf(verification.pass) : 'No result',
    reason: fault ?? [...(finding ? [finding.text] : []), ...grounds].join(' '),
  }
}

// prettier-ignore
const HEADINGS = [
  'serial', 'channel', 'result', 'gain_mmHg_per_raw', 'offset_mmHg', 'max_error_mmHg', 'limit_mmHg', 'non_linearity_mmHg',
  'hysteresis_mmHg', 'leak_mmHg_per_min', 'from_mmHg', 'to_mmHg', 'points', 'certificate', 'date', 'simulated', 'reason',
]

/** A row for each sensor, those with no result too. Gains and offsets are not rounded. */
export function summaryCsv(outcomes: readonly SensorOutcome[]): string {
  const rows = outcomes.map((outcome) => {
    const { serial, channel, record } = outcome
    const { verification, verdict, reason, maxError } = outcomeOf(outcome)
    if (!record || !verification) return [serial, channel, verdict, ...HEADINGS.slice(4).map(() => null), reason]
    const { nonLinearity, hysteresis, points } = verification
    const { gain, offset } = record.inBoard ?? record
    const figures = [
      maxError,
      record.limit,
      nonLinearity,
      hysteresis,
      record.leak?.rate ?? null,
      ...testedRange(points),
    ]
    return [
      ...[serial, channel, verdict, gain, offset],
      ...figures.map((figure) => (figure === null ? null : Number(figure.toFixed(3)))),
      ...[points.length, certificateNumber(record), record.createdAt, record.simulated ? 'yes' : 'no', reason],
    ]
  })
  return [HEADINGS, ...rows].map((row) => csvRow(row)).join('')
}

import { rangeOf } from '@shared/analysis/pressure/calibration/coverage'
import { REVERSED } from '@shared/analysis/pressure/calibration/verification'
import type { Line } from '@shared/analysis/linear-fit'
import { type Calibration, type CalibrationDetails, calibrationDetails, calibrationIn } from '@shared/model/calibration'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../../recording/channel'
import type { CalibrationStore } from '../../../workbench/calibrations/calibration-store'

/** A gain that has changed by more than this share is more likely a user's mistake than drift. */
const SUSPECT_GAIN_CHANGE = 0.2

/** The calibration that a new run of this sensor starts from. With `until`, a time in ms, later ones do not count. */
export function previousOf(
  store: CalibrationStore,
  channel: Channel,
  sensor: string,
  until = Infinity,
): Calibration | null {
  const inForce = calibrationIn(channel.setup)
  const stored = store.history('pressure', sensor).findLast(({ createdAt }) => Date.parse(createdAt) <= until)
  const known = inForce?.sensor === sensor ? inForce : stored
  return known?.unit === 'mmHg' ? known : null
}

/** What a board that was sent its line should now show: its readings are the pressures. */
export function expectedOfBoard(store: CalibrationStore, sensor: string): Calibration {
  const sentAt = ({ sent }: Calibration): string => sent?.at(-1)?.at ?? ''
  const record = store
    .history('pressure', sensor)
    .filter(sentAt)
    .sort((one, other) => sentAt(one).localeCompare(sentAt(other)))
    .at(-1)
  if (!record) throw new UserError(`No calibration of ${sensor} was sent to a board.`)
  const { gain, offset } = record
  return { ...record, gain: 1, offset: 0, method: 'verification', range: rangeOf(record), inBoard: { gain, offset } }
}

/** The laboratory, the operator and the reference instrument change less often than the sensor does. */
export function usualDetails(store: CalibrationStore, previous: Calibration | null): CalibrationDetails {
  const {
    laboratory,
    operator,
    approver,
    referenceName,
    referenceSerial,
    referenceDue,
    referenceUncertainty,
    traceability,
  } = store.latest('pressure')?.details ?? {}
  const reference = { referenceName, referenceSerial, referenceDue, referenceUncertainty, traceability }
  return calibrationDetails.parse({ laboratory, operator, approver, ...reference, item: previous?.details.item })
}

export function gainWarnings(gain: number, previous: Line | null): string[] {
  const change = Math.abs(gain / (previous?.gain ?? gain)) - 1
  const changed = `The gain is ${Math.abs(100 * change).toFixed(0)} % off the previous one. Check the reference value, its unit and the sensor’s serial number.`
  return [...(gain < 0 ? [REVERSED] : []), ...(Math.abs(change) > SUSPECT_GAIN_CHANGE ? [changed] : [])]
}

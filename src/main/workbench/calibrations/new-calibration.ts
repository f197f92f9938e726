import { randomUUID } from 'node:crypto'
import { type Calibration, calibration, type CalibrationDraft } from '@shared/model/calibration'
import { checked } from '@shared/util/checked'
import { SOFTWARE } from '@shared/util/software'

export function newCalibration(draft: CalibrationDraft): Calibration {
  const stamp = { version: 1, id: randomUUID(), createdAt: new Date().toISOString(), software: SOFTWARE }
  return checked(calibration, { ...draft, ...stamp }, 'Invalid calibration')
}

import type { Calibration } from '@shared/model/calibration'
import { certificate, certificateNumber } from '@shared/reports/pressure/certificate'
import { safeFileName } from '@shared/util/file-name'
import { saveAs } from '../../../host/download'

export const fileNameOf = (record: Calibration, extension: string): string =>
  safeFileName(`${record.sensor || 'sensor'}-${certificateNumber(record)}.${extension}`)

export const saveCertificate = (record: Calibration): void =>
  saveAs(fileNameOf(record, 'html'), certificate(record, new Date()))

import { basename } from 'node:path'
import { z } from 'zod'
import { doubtOf, verify } from '@shared/analysis/pressure/calibration/verification'
import { MAX_CALIBRATION_FILE_BYTES } from '@shared/api/pressure/records'
import { type Calibration, calibration } from '@shared/model/calibration'
import { groundsOf } from '@shared/reports/pressure/calibration-words'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import { parseJson } from '@shared/util/json'
import { readText } from '../../formats/text-file'
import { listFaults, salvage } from '../../system/salvage'
import { newCalibration } from './new-calibration'

export const calibrationList = z.object({ version: z.literal(1), calibrations: z.array(calibration) })

const coefficients = calibration
  .pick({ gain: true, offset: true })
  .extend({ unit: calibration.shape.unit.default('mmHg'), sensor: calibration.shape.sensor.default('') })

/** One calibration is written by itself, so that its gain and offset are at the top. */
export function calibrationFileText(calibrations: readonly Calibration[]): string {
  return JSON.stringify(calibrations.length === 1 ? calibrations[0] : { version: 1, calibrations }, null, 2) + '\n'
}

function parseObject(text: string, name: string): object {
  const value = parseJson(text, name)
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value
  throw new UserError(`${name} is no calibration: it must be a JSON object with "gain" and "offset".`)
}

/**
 * Reads one calibration, a list of them, or just `{"gain": …, "offset": …}`. With `leftOut`, the bad records of a list
 * are told to it and the others are read.
 */
export function parseCalibrationFile(text: string, name: string, leftOut?: (message: string) => void): Calibration[] {
  const value = parseObject(text, name)
  if ('version' in value && typeof value.version === 'number' && value.version > 1)
    throw new UserError(`${name} has version ${value.version}, from a newer Vitalbench. Update this one to read it.`)
  const what = `${name} is no valid calibration`
  if ('calibrations' in value) {
    const read = leftOut && salvage(calibrationList, value, { version: 1, calibrations: [] })
    if (!read?.value.calibrations.length) return checked(calibrationList, value, what).calibrations
    if (read.faults.length > 0) leftOut?.(`Left out of ${name}: ${listFaults(read.faults)}.`)
    return read.value.calibrations
  }
  if ('id' in value && 'method' in value) return [checked(calibration, value, what)]
  return [newCalibration({ ...checked(coefficients, value, what), quantity: 'pressure', method: 'entered' })]
}

/** The one calibration in a file, or the newest of one sensor's history. */
export async function readCalibration(path: string, warn: (message: string) => void): Promise<Calibration> {
  const all = parseCalibrationFile(await readText(path, MAX_CALIBRATION_FILE_BYTES), basename(path))
  const sensors = new Set(all.map(({ sensor }) => sensor))
  if (sensors.size !== 1)
    throw new UserError(`${basename(path)} holds ${plural(sensors.size, 'sensor')}. Export one alone.`)
  const newest = all.reduce((one, other) => (Date.parse(other.createdAt) >= Date.parse(one.createdAt) ? other : one))
  if (all.length > 1)
    warn(`${basename(path)} holds ${all.length} calibrations. The newest, of ${newest.createdAt}, is used.`)
  const verification = verify(newest)
  if (verification.pass === false) warn(`${basename(path)} did not pass. ${groundsOf(verification).join(' ')}`)
  // Two bare points claim no check. More were meant as one, so the user may take them for a pass.
  if (verification.pass === null && verification.nonLinearity !== null && newest.limit !== null)
    warn(`${basename(path)} is not verified. ${doubtOf(verification)}`)
  return newest
}

import { resolve } from 'node:path'
import { type Command, Option } from 'commander'
import { spanFault } from '@shared/analysis/pressure/calibration/span'
import {
  type Fit,
  fitPoints,
  FITS,
  REVERSED,
  verdictOf,
  verify,
} from '@shared/analysis/pressure/calibration/verification'
import { type Calibration, calibrationDetails } from '@shared/model/calibration'
import { MMHG_PER, PRESSURE_UNITS, type PressureUnit, pressureUnitIn, USUAL_ERROR_LIMIT } from '@shared/model/pressure'
import { cHeader } from '@shared/reports/pressure/c-header'
import {
  groundsOf,
  hundredths,
  METHOD_NAMES,
  signed,
  verificationFacts,
} from '@shared/reports/pressure/calibration-words'
import { UserError } from '@shared/util/errors'
import { formatNumber } from '@shared/util/format'
import { writeAtomically } from '../../../system/write-file'
import { calibrationFileText, readCalibration } from '../../../workbench/calibrations/calibration-file'
import { newCalibration } from '../../../workbench/calibrations/new-calibration'
import { positiveNumber, type Settings, settingsOption } from '../arguments'
import type { CliCommand } from '../main'
import { print, printJson, refuseOverwrite, say, table, warn } from '../output'

interface Flags {
  readonly json?: boolean
  readonly out?: string
  readonly certificate?: string
  readonly header?: string
  readonly fit: Fit
  readonly limit: number
  readonly unit?: PressureUnit
  readonly previous?: string
  readonly sensor?: string
  readonly noise?: number
  readonly referenceUncertainty?: number
  readonly detail?: Settings
  readonly layout?: Settings
  readonly force?: boolean
}

const DETAILS = Object.keys(calibrationDetails.shape).filter((key) => key !== 'referenceUncertainty')

async function fitTable(path: string, flags: Flags): Promise<{ record: Calibration; warnings: string[] }> {
  const { readPointsTable } = await import('../../../features/pressure/points/points-table')
  const { points, rawUnit, guesses, warnings } = await readPointsTable(path, flags.unit, flags.layout)
  const stored = flags.previous === undefined ? null : await readCalibration(flags.previous, warn)
  // Readings in a unit of pressure are calibrated already, so they give the as-found line.
  const indicatedIn = stored ? null : pressureUnitIn(rawUnit)
  const previous = indicatedIn ? { gain: MMHG_PER[indicatedIn], offset: 0 } : stored
  const noisy = points.map((point) => ({ ...point, noise: flags.noise }))
  const ends = noisy.filter(({ fitted }) => fitted)
  const line = fitPoints(noisy, ends.length < 2 ? 'least-squares' : flags.fit)
  // A typed table may be rounded to any precision, so only a stated noise can invalidate its span.
  const lost = spanFault({ ...ends[0], resolution: 0 }, { ...ends[1], resolution: 0 })
  if (lost) throw new UserError(lost)
  const typed = Object.fromEntries(Object.entries(flags.detail ?? {}).map(([key, value]) => [key, String(value)]))
  // The certificate must list the guesses behind its result.
  const notes = [typed.notes ?? '', ...guesses].join(' ').trim()
  const details = { ...typed, notes, referenceUncertainty: flags.referenceUncertainty }
  const facts = { quantity: 'pressure', unit: 'mmHg', rawUnit, sensor: flags.sensor ?? stored?.sensor ?? '', details }
  const record = newCalibration({ ...facts, ...line, method: flags.fit, limit: flags.limit, previous })
  const verification = verify(record)
  const unverified = verification.pass === null ? [`Not verified. ${verification.tests[0].reason}`] : []
  const offAsFound =
    indicatedIn && verification.asFoundPass === false
      ? [
          `The readings are in ${indicatedIn} already, and fail as found, by up to ${hundredths(verification.asFoundMaxError ?? NaN)} mmHg. The result holds only once the new gain and offset are applied.`,
        ]
      : []
  return { record, warnings: [...warnings, ...(line.gain < 0 ? [REVERSED] : []), ...offAsFound, ...unverified] }
}

function asText(record: Calibration): string {
  const verification = verify(record)
  const facts = [
    ['Result', `${verdictOf(verification.pass)} (limit ${record.limit} mmHg)`],
    ...groundsOf(verification).map((ground) => ['', ground]),
    ['Method', METHOD_NAMES[record.method]],
    ['Gain', `${formatNumber(record.gain, 9)} mmHg per raw unit`],
    ['Offset', `${formatNumber(record.offset, 9)} mmHg`],
    ...verificationFacts(verification, record),
  ]
  const rows = verification.points.map(({ reference, direction = '', raw, error, asFoundError, fitted }) => [
    hundredths(reference),
    direction,
    formatNumber(raw, 9),
    signed(asFoundError),
    signed(error),
    fitted ? 'fitted' : '',
  ])
  return `${table(facts)}\n\n${table([['Reference', 'Going', 'Raw', 'As found', 'As left', ''], ...rows])}`
}

async function calibrate(path: string, flags: Flags, command: Command): Promise<void> {
  const unknown = Object.keys(flags.detail ?? {}).find((key) => !DETAILS.includes(key))
  if (unknown) command.error(`error: --detail has no "${unknown}". It takes ${DETAILS.join(', ')}.`)
  const outputs = [flags.out, flags.certificate, flags.header].filter((output) => output !== undefined)
  if (new Set([path, ...outputs].map((file) => resolve(file))).size <= outputs.length)
    command.error('error: the table and each output need a name of their own')
  for (const output of outputs) refuseOverwrite(output, flags.force)

  const { record, warnings } = await fitTable(path, flags)
  warnings.forEach(warn)
  const { certificate } = await import('@shared/reports/pressure/certificate')
  if (flags.header !== undefined) writeAtomically(flags.header, cHeader(record))
  if (flags.certificate !== undefined) writeAtomically(flags.certificate, certificate(record, new Date()))
  if (flags.out !== undefined) writeAtomically(flags.out, calibrationFileText([record]))
  if (outputs.length > 0) say(`Wrote ${outputs.join(', ')}.`)
  if (!flags.json) return print(asText(record))
  const { gain, offset, unit, method, limit } = record
  const { points, ...figures } = verify(record)
  return printJson({ gain, offset, unit, method, limit, ...figures, verified: figures.pass !== null, warnings, points })
}

export default ((program) => {
  program
    .command('calibrate <POINTS.csv>')
    .description('fit a pressure calibration to a table (text or xlsx): reference in mmHg, raw reading')
    .option('--json', 'print JSON')
    .option('--out <CAL.json>', 'write the calibration')
    .option('--certificate <OUT.html>', 'write a certificate')
    .option('--header <OUT.h>', 'write the coefficients as a C header')
    .addOption(new Option('--fit <FIT>', 'through the two ends, or all points').choices(FITS).default('two-point'))
    .option('--limit <MMHG>', 'the largest error that passes', positiveNumber, USUAL_ERROR_LIMIT)
    .addOption(new Option('--unit <UNIT>', 'of the references, where the table does not say').choices(PRESSURE_UNITS))
    .option('--previous <CAL.json>', 'the calibration before this one, for as-found results')
    .option('--sensor <SERIAL>', 'the sensor’s serial number')
    .option('--noise <RAW>', 'the standard deviation of a raw reading', positiveNumber)
    .option('--reference-uncertainty <MMHG>', 'the reference’s expanded uncertainty (k = 2)', positiveNumber)
    .addOption(settingsOption('--detail', `for the certificate: ${DETAILS.join(', ')}`))
    .addOption(settingsOption('--layout', 'correct what was guessed: separator, decimal, header, start, sheet'))
    .option('--force', 'overwrite existing files')
    .action(calibrate)
}) satisfies CliCommand

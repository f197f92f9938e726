import { resolve } from 'node:path'
import { type Command, Option } from 'commander'
import { describeRange } from '@shared/analysis/pressure/calibration/coverage'
import { dateWarnings } from '@shared/analysis/pressure/calibration/dates'
import { spanFault } from '@shared/analysis/pressure/calibration/span'
import {
  doubtOf,
  fitPoints,
  FITS,
  REVERSED,
  verdictOf,
  verify,
} from '@shared/analysis/pressure/calibration/verification'
import { type Calibration, calibrationDetails } from '@shared/model/calibration'
import { GAUGE_UNIT_NAMES, MMHG_PER, PRESSURE_UNITS, pressureUnitIn, USUAL_ERROR_LIMIT } from '@shared/model/pressure'
import { cHeader } from '@shared/reports/pressure/c-header'
import {
  groundsOf,
  hundredths,
  METHOD_NAMES,
  signed,
  verificationFacts,
} from '@shared/reports/pressure/calibration-words'
import { outcomeOf, type SensorOutcome, summaryCsv } from '@shared/reports/pressure/summary'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import { safeFileName } from '@shared/util/file-name'
import { formatNumber } from '@shared/util/format'
import { writeAtomically } from '../../../system/write-file'
import { calibrationFileText, readCalibration } from '../../../workbench/calibrations/calibration-file'
import { newCalibration } from '../../../workbench/calibrations/new-calibration'
import { positiveNumber, type Settings, settingsOption } from '../arguments'
import type { Fitted, SignalFlags } from '../calibrate-holds'
import { deviceOption } from '../device-flag'
import type { CliCommand } from '../main'
import { mathOption } from '../math-flag'
import { print, printJson, refuseOverwrite, say, table, warn } from '../output'

interface Flags extends SignalFlags {
  readonly json?: boolean
  readonly out?: string
  readonly certificate?: string
  readonly header?: string
  readonly summary?: string
  readonly noise?: number
  readonly referenceUncertainty?: number
  readonly detail?: Settings
  readonly force?: boolean
}

const DETAILS = Object.keys(calibrationDetails.shape).filter((key) => key !== 'referenceUncertainty')

/** The certificate must list the guesses behind its result. */
function detailsFrom({ detail = {}, referenceUncertainty }: Flags, guesses: readonly string[] = []) {
  const typed = Object.fromEntries(Object.entries(detail).map(([key, value]) => [key, String(value)]))
  const notes = [typed.notes ?? '', ...guesses].join(' ').trim()
  return checked(calibrationDetails, { ...typed, notes, referenceUncertainty }, 'Invalid --detail')
}

async function fitSignals(path: string, flags: Flags): Promise<Fitted> {
  const { fitHolds } = await import('../calibrate-holds')
  return fitHolds(path, flags, detailsFrom(flags))
}

async function fitTable(path: string, flags: Flags): Promise<Fitted> {
  const { readPointsTable } = await import('../../../features/pressure/points/points-table')
  const { points, rawUnit, guesses, warnings } = await readPointsTable(
    path,
    pressureUnitIn(flags.unit ?? '') ?? undefined,
    flags.layout,
  )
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
  const details = detailsFrom(flags, guesses)
  const facts = { quantity: 'pressure', unit: 'mmHg', rawUnit, sensor: flags.sensor ?? stored?.sensor ?? '', details }
  const record = newCalibration({ ...facts, ...line, method: flags.fit, limit: flags.limit, previous })
  const verification = verify(record)
  const offAsFound =
    indicatedIn && verification.asFoundPass === false
      ? [
          `The readings are in ${indicatedIn} already, and fail as found, by up to ${hundredths(verification.asFoundMaxError ?? NaN)} mmHg. The result holds only once the new gain and offset are applied.`,
        ]
      : []
  const outcomes = [{ serial: record.sensor, channel: '', record, fault: null }]
  return { outcomes, warnings: [...warnings, ...(line.gain < 0 ? [REVERSED] : []), ...offAsFound] }
}

function asText(record: Calibration): string {
  const verification = verify(record)
  const facts = [
    [
      'Result',
      `${verdictOf(verification.pass)}${record.gauge ? ` from ${describeRange(verification.range)}` : ''} (limit ${record.limit} mmHg)`,
    ],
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

function asJson(record: Calibration, warnings: readonly string[]) {
  const { gain, offset, unit, method, limit } = record
  const { points, ...figures } = verify(record)
  return { gain, offset, unit, method, limit, ...figures, verified: figures.pass !== null, warnings, points }
}

function asSummary(outcomes: readonly SensorOutcome[]): string {
  const rows = outcomes.map((outcome) => {
    const { verification, verdict, reason } = outcomeOf(outcome)
    const line = [outcome.record?.gain, outcome.record?.offset].map((value) => formatNumber(value ?? null, 9))
    const range = verification ? describeRange(verification.range) : ''
    return [
      outcome.serial,
      outcome.channel,
      verdict,
      range,
      ...line,
      hundredths(verification?.maxError ?? null),
      reason,
    ]
  })
  return table([['Sensor', 'Channel', 'Result', 'Range', 'Gain', 'Offset', 'Largest error', ''], ...rows])
}

function checkFlags(flags: Flags, command: Command): void {
  const unknown = Object.keys(flags.detail ?? {}).find((key) => !DETAILS.includes(key))
  if (unknown) command.error(`error: --detail has no "${unknown}". It takes ${DETAILS.join(', ')}.`)
  if (flags.referenceChannel !== undefined) {
    if (flags.channel === undefined) command.error('error: --reference-channel needs --channel, the sensor’s channel')
    if (flags.noise !== undefined) command.error('error: --noise is for a table of points. A signal shows its own.')
    return
  }
  const stray = (['channel', 'device', 'rate', 'set', 'math'] as const).find((flag) => flags[flag] !== undefined)
  if (stray) command.error(`error: --${stray} needs --reference-channel, the gauge’s channel`)
  if (flags.unit && !(flags.unit in MMHG_PER))
    command.error(`error: a table of points is in ${PRESSURE_UNITS.join(' or ')}, not in ${flags.unit}`)
}

/** Each output with its text. For several sensors, `{sensor}` in a name stands for the serial number. */
async function filesFor(outcomes: readonly SensorOutcome[], flags: Flags): Promise<[path: string, text: string][]> {
  const { certificate } = await import('@shared/reports/pressure/certificate')
  const writers = [
    [flags.out, (record: Calibration) => calibrationFileText([record])],
    [flags.certificate, (record: Calibration) => certificate(record, new Date())],
    [flags.header, cHeader],
  ] as const
  const files = outcomes.flatMap(({ serial, record }) =>
    writers.flatMap(([name, write]): [string, string][] =>
      record && name !== undefined ? [[name.replaceAll('{sensor}', () => safeFileName(serial)), write(record)]] : [],
    ),
  )
  return flags.summary === undefined ? files : [...files, [flags.summary, summaryCsv(outcomes)]]
}

async function calibrate(path: string, flags: Flags, command: Command): Promise<void> {
  function checkOutputs(outputs: readonly string[], advice = ''): void {
    if (new Set([path, ...outputs].map((file) => resolve(file))).size <= outputs.length)
      command.error(`error: the table and each output need a name of their own${advice}`)
    for (const output of outputs) refuseOverwrite(output, flags.force)
  }
  checkFlags(flags, command)
  checkOutputs([flags.out, flags.certificate, flags.header, flags.summary].filter((output) => output !== undefined))

  const found = await (flags.referenceChannel === undefined ? fitTable : fitSignals)(path, flags)
  const { outcomes } = found
  const first = outcomes.find(({ record }) => record)?.record
  const only = outcomes.length === 1 ? first : null
  const doubts = only && verify(only).pass === null ? [`Not verified. ${doubtOf(verify(only))}`] : []
  const warnings = [...found.warnings, ...doubts, ...(first ? dateWarnings(first) : [])]
  warnings.forEach(warn)
  const files = await filesFor(outcomes, flags)
  checkOutputs(
    files.map(([name]) => name),
    '. Put {sensor} in each name.',
  )
  for (const [name, text] of files) writeAtomically(name, text)
  if (files.length > 0) say(`Wrote ${files.map(([name]) => name).join(', ')}.`)
  if (only) return flags.json ? printJson(asJson(only, warnings)) : print(asText(only))
  if (!flags.json) return print(asSummary(outcomes))
  const sensors = outcomes.map(({ serial, channel, record, fault }) => ({
    ...{ sensor: serial, channel, fault },
    ...(record ? asJson(record, []) : { gain: null, offset: null, pass: null, verified: false }),
  }))
  return printJson({ sensors, warnings })
}

export default ((program) => {
  program
    .command('calibrate <FILE>')
    .description('fit a pressure calibration to a table of points (reference in mmHg, raw reading), or to a recording')
    .option('--reference-channel <NAME|INDEX>', 'the gauge’s channel: the points are taken from its steady holds')
    .option('--channel <NAME|INDEX>', 'with it: the sensor’s channel, or several with commas between')
    .option('--json', 'print JSON')
    .option('--out <CAL.json>', 'write the calibration')
    .option('--certificate <OUT.html>', 'write a certificate')
    .option('--header <OUT.h>', 'write the coefficients as a C header')
    .option('--summary <OUT.csv>', 'write a row for each sensor, with its verdict, gain and offset')
    .addOption(new Option('--fit <FIT>', 'through the two ends, or all points').choices(FITS).default('two-point'))
    .option('--limit <MMHG>', 'the largest error that passes', positiveNumber, USUAL_ERROR_LIMIT)
    .addOption(new Option('--unit <UNIT>', 'of the references, where the file does not say').choices(GAUGE_UNIT_NAMES))
    .option('--previous <CAL.json>', 'the calibration before this one, for as-found results')
    .option('--sensor <SERIAL>', 'the sensor’s serial number, or several with commas between')
    .option('--noise <RAW>', 'the standard deviation of a raw reading', positiveNumber)
    .option('--reference-uncertainty <MMHG>', 'the reference’s expanded uncertainty (k = 2)', positiveNumber)
    .addOption(settingsOption('--detail', `for the certificate: ${DETAILS.join(', ')}`))
    .addOption(settingsOption('--layout', 'correct what was guessed: separator, decimal, header, start, sheet'))
    .addOption(deviceOption('with --reference-channel: decode the bytes or the log as this device’s'))
    .addOption(settingsOption('--set', 'with --reference-channel: a setting of the device’s decoder'))
    .option('--rate <HZ>', 'with --reference-channel: the sample rate, where the file has none', positiveNumber)
    .addOption(mathOption())
    .option('--force', 'overwrite existing files')
    .action(calibrate)
}) satisfies CliCommand

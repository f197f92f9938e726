import { InvalidArgumentError, Option } from 'commander'
import {
  type Oscillometry,
  type OscillometryOptions,
  oscillometryOptions,
  phaseOf,
} from '@shared/analysis/pressure/oscillometry/result'
import { type Calibration, withCalibration } from '@shared/model/calibration'
import { UserError } from '@shared/util/errors'
import { withUnit } from '@shared/util/format'
import { candidatesFor, choiceRemark } from '../../../features/measuring/find-channel'
import { CuffChannel } from '../../../features/pressure/oscillometry/cuff-channel'
import type { Channel } from '../../../recording/channel'
import type { Session } from '../../../recording/session'
import { readCalibration } from '../../../workbench/calibrations/calibration-file'
import { warnIfSimulated } from '../../../workbench/calibrations/simulated'
import { addInputFlags, chooseChannel, type InputFlags, withInput, withProgress } from '../input'
import type { CliCommand } from '../main'
import { print, printJson, table, warn } from '../output'

type Flags = InputFlags & Partial<OscillometryOptions> & { readonly json?: boolean }

function ratio(text: string): number {
  if (oscillometryOptions.shape.systolicRatio.safeParse(Number(text)).success) return Number(text)
  throw new InvalidArgumentError('It must be a number from 0.1 to 0.95.')
}

const METHODS = oscillometryOptions.shape.method.unwrap().options

const tenths = (value: number | null): number | null => (value === null ? null : Number(value.toFixed(1)))

function figuresOf({ systolic, diastolic, mean, heartRate, phase, refusal }: Oscillometry) {
  const pressures = { systolic: tenths(systolic), diastolic: tenths(diastolic), mean: tenths(mean) }
  return {
    ...pressures,
    heartRate: tenths(heartRate),
    phase,
    cause: refusal?.cause ?? null,
    reason: refusal?.message ?? null,
  }
}

async function measure(session: Session, channel: Channel, options: OscillometryOptions) {
  const cuff = await withProgress('Measuring', (job) => CuffChannel.scan(channel, job))
  const { origin } = session
  let result = cuff.measure(undefined, options)
  const measurements = cuff.cycles.map((cycle, index) => {
    const measured = cuff.measure(cycle, options)
    // The file's result is that of the last cycle that has one.
    if (index === 0 || !measured.refusal || result.refusal) result = measured
    return { from: tenths(Math.max(0, cycle.from - origin)), to: tenths(cycle.to - origin), ...figuresOf(measured) }
  })
  return { channel, result, measurements }
}

/** The first candidate that gives a result; failing that, the first in which the pressure ramps. */
async function measureBest(session: Session, flags: Flags, record: Calibration | null, options: OscillometryOptions) {
  const named = chooseChannel(session, flags.channel, 'pressure')
  const tried = []
  for (const channel of flags.channel === undefined ? candidatesFor(session, 'pressure') : [named]) {
    const { id: channelId, setup } = channel
    if (record)
      session.apply({
        kind: 'setup',
        time: 0,
        channelId,
        setup: { ...withCalibration(setup, record), role: channel.role },
      })
    const measured = await measure(session, channel, options)
    if (!measured.result.refusal) return measured
    tried.push(measured)
  }
  return tried.find(({ result }) => !['no-ramp', 'bad-signal'].includes(result.refusal?.cause ?? '')) ?? tried[0]
}

async function analyze(session: Session, flags: Flags, record: Calibration | null): Promise<void> {
  const options = oscillometryOptions.parse(flags)
  const { channel, result, measurements } = await measureBest(session, flags, record, options)
  if (channel.untimed) throw new UserError('The file gives no sample rate. State it with --rate.')
  const told = session.warnings.length
  warnIfSimulated(session, channel)
  session.warnings.slice(told).forEach(warn)
  const { origin } = session
  const several = `The file holds ${measurements.length} cycles. This is the last that gives a result; --json lists all.`
  const warnings = [
    ...(result.refusal ? [result.refusal.message] : measurements.length > 1 ? [several] : []),
    ...result.warnings,
    ...(flags.channel === undefined ? choiceRemark(session, channel, 'pressure') : []),
  ]
  warnings.forEach(warn)

  const figures = figuresOf(result)
  if (flags.json) {
    const beats = result.beats.map((beat) => ({ ...beat, time: beat.time - origin }))
    const steps = result.steps.map(({ from, to }) => ({ from: from - origin, to: to - origin }))
    const working = { channel: channel.name, thresholds: result.thresholds, beats, steps, measurements }
    return printJson({ ...figures, method: options.method, warnings: [...session.warnings, ...warnings], ...working })
  }
  return print(
    table([
      ['Systolic', withUnit(figures.systolic, 'mmHg')],
      ['Diastolic', withUnit(figures.diastolic, 'mmHg')],
      ['Mean', withUnit(figures.mean, 'mmHg')],
      ['Pulse', withUnit(figures.heartRate, '/min')],
      ['Method', options.method + (figures.phase ? `, during ${phaseOf(result)}` : '')],
      ['Channel', channel.name],
      ...(figures.reason ? [['Reason', figures.reason]] : []),
    ]),
  )
}

export default ((command) => {
  addInputFlags(command.command('cuff <FILE>').description('blood pressure from the pulses in a cuff’s pressure'))
    .addOption(new Option('--method <METHOD>', 'ratio (default), s, or hycon: s during inflation').choices(METHODS))
    .option('--systolic-ratio <R>', 'ratio method: the share of the peak at systolic (default: 0.5)', ratio)
    .option('--diastolic-ratio <R>', 'ratio method: the share of the peak at diastolic (default: 0.7)', ratio)
    .option('--json', 'print JSON')
    .action(async (path: string, flags: Flags) => {
      // The calibration goes on each channel that is tried, since which one holds the pressure is not known yet.
      const record = flags.calibration === undefined ? null : await readCalibration(flags.calibration, warn)
      await withInput(path, { ...flags, calibration: undefined }, (session) => analyze(session, flags, record))
    })
}) satisfies CliCommand

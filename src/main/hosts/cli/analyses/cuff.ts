import { InvalidArgumentError, Option } from 'commander'
import { type Oscillometry, type OscillometryOptions, oscillometryOptions } from '@shared/analysis/oscillometry/result'
import { UserError } from '@shared/util/errors'
import { withUnit } from '@shared/util/format'
import { CuffChannel } from '../../../pressure/cuff-channel'
import type { Session } from '../../../recording/session'
import { addInputFlags, chooseChannel, type InputFlags, withInput, withProgress } from '../input'
import type { CliCommand } from '../main'
import { print, printJson, table, warn } from '../output'

type Flags = InputFlags & Partial<OscillometryOptions> & { readonly json?: boolean }

function ratio(text: string): number {
  if (oscillometryOptions.shape.systolicRatio.safeParse(Number(text)).success) return Number(text)
  throw new InvalidArgumentError('It must be a number from 0.1 to 0.95.')
}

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

async function analyze(session: Session, flags: Flags): Promise<void> {
  const channel = chooseChannel(session, flags.channel, 'pressure')
  if (channel.untimed) throw new UserError('The file gives no sample rate. State it with --rate.')
  const options = oscillometryOptions.parse(flags)
  const cuff = await withProgress('Measuring', (job) => CuffChannel.scan(channel, job))
  const { origin } = session
  let result = cuff.measure(undefined, options)
  const measurements = cuff.cycles.map((cycle, index) => {
    const measured = cuff.measure(cycle, options)
    // The last cycle with a result speaks for the file.
    if (index === 0 || !measured.refusal || result.refusal) result = measured
    return { from: tenths(Math.max(0, cycle.from - origin)), to: tenths(cycle.to - origin), ...figuresOf(measured) }
  })
  const several = `The file holds ${measurements.length} cycles. This is the last that gives a result; --json lists all.`
  const guessed = flags.channel === undefined && session.channels.length > 1 && channel.role !== 'pressure'
  const warnings = [
    ...(result.refusal ? [result.refusal.message] : measurements.length > 1 ? [several] : []),
    ...result.warnings,
    ...(result.refusal && guessed ? [`"${channel.name}" was measured. Choose another channel with --channel.`] : []),
  ]
  warnings.forEach(warn)

  const figures = figuresOf(result)
  if (flags.json) {
    const beats = result.beats.map((beat) => ({ ...beat, time: beat.time - origin }))
    const working = { channel: channel.name, thresholds: result.thresholds, beats, measurements }
    return printJson({ ...figures, method: options.method, warnings: [...session.warnings, ...warnings], ...working })
  }
  return print(
    table([
      ['Systolic', withUnit(figures.systolic, 'mmHg')],
      ['Diastolic', withUnit(figures.diastolic, 'mmHg')],
      ['Mean', withUnit(figures.mean, 'mmHg')],
      ['Pulse', withUnit(figures.heartRate, '/min')],
      ['Method', options.method + (figures.phase ? `, during ${figures.phase}` : '')],
      ...(figures.reason ? [['Reason', figures.reason]] : []),
    ]),
  )
}

export default ((command) => {
  addInputFlags(command.command('cuff <FILE>').description('blood pressure from the pulses in a cuff’s pressure'))
    .addOption(new Option('--method <METHOD>', 'how the envelope is read (default: ratio)').choices(['ratio', 's']))
    .option('--systolic-ratio <R>', 'ratio method: the share of the peak at systolic (default: 0.5)', ratio)
    .option('--diastolic-ratio <R>', 'ratio method: the share of the peak at diastolic (default: 0.7)', ratio)
    .option('--json', 'print JSON')
    .action((path: string, flags: Flags) =>
      withInput(path, flags, (session) => analyze(session, flags), { role: 'pressure' }),
    )
}) satisfies CliCommand

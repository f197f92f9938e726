import { type Command, Option } from 'commander'
import type { LinkRequest } from '@shared/api/sources'
import { type Calibration, withCalibration } from '@shared/model/calibration'
import { formatBytes, formatDuration, plural } from '@shared/util/format'
import { systemClock } from '../../../system/clock'
import { keepAwake } from '../../../system/keep-awake'
import { readCalibration } from '../../../workbench/calibrations/calibration-file'
import { warnIfSimulated } from '../../../workbench/calibrations/simulated'
import type { LiveBench } from '../../../workbench/live/live-bench'
import { hexByte, positiveNumber, type Settings, settingsOption, wholeNumber } from '../arguments'
import { chooseChannel, type InputFlags, openOptionsFrom } from '../input'
import { deviceOption } from '../device-flag'
import type { CliCommand } from '../main'
import { refuseOverwrite, say, warn } from '../output'
import { untilInterrupted } from '../signals'

interface Flags extends InputFlags {
  readonly device: string
  readonly port?: string
  readonly ble?: string
  readonly simulate?: boolean
  readonly link?: string
  readonly linkOption?: Settings
  readonly control?: Settings
  readonly out: string
  readonly baud?: number
  readonly seconds?: number
  readonly force?: boolean
}

const TELL_SECONDS = 0.2

function linkFrom(flags: Flags, command: Command): LinkRequest {
  if (flags.control && !flags.simulate) warn('--control is not used without --simulate.')
  if (flags.link && flags.port === undefined) warn('--link is not used without --port.')
  if (flags.baud && flags.ble !== undefined) warn('--baud is not used with --ble.')
  const options = { ...(flags.baud === undefined ? {} : { baudRate: flags.baud }), ...flags.linkOption }
  if (flags.simulate) return { kind: 'simulator', options: { ...options, controls: flags.control ?? {} } }
  if (flags.ble !== undefined) return { kind: 'ble', options: { ...options, target: flags.ble } }
  if (flags.port !== undefined) return { kind: flags.link ?? 'serial', options: { ...options, path: flags.port } }
  return command.error('error: give one of --port, --ble and --simulate')
}

/** A mistyped key would leave the default in force. */
function unknownKeys(flag: string, given: Settings = {}, known: object, ...aliases: string[]): string[] {
  return Object.keys(given)
    .filter((key) => !(key in known) && !aliases.includes(key))
    .map((key) => `${flag} ${key} is unknown, and not used. There are: ${Object.keys(known).join(', ') || 'none'}.`)
}

/** Resolves when the time is up or the device's run ends; rejects if the recording fails. */
function untilDone(bench: LiveBench, seconds: number | undefined): { done: Promise<void>; release: () => void } {
  let release = (): void => {}
  const done = new Promise<void>((resolve, reject) => {
    bench.onRunEnded.add(() => resolve())
    bench.onRecordingFailed.add(reject)
    // Polled, since one timer cannot be set for more than 24 days.
    release = systemClock.every(0.01, () => bench.recordedSeconds >= (seconds ?? Infinity) && resolve())
  })
  return { done, release }
}

/** The channels are known only once the device has sent data. */
function calibrateWhenSeen(bench: LiveBench, calibration: Calibration): void {
  const stop = bench.onEntry.add(() => {
    if (bench.session.channels.length === 0) return
    stop()
    const channel = chooseChannel(bench.session, undefined, 'pressure')
    const { id, setup } = channel
    warnIfSimulated(bench.session, channel, calibration)
    bench.submit({ kind: 'setup', time: bench.now(), channelId: id, setup: withCalibration(setup, calibration) })
  })
}

async function record(flags: Flags, command: Command): Promise<void> {
  const link = linkFrom(flags, command)
  refuseOverwrite(flags.out, flags.force)
  const { LiveBench } = await import('../../../workbench/live/live-bench')
  const bench = new LiveBench(systemClock, { countOnly: true })
  const { device = flags.device, settings: given } = openOptionsFrom(flags)
  const settings = { ...(flags.rate === undefined ? {} : { rate: flags.rate }), ...given }
  if (flags.calibration !== undefined) calibrateWhenSeen(bench, await readCalibration(flags.calibration, warn))
  const signals = untilInterrupted()
  const run = untilDone(bench, flags.seconds)
  const allowSleep = keepAwake(warn)
  let failure: Error | null = null
  bench.onRecordingFailed.add((error) => (failure = error))
  bench.onWarning.add(warn)
  try {
    const connecting = bench.connect({ device, settings, link }, () => bench.startRecording(flags.out, flags.force))
    const source = await Promise.race([connecting, signals.interrupted])
    if (!source) return say('Stopped before the link was open; nothing was recorded.')
    const { recorder } = bench
    say(`Recording ${flags.device} from ${source.label} to ${flags.out}. Ctrl-C stops.`)
    const told = new Set<string>()
    const tell = (messages: readonly string[]): void =>
      messages.filter((message) => !told.has(message) && told.add(message)).forEach(warn)
    tell(source.warnings)
    const controls = source.simulated ? source.device.controls.parse({}) : (flags.control ?? {})
    tell([
      ...unknownKeys('--set', flags.set, source.settings, 'config'),
      ...unknownKeys('--link-option', flags.linkOption, source.resolved.options),
      ...unknownKeys('--control', flags.control, controls),
    ])
    const stopTelling = systemClock.every(TELL_SECONDS, () => tell([...source.warnings, ...bench.session.warnings]))
    bench.onLinkChange.add(({ state }, message) => state !== 'closed' && say(message))
    await Promise.race([run.done, signals.interrupted]).finally(stopTelling)
    const toldUndecoded = source.undecoded
    await bench.stop()
    if (failure) throw failure as Error
    bench.session.finish()
    if (!toldUndecoded) bench.session.sources.get(source.id)?.warnIfUndecoded()
    tell(bench.session.warnings)
    const { bytesReceived = 0, problems = 0 } = bench.session.sources.get(source.id) ?? {}
    if (bytesReceived === 0) warn('The device sent nothing. Check the wiring, the port and the baud rate.')
    say(
      `Recorded ${formatDuration(recorder?.seconds ?? 0)}: ${formatBytes(bytesReceived)} received, ${plural(problems, 'problem')}.`,
    )
  } finally {
    run.release()
    await bench.stop()
    bench.session.close()
    signals.release()
    allowSleep()
  }
}

export default ((program) => {
  program
    .command('record')
    .description('record until the time is up, the run ends or Ctrl-C')
    .addOption(deviceOption('the device').makeOptionMandatory())
    .addOption(new Option('--port <PATH>', 'its serial port').conflicts(['ble', 'simulate']))
    .addOption(new Option('--ble <NAME_OR_ADDRESS>', 'its Bluetooth name or address').conflicts('simulate'))
    .option('--simulate', 'use its simulator')
    .requiredOption('--out <F.mcap>', 'the recording to write')
    .option('--baud <N>', 'the baud rate (default: the device’s own)', wholeNumber)
    .option('--rate <HZ>', 'the sample rate', positiveNumber)
    .option('--seconds <N>', 'how long to record', positiveNumber)
    .option('--config <BYTE>', 'wier: the configuration byte, in hex', hexByte)
    .option('--calibration <CAL.json>', 'a calibration for the pressure channel, kept in the recording')
    .option('--chip <NAME>', 'eeprom: 24c02, 24c08, 24c64, ...')
    .addOption(settingsOption('--set', 'a setting of the device'))
    .option('--link <KIND>', 'with --port: another kind of link than serial')
    .addOption(settingsOption('--link-option', 'an option of the link, such as parity=even or dtr=false'))
    .addOption(settingsOption('--control', 'a control of the simulator'))
    .option('--force', 'overwrite an existing file')
    .action(record)
}) satisfies CliCommand

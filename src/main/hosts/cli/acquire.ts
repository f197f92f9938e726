import type { Command } from 'commander'
import { type Calibration, withCalibration } from '@shared/model/calibration'
import { formatBytes, formatDuration, plural } from '@shared/util/format'
import { systemClock } from '../../system/clock'
import { Job } from '../../system/job'
import { keepAwake } from '../../system/keep-awake'
import { readCalibration } from '../../workbench/calibrations/calibration-file'
import { warnIfSimulated } from '../../workbench/calibrations/simulated'
import type { LiveBench } from '../../workbench/live/live-bench'
import { hexByte, positiveNumber, type Settings, settingsOption } from './arguments'
import { addBgapiFlags } from './bgapi-flags'
import { chooseChannel, type InputFlags, openOptionsFrom } from './input'
import { deviceOption } from './device-flag'
import { addLinkFlags, type LinkFlags, linkFrom } from './link-flags'
import type { LivePrinter } from './live-printer'
import { mathOption, waitingDefinitions } from './math-flag'
import { refuseOverwrite, say, warn, warnOnce } from './output'
import { untilInterrupted } from './signals'

export interface AcquireFlags extends InputFlags, LinkFlags {
  readonly device: string
  readonly out?: string
  readonly seconds?: number
  readonly force?: boolean
}

const TELL_SECONDS = 0.2

/** A mistyped key would leave the default in force. */
function unknownKeys(flag: string, given: Settings = {}, known: object, ...aliases: string[]): string[] {
  return Object.keys(given)
    .filter((key) => !(key in known) && !aliases.includes(key))
    .map((key) => `${flag} ${key} is unknown, and not used. There are: ${Object.keys(known).join(', ') || 'none'}.`)
}

/** Resolves when the time is up or the device's run ends; rejects if the recording fails. */
function untilDone(bench: LiveBench, isOver: () => boolean): { done: Promise<void>; release: () => void } {
  let release = (): void => {}
  const done = new Promise<void>((resolve, reject) => {
    bench.onRunEnded.add(() => resolve())
    bench.onRecordingFailed.add(reject)
    // Polled, since one timer cannot be set for more than 24 days.
    release = systemClock.every(0.01, () => isOver() && resolve())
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

/** Runs a device until the time is up, its run ends or Ctrl-C. It is recorded if there is `--out`. */
export async function acquire(flags: AcquireFlags, command: Command, printer?: LivePrinter): Promise<void> {
  const { out, seconds = Infinity } = flags
  const link = linkFrom(flags, command)
  if (out !== undefined) refuseOverwrite(out, flags.force)
  const { LiveBench } = await import('../../workbench/live/live-bench')
  const bench = new LiveBench(systemClock, { countOnly: !printer })
  const { device = flags.device, settings: given } = openOptionsFrom(flags)
  const settings = { ...given, ...(flags.rate !== undefined && flags.set?.rate === undefined && { rate: flags.rate }) }
  if (flags.calibration !== undefined) calibrateWhenSeen(bench, await readCalibration(flags.calibration, warn))
  const signals = untilInterrupted()
  // A dongle is on the bench, and the bench's clock runs, before the device is found.
  let openedAt: number | null = null
  const elapsed = (): number => bench.now() - (openedAt ?? 0)
  const run = untilDone(bench, () => openedAt !== null && (elapsed() >= seconds || printer?.readerLeft === true))
  const allowSleep = keepAwake(warn)
  let failure: Error | null = null
  bench.onRecordingFailed.add((error) => (failure = error))
  bench.onWarning.add(warn)
  try {
    const connecting = bench.connect({ device, settings, link }, () => {
      if (out !== undefined) bench.startRecording(out, flags.force)
      openedAt = bench.now()
      printer?.start(bench.session)
    })
    const source = await Promise.race([connecting, signals.interrupted])
    if (!source) return say('Stopped before the link was open; nothing was recorded.')
    for (const entry of waitingDefinitions(source.id, flags.math)) bench.submit(entry)
    const { formulas } = bench.session
    const { recorder } = bench
    const what = `${flags.device} from ${source.label}`
    say(`${recorder ? `Recording ${what} to ${out}` : `Streaming ${what}`}. Ctrl-C stops.`)
    warnOnce(source.warnings)
    const controls = source.simulated ? source.device.controls.parse({}) : (flags.control ?? {})
    warnOnce([
      ...unknownKeys('--set', flags.set, source.settings, 'config'),
      ...unknownKeys('--link-option', flags.linkOption, source.resolved.options),
      ...unknownKeys('--control', flags.control, controls),
    ])
    const stopTelling = systemClock.every(TELL_SECONDS, () => {
      formulas.update()
      formulas.tell()
      warnOnce([...source.warnings, ...bench.session.warnings])
    })
    bench.onLinkChange.add(({ state }, message) => state !== 'closed' && say(message))
    await Promise.race([run.done, signals.interrupted]).finally(stopTelling)
    const toldUndecoded = source.undecoded
    await bench.stop()
    const duration = formatDuration(recorder?.seconds ?? elapsed())
    if (failure) throw failure as Error
    bench.session.finish()
    formulas.ended = true
    await formulas.catchUp(new Job())
    await printer?.finish()
    if (!toldUndecoded) bench.session.sources.get(source.id)?.warnIfUndecoded()
    warnOnce(bench.session.warnings)
    const { bytesReceived = 0, problems = 0 } = bench.session.sources.get(source.id) ?? {}
    if (bytesReceived === 0) warnOnce([source.silenceWarning])
    say(
      `${recorder ? 'Recorded' : 'Streamed'} ${duration}: ${formatBytes(bytesReceived)} received, ${plural(problems, 'problem')}.`,
    )
  } finally {
    run.release()
    printer?.stop()
    await bench.stop()
    bench.session.close()
    signals.release()
    allowSleep()
  }
}

export const addAcquireFlags = (command: Command): Command =>
  addBgapiFlags(addLinkFlags(command.addOption(deviceOption('the device').makeOptionMandatory())))
    .option('--rate <HZ>', 'the sample rate', positiveNumber)
    .option('--seconds <N>', 'stop this long after the device is connected', positiveNumber)
    .option('--config <BYTE>', 'wier: the configuration byte, in hex', hexByte)
    .option('--calibration <CAL.json>', 'a calibration for the pressure channel, kept in the recording')
    .option('--chip <NAME>', 'eeprom: 24c02, 24c08, 24c64, ...')
    .addOption(settingsOption('--set', 'a setting of the device'))
    .addOption(mathOption())
    .option('--force', 'overwrite an existing file')

import { Argument } from 'commander'
import { serialOptions } from '@shared/api/serial'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import { deviceById, linkDefaults, settingsFor } from '../../../devices/registry'
import { SerialLink } from '../../../links/serial/serial-link'
import { newBoard, SimulatorLink } from '../../../links/simulator/simulator-link'
import { systemClock } from '../../../system/clock'
import { positiveNumber, type Settings, settingsOption, wholeNumber } from '../arguments'
import { apiOption, type BgapiFlags, bgapiSettingsFrom } from '../bgapi-flags'
import { deviceHelp, deviceNamed, knownDevice } from '../device-flag'
import type { CliCommand } from '../main'
import { say } from '../output'
import { untilInterrupted } from '../signals'

interface Flags extends BgapiFlags {
  readonly port: string
  readonly baud?: number
  readonly rate?: number
  readonly seconds?: number
  readonly seed: number
  readonly set?: Settings
  readonly control?: Settings
}

// Like a UART, the simulator drops the bytes that are not read.
const MAX_UNSENT_BYTES = 1024 * 1024

async function simulate(id: string, flags: Flags): Promise<void> {
  const named = deviceNamed(id)
  const device = deviceById(named.device)
  if (!device.links.includes('serial'))
    throw new UserError(`${id} is not a serial device. Use "record --device ${id} --simulate".`)
  const options = checked(
    serialOptions,
    {
      path: flags.port,
      ...linkDefaults(device, named.settings),
      ...(flags.baud !== undefined && { baudRate: flags.baud }),
    },
    'The port',
  )
  const settings = settingsFor(device, {
    ...device.simulatedSettings,
    ...named.settings,
    ...(flags.rate ? { rate: flags.rate } : {}),
    ...flags.set,
    ...bgapiSettingsFrom(flags, id),
  })
  const board = newBoard(
    flags.seed,
    options.baudRate,
    checked(
      device.controls,
      { ...device.portControls, ...(flags.api && { plays: 'efr32' }), ...flags.control },
      'Simulator',
    ),
  )
  const stop = new AbortController()
  const ended = new Promise((resolve) => stop.signal.addEventListener('abort', resolve))
  const lost = (message: string): void => stop.abort(new UserError(message))
  const received: { simulator?: SimulatorLink } = {}
  const port = await SerialLink.open(options, { data: (bytes) => void received.simulator?.write(bytes, ''), lost })
  let unsent = 0
  const data = (bytes: Uint8Array, _port?: string, direction = 'rx'): void => {
    if (direction !== 'rx' || unsent > MAX_UNSENT_BYTES) return
    unsent += bytes.length
    port.write(bytes).then(
      () => (unsent -= bytes.length),
      () => {},
    )
  }
  received.simulator = new SimulatorLink(board, {
    device,
    settings,
    clock: systemClock,
    signal: stop.signal,
    data,
    lost,
  })
  const signals = untilInterrupted()
  const cancelTimer = flags.seconds === undefined ? () => {} : systemClock.after(flags.seconds, () => stop.abort())
  say(`Simulating ${id} on ${flags.port}. Ctrl-C stops.`)
  await Promise.race([ended, signals.interrupted])
  cancelTimer()
  signals.release()
  await Promise.all([received.simulator.close(), port.close()])
  if (stop.signal.reason instanceof UserError) throw stop.signal.reason
}

export default ((program) => {
  program
    .command('simulate')
    .description('play the device’s side on a serial port')
    .addArgument(new Argument('<D>', deviceHelp('the device')).argParser(knownDevice))
    .requiredOption('--port <PATH>', 'the serial port')
    .option('--baud <N>', 'the baud rate (default: the device’s own)', wholeNumber)
    .option('--rate <HZ>', 'the sample rate, for a device that does not take it from the host', positiveNumber)
    .option('--seconds <N>', 'stop after this long', positiveNumber)
    .option('--seed <N>', 'the seed of the noise and the faults', wholeNumber, 1)
    .addOption(settingsOption('--set', 'a setting of the device'))
    .addOption(settingsOption('--control', 'a control of the simulator'))
    .addOption(apiOption())
    .action(simulate)
}) satisfies CliCommand

import { type Command, Option } from 'commander'
import type { LinkRequest } from '@shared/api/sources'
import { type Settings, settingsOption, wholeNumber } from './arguments'
import { warn } from './output'

export interface LinkFlags {
  readonly port?: string
  readonly ble?: string
  readonly simulate?: boolean
  readonly baud?: number
  readonly link?: string
  readonly linkOption?: Settings
  readonly control?: Settings
}

/** The flags that choose a link, for every command that connects to a device. */
export const addLinkFlags = (command: Command): Command =>
  command
    .addOption(new Option('--port <PATH>', 'its serial port').conflicts(['ble', 'simulate']))
    .addOption(new Option('--ble <NAME_OR_ADDRESS>', 'its Bluetooth name or address').conflicts('simulate'))
    .option('--simulate', 'use its simulator')
    .option('--baud <N>', 'the baud rate (default: the device’s own)', wholeNumber)
    .option('--link <KIND>', 'with --port: another kind of link than serial')
    .addOption(settingsOption('--link-option', 'an option of the link, such as parity=even or dtr=false'))
    .addOption(settingsOption('--control', 'a control of the simulator'))

export function linkFrom(flags: LinkFlags, command: Command): LinkRequest {
  if (flags.control && !flags.simulate) warn('--control is not used without --simulate.')
  if (flags.link && flags.port === undefined) warn('--link is not used without --port.')
  if (flags.baud && flags.ble !== undefined) warn('--baud is not used with --ble.')
  const options = { ...(flags.baud === undefined ? {} : { baudRate: flags.baud }), ...flags.linkOption }
  if (flags.simulate) return { kind: 'simulator', options: { ...options, controls: flags.control ?? {} } }
  if (flags.ble !== undefined) return { kind: 'ble', options: { ...options, target: flags.ble } }
  if (flags.port !== undefined) return { kind: flags.link ?? 'serial', options: { ...options, path: flags.port } }
  return command.error('error: give one of --port, --ble and --simulate')
}

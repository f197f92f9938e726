import { type Command, InvalidArgumentError, Option } from 'commander'
import { LOOPBACK, parseEndpoint, TCP_FORM, UDP_FORM } from '@shared/api/network'
import type { LinkRequest } from '@shared/api/sources'
import { type Settings, settingsOption, wholeNumber } from './arguments'
import { warn } from './output'

export interface LinkFlags {
  readonly port?: string
  readonly ble?: string
  readonly tcp?: string
  readonly udp?: string
  readonly simulate?: boolean
  readonly baud?: number
  readonly link?: string
  readonly linkOption?: Settings
  readonly control?: Settings
}

/** The flags that name a target. Each is its kind of link. */
const TARGET_FLAGS = ['ble', 'tcp', 'udp'] as const

const endpoint = (form: string, defaultHost?: string) => (text: string) => {
  if (!parseEndpoint(text, defaultHost)) throw new InvalidArgumentError(form)
  return text
}

function place(flags: string, description: string): Option {
  const option = new Option(flags, description)
  return option.conflicts(['port', ...TARGET_FLAGS, 'simulate'].filter((name) => name !== option.name()))
}

/** The flags that choose a link, for every command that connects to a device. */
export const addLinkFlags = (command: Command): Command =>
  command
    .addOption(place('--port <PATH>', 'its serial port'))
    .addOption(place('--ble <NAME_OR_ADDRESS>', 'its Bluetooth name or address'))
    .addOption(
      place('--tcp <HOST:PORT>', 'connect to it, or to an RTT or ser2net server').argParser(endpoint(TCP_FORM)),
    )
    .addOption(
      place('--udp <[ADDRESS:]PORT>', `listen for its datagrams (default address: ${LOOPBACK})`).argParser(
        endpoint(UDP_FORM, LOOPBACK),
      ),
    )
    .option('--simulate', 'use its simulator')
    .option('--baud <N>', 'the baud rate (default: the device’s own)', wholeNumber)
    .option('--link <KIND>', 'with --port: another kind of link than serial')
    .addOption(settingsOption('--link-option', 'an option of the link, such as parity=even or dtr=false'))
    .addOption(settingsOption('--control', 'a control of the simulator'))

export function linkFrom(flags: LinkFlags, command: Command): LinkRequest {
  if (flags.control && !flags.simulate) warn('--control is not used without --simulate.')
  if (flags.link && flags.port === undefined) warn('--link is not used without --port.')
  const kind = TARGET_FLAGS.find((name) => flags[name] !== undefined)
  if (flags.baud && kind) warn(`--baud is not used with --${kind}.`)
  const options = { ...(flags.baud === undefined ? {} : { baudRate: flags.baud }), ...flags.linkOption }
  if (flags.simulate) return { kind: 'simulator', options: { ...options, controls: flags.control ?? {} } }
  if (kind) return { kind, options: { ...options, target: flags[kind] ?? '' } }
  if (flags.port !== undefined) return { kind: flags.link ?? 'serial', options: { ...options, path: flags.port } }
  return command.error('error: give one of --port, --ble, --tcp, --udp and --simulate')
}

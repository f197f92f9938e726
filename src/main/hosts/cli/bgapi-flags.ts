import { type Command, InvalidArgumentError, Option } from 'commander'
import { settingsValues } from '@shared/api/sources'
import { type ApiFile, withApiFile } from '@shared/protocols/bgapi/silabs/api'
import { HEALTH_PROFILES } from '@shared/protocols/gatt/health/profiles'
import { UserError } from '@shared/util/errors'
import { shippedBoards } from '../../devices/board/shipped'
import { readApiFile } from '../../features/bgapi/api-file'
import { withHome } from '../../workbench/data-folder'
import type { Settings } from './arguments'
import { deviceNamed, knownBoards } from './device-flag'

interface PayloadFlag {
  readonly handle: number
  readonly side: string | null
  readonly what: string
}

export interface BgapiFlags {
  readonly api?: readonly string[]
  readonly payload?: readonly PayloadFlag[]
}

const profileIn = (what: string): string | undefined =>
  [...HEALTH_PROFILES.keys()].find((uuid) => uuid === what.toLowerCase().replace(/^0x/, ''))

function addPayload(text: string, earlier: readonly PayloadFlag[] = []): PayloadFlag[] {
  const [, side = null, number = '', what = ''] = /^(?:(sent|received):)?(\d+|0[xX][\da-fA-F]+)=(.+)$/s.exec(text) ?? []
  const handle = Number(number)
  if (!(handle >= 1 && handle <= 0xffff))
    throw new InvalidArgumentError('Write it as HANDLE=WHAT, with a handle from 1 to 0xffff, such as 0x1b=2a37.')
  if (earlier.some((other) => other.handle === handle && (other.side ?? side) === (side ?? other.side)))
    throw new InvalidArgumentError('That handle is given twice.')
  if (profileIn(what) || /\.json$|[\\/]/i.test(what) || knownBoards().includes(what))
    return [...earlier, { handle, side, what }]
  throw new InvalidArgumentError(
    `After = comes a health characteristic (${[...HEALTH_PROFILES.keys()].join(', ')}), a board (${knownBoards().join(', ')}) or a description FILE.json.`,
  )
}

export const apiOption = (): Option =>
  new Option('--api <FILE.xapi>', 'bgapi: the API file of a Silicon Labs module; repeatable, for the mesh').argParser(
    (path, earlier: string[] = []) => [...earlier, withHome(path)],
  )

export const addBgapiFlags = (command: Command): Command =>
  command
    .addOption(apiOption())
    .option(
      '--payload <HANDLE=WHAT>',
      'bgapi: plot a handle’s notifications as a board’s, or as a health characteristic such as 2a37',
      addPayload,
    )

function routeFor({ handle, side, what }: PayloadFlag) {
  const profile = profileIn(what)
  if (profile) return { handle, side, profile }
  return { handle, side, description: shippedBoards.get(what) ?? deviceNamed(what).settings.description }
}

function readApiFiles(paths: readonly string[]): ApiFile[] {
  const files = paths.map(readApiFile).reduce<ApiFile[]>(withApiFile, [])
  if (files.length < paths.length) throw new UserError('--api takes one file for Bluetooth and one for the mesh.')
  return files
}

export function bgapiSettingsFrom({ api, payload }: BgapiFlags, device: string | undefined): Settings {
  if ((api ?? payload) && (device ?? 'bgapi') !== 'bgapi')
    throw new UserError(`${api ? '--api' : '--payload'} is for the device bgapi, not ${device}.`)
  return settingsValues.parse({
    ...(api && { api: readApiFiles(api) }),
    ...(payload && { payloads: payload.map(routeFor) }),
  })
}

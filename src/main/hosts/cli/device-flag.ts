import { InvalidArgumentError, Option } from 'commander'
import { settingsValues } from '@shared/api/sources'
import { boardTemplates, shippedBoards } from '../../devices/board/shipped'
import { allDevices, findDevice } from '../../devices/registry'
import { readDescriptionFile, savedBoardNames, savedBoardPath } from '../../features/boards/description-files'
import { defaultDataFolder, withHome } from '../../workbench/data-folder'
import type { Settings } from './arguments'

const isFile = (name: string): boolean => /\.json$|[\\/]/i.test(name)
const builtIn = (): string[] => [...allDevices.map(({ id }) => id), ...boardTemplates.keys()]

export const deviceHelp = (purpose: string): string =>
  `${purpose}: ${builtIn().join(', ')}; or a board description, by its saved name or as FILE.json`

export const knownBoards = (): string[] => [
  ...shippedBoards.keys(),
  ...boardTemplates.keys(),
  ...savedBoardNames(defaultDataFolder()),
]

export function knownDevice(name: string): string {
  if (isFile(name) || findDevice(name)) return name
  const known = [...builtIn(), ...savedBoardNames(defaultDataFolder())]
  if (known.includes(name)) return name
  throw new InvalidArgumentError(`Allowed choices are ${known.join(', ')}, or a board description FILE.json.`)
}

export const deviceOption = (purpose: string): Option =>
  new Option('--device <D>', deviceHelp(purpose)).argParser(knownDevice)

/** What `--device` stands for. A device's id comes first, then a saved description, then a template. */
export function deviceNamed(name: string): { device: string; settings: Settings } {
  if (findDevice(name)) return { device: name, settings: {} }
  const folder = defaultDataFolder()
  const path = isFile(name)
    ? withHome(name)
    : savedBoardNames(folder).includes(name)
      ? savedBoardPath(folder, name)
      : null
  const description = path === null ? boardTemplates.get(name) : readDescriptionFile(path)
  // The rate that a recording was made with must not outlast its description.
  return { device: 'board', settings: { description: settingsValues.parse(description), rate: null } }
}

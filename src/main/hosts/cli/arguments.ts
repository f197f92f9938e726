import { InvalidArgumentError, Option } from 'commander'
import type { OpenOptions } from '@shared/api/files'
import { defaultDataFolder, withHome } from '../../workbench/data-folder'

export type Settings = NonNullable<OpenOptions['settings']>

export function positiveNumber(text: string): number {
  const value = Number(text)
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError('It must be a number above 0.')
  return value
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.')
  return Number(text)
}

/** Hex, as bytes are written everywhere else: `0x82` or `82`. Three plain digits can only be decimal. */
export function hexByte(text: string): number {
  const value = /^(0x)?[0-9a-f]{1,2}$/i.test(text) ? parseInt(text, 16) : /^\d{3}$/.test(text) ? Number(text) : NaN
  if (!(value <= 255)) throw new InvalidArgumentError('It must be one byte in hex, such as 0x82.')
  return value
}

function addSetting(text: string, settings: Settings = {}): Settings {
  const [, key, value] = /^(\w+)=(.*)$/s.exec(text) ?? []
  if (key === undefined) throw new InvalidArgumentError('Write it as KEY=VALUE.')
  const isLiteral = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?)$/.test(value)
  return { ...settings, [key]: isLiteral ? (JSON.parse(value) as number | boolean | null) : value }
}

/** A flag that may be repeated, and gathers KEY=VALUE pairs. */
export const settingsOption = (flag: string, description: string): Option =>
  new Option(`${flag} <KEY=VALUE>`, description).argParser(addSetting)

export const dataFolderOption = (): Option =>
  new Option('--data-dir <DIR>', 'where recordings and settings are kept')
    .default(defaultDataFolder())
    .argParser(withHome)

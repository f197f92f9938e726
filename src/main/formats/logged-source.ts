import type { OpenOptions } from '@shared/api/files'
import { findDevice } from '../devices/registry'
import type { Session } from '../recording/session'
import type { Source } from '../recording/source'
import type { InputFile } from './format'

export type Settings = NonNullable<OpenOptions['settings']>

export function withStatedRate(device: string, settings: Settings, rate: number | undefined): Settings {
  const key = findDevice(device)?.rateSetting
  return key === undefined || rate === undefined ? settings : { ...settings, [key]: rate }
}

/** A source for the bytes in a capture or log. Feed it with `session.apply({ kind: 'bytes', ... })`. */
export function addLoggedSource(
  session: Session,
  file: InputFile,
  device: string,
  options: OpenOptions,
  link: Settings = {},
): Source {
  const source = session.addImport(file.name)
  const settings = options.settings ?? {}
  session.apply({
    kind: 'source',
    time: 0,
    sourceId: source.id,
    device,
    label: file.name,
    simulated: false,
    settings,
    link,
  })
  return source
}

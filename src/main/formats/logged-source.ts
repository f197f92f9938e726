import type { OpenOptions } from '@shared/api/files'
import type { Session } from '../recording/session'
import type { Source } from '../recording/source'
import type { InputFile } from './format'

/** A source for the bytes in a capture or log. Feed it with `session.apply({ kind: 'bytes', ... })`. */
export function addLoggedSource(session: Session, file: InputFile, device: string, options: OpenOptions): Source {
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
    link: {},
  })
  return source
}

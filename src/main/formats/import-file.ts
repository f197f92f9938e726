import { NO_RATE_WARNING, type OpenOptions } from '@shared/api/files'
import { UserError } from '@shared/util/errors'
import { deviceById } from '../devices/registry'
import { Session } from '../recording/session'
import type { PageFile } from '../recording/store/page-file'
import { Job } from '../system/job'
import { type Importer, type InputFile, Match } from './format'
import { inspectFile } from './input-file'

const importers = Object.values(import.meta.glob<Importer>('./*/importer.ts', { eager: true, import: 'default' }))

export function importerFor(file: InputFile, options: OpenOptions): Importer {
  const ranked = importers.map((importer) => ({ importer, match: importer.detect(file, options) }))
  const best = ranked.reduce((one, other) => (other.match > one.match ? other : one))
  if (best.match !== Match.none) return best.importer
  if (file.size === 0) throw new UserError(`${file.name} is empty.`)
  throw new UserError(
    `${file.name} is in no format that Vitalbench knows. If it holds a device's raw bytes, name the device (--device).`,
  )
}

export interface ImportContext {
  readonly job?: Job
  readonly pages?: PageFile
  readonly countOnly?: boolean
}

/** Reads any file into a new session, which the caller closes. */
export async function importFile(
  path: string,
  options: OpenOptions = {},
  context: ImportContext = {},
): Promise<Session> {
  const session = new Session(context.pages, { forcedRate: options.rate, countOnly: context.countOnly })
  try {
    if (options.device !== undefined) deviceById(options.device)
    const file = await inspectFile(path)
    const importer = importerFor(file, options)
    session.format = importer.id
    await importer.read(file, session, options, context.job ?? new Job())
    session.finish(session.lastArrival || NaN)
    if (session.channels.some((channel) => channel.untimed)) {
      session.warn(NO_RATE_WARNING)
    }
    return session
  } catch (error) {
    session.close()
    throw error
  }
}

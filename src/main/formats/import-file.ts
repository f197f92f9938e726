import { NO_RATE_WARNING, type OpenOptions } from '@shared/api/files'
import { messageOf, UserError } from '@shared/util/errors'
import { deviceById, findDevice } from '../devices/registry'
import { readAnnotations } from '../recording/annotations'
import { Session } from '../recording/session'
import type { PageFile } from '../recording/store/page-file'
import { Job } from '../system/job'
import { decodeThroughCache } from './decoded-cache'
import { type Importer, type InputFile, Match } from './format'
import { inspectFile } from './input-file'

const importers = Object.values(import.meta.glob<Importer>('./**/importer.ts', { eager: true, import: 'default' }))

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
  /** Where decoded data goes, and is kept for the next opening. Without it, nothing outlasts the session. */
  readonly cacheFolder?: string
  readonly countOnly?: boolean
  /** Gets the session before it is filled. */
  readonly onStart?: (session: Session) => void
}

function warnOfUnusedOptions(session: Session, { device, settings = {}, format = {} }: OpenOptions): void {
  const devices = [...session.sources.values()].map(({ description }) => description).filter((source) => source.device)
  const isUsed = (key: string): boolean =>
    devices.some((source) => key in source.settings || findDevice(source.device)?.settingAliases?.includes(key))
  const unused = [
    ...(device !== undefined && devices.length === 0 ? [`the device ${device}`] : []),
    ...Object.keys(settings).flatMap((key) => (isUsed(key) ? [] : `the setting ${key}`)),
    ...(session.details === null ? Object.keys(format).map((key) => `the layout's ${key}`) : []),
  ]
  const readAs = [...new Set(devices.map((source) => source.device))].join(' and ') || session.format
  if (unused.length > 0) session.warn(`Not used, since the file is read as ${readAs}: ${unused.join(', ')}.`)
}

/** Applied after decoding and caching, so that a change to the notes always shows. */
function applyAnnotations(session: Session, path: string): void {
  try {
    for (const entry of readAnnotations({ path, startedAtMs: session.startedAtMs })) session.apply(entry)
  } catch (error) {
    session.warn(messageOf(error))
  }
}

/** Reads any file into a new session, which the caller closes. The window and the command line both open files here. */
export async function importFile(
  path: string,
  options: OpenOptions = {},
  { job = new Job(), cacheFolder, countOnly, onStart }: ImportContext = {},
): Promise<Session> {
  if (options.device !== undefined) deviceById(options.device)
  const file = await inspectFile(path)
  const importer = importerFor(file, options)

  async function decode(pages?: PageFile): Promise<Session> {
    const session = new Session(pages, { forcedRate: options.rate, countOnly, summariseOnDemand: !cacheFolder })
    try {
      session.format = importer.id
      onStart?.(session)
      await importer.read(file, session, options, job)
      session.finish(session.lastArrival || NaN)
      if (session.channels.some((channel) => channel.untimed)) {
        session.warn(NO_RATE_WARNING)
      }
      for (const source of session.sources.values()) source.warnIfUndecoded()
      warnOfUnusedOptions(session, options)
      return session
    } catch (error) {
      session.close()
      throw error
    }
  }

  const inputs = async (): Promise<InputFile[]> => [file, ...((await importer.companions?.(file)) ?? [])]
  const session = await (cacheFolder ? decodeThroughCache(cacheFolder, await inputs(), options, decode) : decode())
  if (session.format === 'mcap') applyAnnotations(session, path)
  session.formulas.ended = true
  await session.formulas.catchUp(job).catch((error: unknown) => {
    session.close()
    throw error
  })
  return session
}

import { createHash, randomUUID } from 'node:crypto'
import { mkdir, readdir, readFile, rm, stat, utimes } from 'node:fs/promises'
import { join } from 'node:path'
import type { OpenOptions } from '@shared/api/files'
import { importFile } from '../../formats/import-file'
import { inspectFile } from '../../formats/input-file'
import { applyAnnotations } from '../../formats/mcap/importer'
import { Session } from '../../recording/session'
import { restoreSnapshot, type SessionSnapshot, takeSnapshot } from '../../recording/snapshot'
import { PAGE_BYTES, PageFile } from '../../recording/store/page-file'
import type { Job } from '../../system/job'
import { writeAtomically } from '../../system/write-file'

// Smaller files decode faster than anyone would notice.
const MIN_CACHED_BYTES = 8 * 1024 * 1024
const MAX_CACHE_BYTES = 8 * 1024 ** 3

interface Manifest {
  readonly pagesName: string
  readonly pageCount: number
  readonly snapshot: SessionSnapshot
}

/** Differs when the file, the way it is read, or the program changes; a new name changes nothing. */
async function cacheKey(path: string, options: OpenOptions): Promise<string | null> {
  const { size, head } = await inspectFile(path)
  if (size < MIN_CACHED_BYTES) return null
  const { mtimeMs } = await stat(path)
  return createHash('sha256')
    .update(JSON.stringify([BUILD_ID, size, mtimeMs, options]))
    .update(head)
    .digest('hex')
    .slice(0, 32)
}

async function restore(folder: string, key: string, options: OpenOptions): Promise<Session> {
  const manifest = JSON.parse(await readFile(join(folder, `${key}.json`), 'utf8')) as Manifest
  const pagesPath = join(folder, manifest.pagesName)
  if ((await stat(pagesPath)).size < manifest.pageCount * PAGE_BYTES) throw new Error('The cache is cut short.')
  await utimes(pagesPath, new Date(), new Date())
  const session = new Session(PageFile.lasting(pagesPath, manifest.pageCount), { forcedRate: options.rate })
  restoreSnapshot(session, manifest.snapshot)
  return session
}

/** Removes the least recently used entries beyond the limit, and pages that no manifest names. */
async function prune(folder: string): Promise<void> {
  const names = await readdir(folder)
  const entries = await Promise.all(
    names
      .filter((name) => name.endsWith('.pages'))
      .map(async (name) => ({ name, status: await stat(join(folder, name)) })),
  )
  let total = 0
  for (const { name, status } of entries.sort((one, other) => other.status.mtimeMs - one.status.mtimeMs)) {
    const manifestName = `${name.split('.')[0]}.json`
    if (names.includes(manifestName) && (total += status.size) <= MAX_CACHE_BYTES) continue
    await Promise.all([name, manifestName].map((stale) => rm(join(folder, stale), { force: true })))
  }
}

/** Decodes a file, or takes what an earlier opening decoded. The cache can be deleted at any time. */
export async function openCached(folder: string, path: string, options: OpenOptions, job: Job): Promise<Session> {
  const key = await cacheKey(path, options)
  if (key === null) return importFile(path, options, { job, pages: PageFile.temporary(folder) })
  const restored = await restore(folder, key, options).catch(() => null)
  if (restored?.format === 'mcap') applyAnnotations(restored, path)
  if (restored) return restored

  await mkdir(folder, { recursive: true })
  await prune(folder).catch(() => {})
  const pagesName = `${key}.${randomUUID()}.pages`
  const pages = PageFile.lasting(join(folder, pagesName))
  const session = await importFile(path, options, { job, pages })
  try {
    const snapshot = takeSnapshot(session)
    await pages.sync()
    const manifest: Manifest = { pagesName, pageCount: pages.pageCount, snapshot }
    if (pages.intact) writeAtomically(join(folder, `${key}.json`), JSON.stringify(manifest))
  } catch {
    // With no manifest, the next opening just decodes again.
  }
  return session
}

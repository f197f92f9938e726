import { createHash, randomUUID } from 'node:crypto'
import { mkdir, readdir, readFile, rm, stat, utimes } from 'node:fs/promises'
import { join } from 'node:path'
import type { OpenOptions } from '@shared/api/files'
import { Session } from '../recording/session'
import { restoreSnapshot, type SessionSnapshot, takeSnapshot } from '../recording/snapshot'
import { PAGE_BYTES, PageFile } from '../recording/store/page-file'
import { writeAtomically } from '../system/write-file'
import type { InputFile } from './format'
import { readRange } from './input-file'

// Smaller files decode fast enough without a cache.
const MIN_CACHED_BYTES = 8 * 1024 * 1024
const MAX_CACHE_BYTES = 8 * 1024 ** 3
const SYNC_MS = 200

interface Manifest {
  readonly pagesName: string
  readonly pageCount: number
  readonly snapshot: SessionSnapshot
}

async function filesKey(inputs: readonly InputFile[]): Promise<string> {
  const hash = createHash('sha256')
  for (const { path, name, extension, size, head } of inputs) {
    const { mtimeMs, ctimeMs } = await stat(path)
    // A recording is never rewritten, and is often renamed, which also changes its `ctime`.
    const identity = extension === '.mcap' ? [] : [name, ctimeMs]
    hash.update(JSON.stringify([size, mtimeMs, ...identity])).update(head)
    hash.update(await readRange(path, size - head.length, head.length))
  }
  return hash.digest('hex').slice(0, 32)
}

/** Differs when any of the files, the way they are read, or the program changes. */
async function cacheKey(inputs: readonly InputFile[], options: OpenOptions): Promise<string> {
  const reading = createHash('sha256').update(JSON.stringify([BUILD_ID, options]))
  return `${await filesKey(inputs)}-${reading.digest('hex').slice(0, 16)}`
}

/** Removes what a file was decoded to, in whichever way it was read. */
export async function forgetDecoded(folder: string, file: InputFile): Promise<void> {
  const key = await filesKey([file])
  const names = await readdir(folder).catch(() => [])
  await Promise.all(names.filter((name) => name.startsWith(key)).map((name) => rm(join(folder, name), { force: true })))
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
export async function decodeThroughCache(
  folder: string,
  inputs: readonly InputFile[],
  options: OpenOptions,
  decode: (pages: PageFile) => Promise<Session>,
): Promise<Session> {
  if (inputs.reduce((total, { size }) => total + size, 0) < MIN_CACHED_BYTES) return decode(PageFile.temporary(folder))
  const key = await cacheKey(inputs, options)
  const restored = await restore(folder, key, options).catch(() => null)
  if (restored) return restored

  await mkdir(folder, { recursive: true })
  await prune(folder).catch(() => {})
  const pagesName = `${key}.${randomUUID()}.pages`
  const pages = PageFile.lasting(join(folder, pagesName))
  // The disk takes the pages meanwhile, which leaves little to wait for at the end.
  let synced = Promise.resolve()
  const timer = setInterval(() => void (synced = synced.then(() => pages.sync())).catch(() => {}), SYNC_MS)
  const session = await decode(pages).finally(() => clearInterval(timer))
  try {
    const snapshot = takeSnapshot(session)
    await synced
    await pages.sync()
    const manifest: Manifest = { pagesName, pageCount: pages.pageCount, snapshot }
    if (pages.intact) writeAtomically(join(folder, `${key}.json`), JSON.stringify(manifest))
  } catch {
    // With no manifest, the next opening just decodes again.
  }
  return session
}

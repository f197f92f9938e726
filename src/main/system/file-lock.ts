import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { uptime } from 'node:os'
import { codeOf } from '@shared/util/errors'
import { pauseSync } from './pause'

const REFRESH_MS = 1000
const EXPIRY_MS = 5000
const WATCH_MS = 100

const heldHere = new Set<string>()

function contentOf(path: string): string {
  try {
    return readFileSync(path, 'utf8')
  } catch {
    return ''
  }
}

/** When a process began, which tells it from a later one with its number. Empty where there is no /proc. */
const startOf = (pid: number): string => contentOf(`/proc/${pid}/stat`).split(') ').at(-1)?.split(' ')[19] ?? ''

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}

/** Watches the file for as long as it could go unrefreshed. */
function isRefreshed(path: string): boolean {
  const modified = (): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs
  const first = modified()
  for (let age = Math.abs(Date.now() - (first ?? 0)); age < EXPIRY_MS; age += WATCH_MS) {
    pauseSync(WATCH_MS)
    if (modified() !== first) return modified() !== undefined
  }
  return false
}

/** The process that holds a lock, or null if there is none or it is stale. A process number alone may have been reused. */
export function lockHolder(path: string): number | null {
  const [number, , start] = contentOf(path).split(' ')
  const pid = Number(number)
  if (!Number.isInteger(pid) || pid <= 0 || !isAlive(pid)) return null
  if (pid === process.pid) return heldHere.has(contentOf(path)) ? pid : null
  const isHeld = start && startOf(pid) ? start === startOf(pid) : isRefreshed(path)
  return isHeld ? pid : null
}

/** Takes a lock file and keeps it fresh. Gives what releases it. Throws `inUse` of a live holder. */
export function takeLock(path: string, inUse: (pid: number) => Error): () => void {
  // The first release wrote the first two fields, and reads them.
  const content = `${process.pid} ${uptime()} ${startOf(process.pid)} ${process.hrtime.bigint()}`
  const holder = lockHolder(path)
  if (holder !== null) throw inUse(holder)
  rmSync(path, { force: true, recursive: true })
  try {
    writeFileSync(path, content, { flag: 'wx' })
  } catch (error) {
    throw codeOf(error) === 'EEXIST' ? inUse(parseInt(contentOf(path))) : error
  }
  heldHere.add(content)
  const timer = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date())
    } catch {
      // The user may have deleted it.
    }
  }, REFRESH_MS).unref()
  return () => {
    clearInterval(timer)
    heldHere.delete(content)
    if (contentOf(path) === content) rmSync(path, { force: true })
  }
}

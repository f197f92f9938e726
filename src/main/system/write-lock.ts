import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { UserError } from '@shared/util/errors'
import type { Cancel } from './clock'
import { lockHolder, takeLock } from './file-lock'

function lockPath(path: string): string {
  const real = existsSync(path) ? realpathSync.native(path) : path
  return join(dirname(real), `.${basename(real)}.lock`)
}

const inUse = (path: string, pid: number): UserError =>
  new UserError(
    `${path} is being written by ${pid === process.pid ? 'this Vitalbench' : `another Vitalbench (process ${pid})`}. Wait until that has ended, or choose another name.`,
  )

export function refuseIfBeingWritten(path: string): void {
  const pid = lockHolder(lockPath(path))
  if (pid !== null) throw inUse(path, pid)
}

/** Locks a file against other writers until the returned function is called. */
export function lockForWriting(path: string): Cancel {
  try {
    return takeLock(lockPath(path), (pid) => inUse(path, pid))
  } catch (error) {
    if (error instanceof UserError) throw error
    // If no lock can be made, any real fault is reported when the file is opened.
    return () => {}
  }
}

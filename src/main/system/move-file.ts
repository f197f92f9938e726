import { existsSync, realpathSync, renameSync, statSync } from 'node:fs'
import { rename } from 'node:fs/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { codeOf, UserError } from '@shared/util/errors'
import { pauseSync } from './pause'

// On Windows a virus scanner or an indexer holds a new file for a moment.
const PASSING_FAULTS = ['EPERM', 'EACCES', 'EBUSY']
const SHORT_PAUSES_MS = [10, 20, 50, 100, 200, 400]
const LONG_PAUSES_MS = [...SHORT_PAUSES_MS, 1000, 2000, 2000, 2000]

const mayPass = (error: unknown): boolean => PASSING_FAULTS.includes(codeOf(error) ?? '')

/** Renames, trying for some 8 s while the file is held. */
export async function moveFile(from: string, to: string): Promise<void> {
  for (const pause of LONG_PAUSES_MS) {
    try {
      return await rename(from, to)
    } catch (error) {
      if (!mayPass(error)) throw error
    }
    await sleep(pause)
  }
  await rename(from, to)
}

/** As `moveFile`, but it blocks, and so tries for less than a second. */
export function moveFileSync(from: string, to: string): void {
  for (const pause of SHORT_PAUSES_MS) {
    try {
      return renameSync(from, to)
    } catch (error) {
      if (!mayPass(error)) throw error
    }
    pauseSync(pause)
  }
  renameSync(from, to)
}

/** Whether two paths name one existing file: through a link, or in another case where the disk ignores case. */
export function isSameFile(one: string, other: string): boolean {
  const [first, second] = [one, other].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }))
  if (!first || !second) return false
  // Some network disks have no inode numbers.
  if (first.ino === 0n) return realpathSync.native(one) === realpathSync.native(other)
  return first.dev === second.dev && first.ino === second.ino
}

export function refuseIfBeingRead(target: string, source: string | null | undefined): void {
  if (source && existsSync(target) && isSameFile(target, source))
    throw new UserError(`${target} is the file being read. Choose another name.`)
}

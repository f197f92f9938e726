import { realpathSync } from 'node:fs'
import type { Cancel } from '../../system/clock'

const borrowers = new Set<{ path: string; release: () => Promise<void> }>()

/** A port may have several names, such as those in /dev/serial/by-id. */
function canonical(path: string): string {
  if (process.platform === 'win32') return path.replace(/^\\\\\.\\/, '').toUpperCase()
  try {
    return realpathSync(path)
  } catch {
    return path
  }
}

export const isSamePort = (one: string, other: string): boolean => one !== '' && canonical(one) === canonical(other)

/** Holds a port only until something else in this program wants it. `release` resolves when it is closed. */
export function borrowPort(path: string, release: () => Promise<void>): Cancel {
  const borrower = { path, release }
  borrowers.add(borrower)
  return () => borrowers.delete(borrower)
}

export async function reclaimPort(path: string): Promise<void> {
  for (const borrower of [...borrowers]) if (isSamePort(borrower.path, path)) await borrower.release()
}

import { accessSync, constants } from 'node:fs'
import { codeOf, messageOf } from '@shared/util/errors'

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'another program has it open',
  EISDIR: 'it is a folder, not a file',
  EEXIST: 'it exists already',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file has reached the size limit of this disk',
  EROFS: 'the disk is read-only',
  EIO: 'the disk reports an input/output error',
}

/** Whether this user may read and write a file or a folder. */
export function mayUse(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK)
    return true
  } catch {
    return false
  }
}

export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ''] ?? messageOf(error)
}

/** Any error as one sentence for the user. */
export function explainError(error: unknown): string {
  const hasPath = error instanceof Error && 'path' in error && typeof error.path === 'string'
  return hasPath ? `${String(error.path)}: ${causeOf(error)}.` : causeOf(error)
}

import { existsSync, mkdirSync, realpathSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { UserError } from '@shared/util/errors'
import { causeOf } from '../system/file-errors'
import { takeLock } from '../system/file-lock'

export const LOCK_NAME = '.lock'

export const defaultDataFolder = (): string => process.env.VITALBENCH_HOME ?? join(homedir(), 'Vitalbench')

/** Follows links, also where the last parts of the path do not exist yet. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path)
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path))
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return way !== '' && way.split(sep)[0] !== '..' && !isAbsolute(way)
}

/** Where recordings and settings live, and the guard on which paths a window may name. */
export class DataFolder {
  readonly root: string
  readonly release: () => void
  private readonly granted = { read: new Set<string>(), write: new Set<string>() }

  /** Takes the folder for this process alone, so that two instances cannot undo each other's writes. */
  constructor(root: string) {
    const inUse = (pid: number): Error =>
      new UserError(
        `Another Vitalbench (process ${pid}) is using ${this.root}. Close it, or choose another folder with --data-dir.`,
      )
    try {
      mkdirSync(root, { recursive: true })
      this.root = realpathSync(root)
      this.release = takeLock(this.path(LOCK_NAME), inUse)
    } catch (error) {
      if (error instanceof UserError) throw error
      throw new UserError(`Cannot use the data folder ${root}: ${causeOf(error)}. Choose another with --data-dir.`)
    }
  }

  path(...parts: string[]): string {
    return join(this.root, ...parts)
  }

  /** For a host, once the user has chosen this path in a dialog or on the command line. */
  grant(access: 'read' | 'write', path: string): string {
    const real = realPath(resolve(path))
    this.granted[access].add(real)
    return real
  }

  readable(path: string): string {
    return this.allowed('read', path, this.root)
  }

  writable(path: string): string {
    return this.allowed('write', path, this.path('exports'))
  }

  private allowed(access: 'read' | 'write', path: string, folder: string): string {
    const real = realPath(resolve(this.root, path))
    if (isWithin(folder, real) || this.granted[access].has(real)) return real
    throw new UserError(`${path} is outside ${folder}. Choose it in the file dialog instead.`)
  }
}

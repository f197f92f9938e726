import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { codeOf, UserError } from '@shared/util/errors'
import { causeOf, mayUse } from '../system/file-errors'
import { lockHolder, takeLock } from '../system/file-lock'
import { typedCommand } from '../system/invocation'

const LOCK_NAME = '.lock'
const URL_NAME = '.url'

/** A quoted or stored `~` reaches the program as it is. */
export const withHome = (path: string): string => path.replace(/^~(?=$|[\\/])/, () => homedir())

export const defaultDataFolder = (): string => withHome(process.env.VITALBENCH_HOME || '~/Vitalbench')

/** The process that is using a data folder. */
export const userOf = (root: string): number | null => lockHolder(join(root, LOCK_NAME))

/** Where the Vitalbench that is using a data folder serves its window, if it does and is this user's. */
export function runningUrl(root: string): string | null {
  const path = join(root, URL_NAME)
  return userOf(root) !== null && mayUse(path) ? readFileSync(path, 'utf8') : null
}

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
  private readonly unlock: () => void
  private readonly granted = { read: new Set<string>(), write: new Set<string>() }

  /** Takes the folder for this process alone, so that two instances cannot undo each other's writes. */
  constructor(root: string) {
    const elsewhere = `another folder: ${typedCommand('--data-dir FOLDER')}`
    const inUse = (pid: number): Error => {
      const url = runningUrl(root)
      const user = `Another Vitalbench (process ${pid}) is using ${this.root}${url ? `, at ${url} ` : ''}`
      return new UserError(`${user}. Use that one, or choose ${elsewhere}`)
    }
    try {
      mkdirSync(root, { recursive: true })
      this.root = realpathSync(root)
      this.unlock = takeLock(this.path(LOCK_NAME), inUse)
      rmSync(this.path(URL_NAME), { force: true })
    } catch (error) {
      if (error instanceof UserError) throw error
      const cause = codeOf(error) === 'EEXIST' ? 'it is a file, not a folder' : causeOf(error)
      throw new UserError(`Cannot use the data folder ${root}: ${cause}. Choose ${elsewhere}`)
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

  /** Lets a second start find this instance. The URL holds the token, so only this user may read it. */
  publishUrl(url: string): void {
    writeFileSync(this.path(URL_NAME), url, { mode: 0o600 })
  }

  release(): void {
    rmSync(this.path(URL_NAME), { force: true })
    this.unlock()
  }

  private allowed(access: 'read' | 'write', path: string, folder: string): string {
    const real = realPath(resolve(this.root, path))
    if (isWithin(folder, real) || this.granted[access].has(real)) return real
    throw new UserError(`${path} is outside ${folder}. Choose it in the file dialog instead.`)
  }
}

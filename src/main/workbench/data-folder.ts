import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { homedir, uptime } from 'node:os'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { codeOf, UserError } from '@shared/util/errors'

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

/** The process that holds the lock, if it is still alive. One from before the last boot is not. */
function lockHolder(path: string): number | null {
  const [pid, uptimeSeconds] = readFileSync(path, 'utf8').split(' ').map(Number)
  if (!(pid > 0) || uptimeSeconds > uptime() + 1) return null
  try {
    process.kill(pid, 0)
    return pid
  } catch (error) {
    return codeOf(error) === 'EPERM' ? pid : null
  }
}

/** Where recordings and settings live, and the guard on which paths a window may name. */
export class DataFolder {
  readonly root: string
  private readonly granted = { read: new Set<string>(), write: new Set<string>() }

  /** Takes the folder for this process alone, so that two instances cannot undo each other's writes. */
  constructor(root: string) {
    mkdirSync(root, { recursive: true })
    this.root = realpathSync(root)
    const lock = this.path('.lock')
    const holder = existsSync(lock) ? lockHolder(lock) : null
    if (holder !== null) {
      throw new UserError(
        `Another Vitalbench (process ${holder}) is using ${this.root}. Close it, or choose another folder with --data-dir. If none is running, delete ${lock}.`,
      )
    }
    rmSync(lock, { force: true })
    writeFileSync(lock, `${process.pid} ${uptime()}`, { flag: 'wx' })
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

  release(): void {
    rmSync(this.path('.lock'), { force: true })
  }

  private allowed(access: 'read' | 'write', path: string, folder: string): string {
    const real = realPath(resolve(this.root, path))
    if (isWithin(folder, real) || this.granted[access].has(real)) return real
    throw new UserError(`${path} is outside ${folder}. Choose it in the file dialog instead.`)
  }
}

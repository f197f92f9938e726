import { existsSync, readFileSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { typedCommand } from './invocation'

/** Why something does not work, and what makes it work. Both are whole sentences. */
export interface Obstacle {
  readonly cause: string
  readonly cure: string
}

const SET_USER_ID = 0o4000

const readText = (path: string): string | null => (existsSync(path) ? readFileSync(path, 'utf8').trim() : null)

/** The folder of the `electron` package. Importing that to ask for its runtime would start a download. */
export function findElectronPackage(): string | null {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'))
  } catch {
    return null
  }
}

/** Electron's executable, if it is on disk. */
export function findElectron(): string | null {
  const folder = findElectronPackage()
  const name = folder && readText(join(folder, 'path.txt'))
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH
  const path = override ? join(override, name ?? 'electron') : name && join(folder, 'dist', name)
  return path && existsSync(path) ? path : null
}

export const electronVersion = (electron: string): string | null => readText(join(dirname(electron), 'version'))

export const NO_DISPLAY: Obstacle = {
  cause: 'There is no display for Electron.',
  cure: 'To use a browser on another computer, forward the port with ssh -L PORT:127.0.0.1:PORT.',
}

export const NO_PACKAGE: Obstacle = {
  cause: 'The Electron runtime is not installed.',
  cure: 'For a window of its own, install Electron beside Vitalbench: npm install electron',
}

export const AS_ROOT: Obstacle = {
  cause: 'Electron does not run as root.',
  cure: `For Electron's window, start as an ordinary user, without sudo; "${typedCommand('doctor')}" says how to reach ports and Bluetooth as one.`,
}

export function sandboxHelperObstacle(electron: string): Obstacle {
  const helper = join(dirname(electron), 'chrome-sandbox')
  return {
    cause: 'Electron cannot set up its sandbox: this system forbids user namespaces, as Ubuntu does from 24.04.',
    cure: `For Electron's window, give the sandbox helper the right owner and mode: sudo chown root:root "${helper}" && sudo chmod 4755 "${helper}"`,
  }
}

const forbidsNamespaces = (settings: string): boolean =>
  readText(join(settings, 'kernel/apparmor_restrict_unprivileged_userns')) === '1' ||
  readText(join(settings, 'kernel/unprivileged_userns_clone')) === '0' ||
  readText(join(settings, 'user/max_user_namespaces')) === '0'

/** What will keep Chromium's sandbox from starting, as far as that can be told without trying. */
export function sandboxObstacle(electron: string, user = process.getuid?.(), settings = '/proc/sys'): Obstacle | null {
  if (process.platform !== 'linux') return null
  if (user === 0) return AS_ROOT
  const helper = statSync(join(dirname(electron), 'chrome-sandbox'), { throwIfNoEntry: false })
  const helperWorks = helper?.uid === 0 && (helper.mode & SET_USER_ID) !== 0
  return helperWorks || !forbidsNamespaces(settings) ? null : sandboxHelperObstacle(electron)
}

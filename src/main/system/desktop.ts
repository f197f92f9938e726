import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

export const hasScreen = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)

function browserCommand(): [program: string, ...args: string[]] {
  if (process.platform === 'darwin') return ['open']
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler']
  return [process.env.WSL_DISTRO_NAME && findOnPath('wslview') ? 'wslview' : 'xdg-open']
}

export function openInBrowser(url: string, failed: () => void): void {
  const [program, ...args] = browserCommand()
  // Detached, or Ctrl-C would close a browser that this has started.
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', failed)
    .on('exit', (code) => code === 0 || failed())
    .unref()
}

/** The path of a program, by its full file name. */
export const findOnPath = (name: string): string | undefined =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path))

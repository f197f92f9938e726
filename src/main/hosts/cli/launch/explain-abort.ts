import { dirname } from 'node:path'
import { AS_ROOT, type Obstacle, sandboxHelperObstacle, sandboxObstacle } from '../../../system/electron-runtime'
import { CANNOT_START } from './handshake'

const LIBRARIES = 'libgtk-3-0 libnss3 libgbm1 libxss1 libasound2-dev'

/** Why Electron ended, from what it printed. `how` is its exit code or signal, in words. */
export function explainAbort(electron: string, how: string, output: string, logPath: string): Obstacle {
  if (/as root without --no-sandbox/.test(output)) return AS_ROOT
  if (/SUID sandbox|usable sandbox|chrome-sandbox|new namespace/i.test(output)) return sandboxHelperObstacle(electron)
  const library = /error while loading shared libraries: ([^:]+)/.exec(output)?.[1]
  if (library) {
    return {
      cause: `Electron lacks the system library ${library}.`,
      cure: `On Debian or Ubuntu: sudo apt-get install ${LIBRARIES}`,
    }
  }
  if (/Missing X server|open display|platform failed to initialize|connect to Wayland/i.test(output)) {
    const display = process.env.DISPLAY || process.env.WAYLAND_DISPLAY
    return {
      cause: `Electron cannot reach the display "${display}".`,
      cure: 'Start Vitalbench from a terminal on the desktop, as the user who is logged in there.',
    }
  }
  const lines = output.split('\n').filter((line) => line.trim())
  const telling = lines.find((line) => line.startsWith(CANNOT_START) || /FATAL/.test(line)) ?? lines.at(-1)
  const said = telling ? `, saying "${telling.replace(/^\[.*?\] /, '').slice(0, 300)}"` : ''
  const foreseen = said ? null : sandboxObstacle(electron)
  const runtime = dirname(electron).replace(/Electron\.app.*/, '')
  const remedy = process.env.ELECTRON_OVERRIDE_DIST_PATH
    ? 'Check ELECTRON_OVERRIDE_DIST_PATH.'
    : `To have it downloaded again, delete ${runtime}`
  return (
    foreseen ?? {
      cause: `Electron failed (${how})${said}.`,
      cure: `Electron's output is in ${logPath}. ${remedy}`,
    }
  )
}

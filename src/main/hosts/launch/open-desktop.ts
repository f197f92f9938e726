import { resolve } from 'node:path'
import { hasScreen, openInBrowser } from '../../system/desktop'
import { findElectron, findElectronPackage, NO_DISPLAY, NO_PACKAGE, type Obstacle } from '../../system/electron-runtime'
import { explainError } from '../../system/file-errors'
import { openOptionsFrom } from '../cli/input'
import { say } from '../cli/output'
import { type ServeFlags, serveWorkbench } from '../cli/serve-workbench'
import { type Download, downloadRuntime } from './download-runtime'
import { runElectron } from './run-electron'

/** Opens the Electron window; where that cannot be had, says why and serves a browser. */
export async function openDesktop(file: string | undefined, flags: ServeFlags): Promise<void> {
  const electronPackage = findElectronPackage()
  const download: Download | null =
    hasScreen() && electronPackage && !findElectron() ? downloadRuntime(electronPackage) : null

  async function runWindow(): Promise<Obstacle | null> {
    if (!hasScreen()) return NO_DISPLAY
    const failure = await download?.outcome
    const electron = findElectron()
    if (failure || !electron) return failure ?? NO_PACKAGE
    const opening =
      file === undefined ? [] : [`--open-options=${JSON.stringify(openOptionsFrom(flags))}`, resolve(file)]
    return runElectron(electron, flags.dataDir, opening).catch((error: unknown) => ({
      cause: `Electron cannot be started: ${explainError(error)}`,
      cure: 'Run "vitalbench doctor".',
    }))
  }

  try {
    const obstacle = await runWindow()
    if (!obstacle) return
    await serveWorkbench(file, flags, {
      before: () =>
        say(`${obstacle.cause} The workbench is served to a browser instead, at the URL below. ${obstacle.cure}`),
      after: (url) =>
        hasScreen() && openInBrowser(url, () => say('No browser could be started. Open that URL in one.')),
    })
  } finally {
    download?.stop()
  }
}

import { resolve } from 'node:path'
import { hasScreen, openInBrowser } from '../../../system/desktop'
import {
  findElectron,
  findElectronPackage,
  NO_DISPLAY,
  NO_PACKAGE,
  type Obstacle,
} from '../../../system/electron-runtime'
import { explainError } from '../../../system/file-errors'
import { typedCommand } from '../../../system/invocation'
import { runningUrl } from '../../../workbench/data-folder'
import { print, say } from '../output'
import { type ServeFlags, serveWorkbench } from '../serve-workbench'
import { downloadRuntime } from './download-runtime'
import { runElectron } from './run-electron'

async function showUrl(url: string): Promise<void> {
  await print(url)
  if (hasScreen()) openInBrowser(url, () => say('No browser could be started. Open that URL in one.'))
}

/** Opens the Electron window. If that fails, prints why and serves a browser. */
export async function openDesktop(file: string | undefined, flags: ServeFlags): Promise<void> {
  const running = runningUrl(flags.dataDir)
  if (running) {
    say(`Vitalbench is running already, at the URL below.${file === undefined ? '' : ` Open ${file} there.`}`)
    return showUrl(running)
  }
  const electronPackage = findElectronPackage()
  const download = hasScreen() && electronPackage && !findElectron() ? downloadRuntime(electronPackage) : null

  async function runWindow(): Promise<Obstacle | null> {
    if (!hasScreen()) return NO_DISPLAY
    const failure = await download?.outcome
    const electron = findElectron()
    if (failure || !electron) return failure ?? NO_PACKAGE
    const reading = { ...flags, calibration: flags.calibration && resolve(flags.calibration) }
    const opening = file === undefined ? [] : [`--input-flags=${JSON.stringify(reading)}`, resolve(file)]
    return runElectron(electron, resolve(flags.dataDir), opening).catch((error: unknown) => ({
      cause: `Electron cannot be started: ${explainError(error)}`,
      cure: `Run "${typedCommand('doctor')}".`,
    }))
  }

  try {
    const obstacle = await runWindow()
    if (!obstacle) return
    await serveWorkbench(file, flags, (url) => {
      const cure = obstacle.cure.replaceAll(/\bPORT\b/g, new URL(url).port)
      say(`${obstacle.cause} The workbench is served to a browser instead, at the URL below. ${cure}`)
      return showUrl(url)
    })
  } finally {
    download?.stop()
  }
}

import { resolve } from 'node:path'
import { app, dialog } from 'electron'
import { openOptions } from '@shared/api/files'
import { explainError } from '../../system/file-errors'
import { defaultDataFolder } from '../../workbench/data-folder'
import { openReplay } from '../../workbench/files/open-replay'
import { Workbench } from '../../workbench/workbench'
import { serveBridge } from './ipc'
import { closeCleanly, preventSleepWhileBusy } from './lifetime'
import { installMenu } from './menu'
import { createWindow, registerScheme } from './page'
import { useUtilityProcesses } from './utility-launcher'

const flagIn = (argv: readonly string[], name: string): string | undefined =>
  argv.find((word) => word.startsWith(`--${name}=`))?.slice(name.length + 3)

/** Unpackaged, the first plain argument is the application's own folder. */
const fileIn = (argv: readonly string[]): string | undefined =>
  argv
    .slice(1)
    .filter((word) => !word.startsWith('-'))
    .at(app.isPackaged ? 0 : 1)

async function start(earlyFiles: string[]): Promise<void> {
  useUtilityProcesses()
  const bench = new Workbench(flagIn(process.argv, 'data-dir') ?? defaultDataFolder())
  const { window, load } = createWindow()
  serveBridge(bench, window)
  installMenu(window, bench.folder.root)
  preventSleepWhileBusy(bench)
  closeCleanly(bench, window)

  async function open(path: string | undefined, argv: readonly string[] = []): Promise<void> {
    try {
      const options = openOptions.parse(JSON.parse(flagIn(argv, 'open-options') ?? '{}'))
      if (path !== undefined) await openReplay(bench, bench.folder.grant('read', path), options)
    } catch (error) {
      bench.report(error)
    }
  }
  app.on('open-file', (_event, path) => void open(path))
  app.on('second-instance', (_event, argv, workingFolder) => {
    if (window.isMinimized()) window.restore()
    window.focus()
    const file = fileIn(argv)
    void open(file && resolve(workingFolder, file), argv)
  })
  await Promise.all([load(), open(earlyFiles.at(-1) ?? fileIn(process.argv), process.argv)])
}

// No top-level await: Electron does not become ready until this module has finished loading.
if (app.requestSingleInstanceLock()) {
  registerScheme()
  // macOS names a double-clicked file before the app is ready.
  const earlyFiles: string[] = []
  app.on('open-file', (event, path) => {
    event.preventDefault()
    earlyFiles.push(path)
  })
  app
    .whenReady()
    .then(() => start(earlyFiles))
    .catch((error: unknown) => {
      dialog.showErrorBox('Vitalbench cannot start', explainError(error))
      app.exit(1)
    })
} else {
  app.quit()
}

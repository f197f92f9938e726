import { createHash } from 'node:crypto'
import { mkdirSync } from 'node:fs'
import { resolve } from 'node:path'
import { app, dialog } from 'electron'
import { explainError } from '../../system/file-errors'
import { defaultDataFolder } from '../../workbench/data-folder'
import { createWorkbench } from '../../features/registry'
import type { InputFlags } from '../cli/input'
import { openNamedFile } from '../open-named-file'
import { CANNOT_START, NODE_FLAG, WINDOW_OPEN } from '../cli/launch/handshake'
import { surviveFaults } from '../unattended'
import { chooseBleLauncher } from './ble-launcher'
import { serveBridge } from './ipc'
import { closeCleanly, preventSleepWhileBusy } from './lifetime'
import { installMenu } from './menu'
import { createWindow, registerScheme, titleSaveDialogs } from './page'

const flagIn = (argv: readonly string[], name: string): string | undefined =>
  argv.find((word) => word.startsWith(`--${name}=`))?.slice(name.length + 3)

/** Unpackaged, the first plain argument is the application's own folder. */
const fileIn = (argv: readonly string[]): string | undefined =>
  argv
    .slice(1)
    .filter((word) => !word.startsWith('-'))
    .at(app.isPackaged ? 0 : 1)

const dataFolder = resolve(flagIn(process.argv, 'data-dir') ?? defaultDataFolder())
const startingNode = flagIn(process.argv, NODE_FLAG)

/** Electron allows one instance for each profile, and each data folder may have its own. */
function chooseProfile(): void {
  if (dataFolder === resolve(defaultDataFolder()) || flagIn(process.argv, 'user-data-dir')) return
  const profile = `${app.getPath('userData')}-${createHash('sha256').update(dataFolder).digest('hex').slice(0, 8)}`
  mkdirSync(profile, { recursive: true })
  app.setPath('userData', profile)
}

function giveUp(error: unknown): void {
  console.error(CANNOT_START, explainError(error))
  if (!startingNode) dialog.showErrorBox('Vitalbench cannot start', explainError(error))
  app.exit(1)
}

async function start(earlyFiles: string[]): Promise<void> {
  chooseBleLauncher(startingNode)
  const workbench = createWorkbench(dataFolder)
  surviveFaults(workbench)
  const { window, load } = createWindow()
  titleSaveDialogs(workbench.folder.path('exports'))
  serveBridge(workbench, window)
  installMenu(window, workbench.folder.root)
  preventSleepWhileBusy(workbench)
  closeCleanly(workbench, window)

  async function open(path: string | undefined, argv: readonly string[] = []): Promise<void> {
    try {
      const flags = JSON.parse(flagIn(argv, 'input-flags') ?? '{}') as InputFlags
      if (path !== undefined) await openNamedFile(workbench, path, flags)
    } catch (error) {
      workbench.report(error)
    }
  }
  app.on('open-file', (_event, path) => void open(path))
  app.on('second-instance', (_event, argv, workingFolder) => {
    if (window.isMinimized()) window.restore()
    window.focus()
    const file = fileIn(argv)
    void open(file && resolve(workingFolder, file), argv)
  })
  void open(earlyFiles.at(-1) ?? fileIn(process.argv), process.argv)
  await load()
  if (startingNode) console.log(WINDOW_OPEN)
}

// No top-level await: Electron does not become ready until this module has finished loading.
chooseProfile()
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
    .catch(giveUp)
} else {
  app.quit()
}

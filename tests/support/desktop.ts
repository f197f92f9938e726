import { once } from 'node:events'
import { readdirSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { _electron } from 'playwright-core'
import { later, tempFolder } from './clean-up'
import { until } from './wait'

/** The browser tests' host where real Electron is on disk. Native dialogs are answered from the test. */
export async function openDesktop(executablePath: string, { file = '', folder = '', env = {}, cwd = '.' }) {
  const args = [resolve('.'), `--user-data-dir=${tempFolder()}`, `--data-dir=${folder}`, ...(file ? [file] : [])]
  const app = await _electron.launch({ executablePath, args, cwd, env: { ...process.env, ...env } })
  const child = app.process()
  const exited = once(child, 'exit')
  const kill = () => {
    child.kill('SIGKILL')
    return exited
  }
  later(kill)
  const page = await app.firstWindow()
  await page.setViewportSize({ width: 1280, height: 720 })
  return {
    page,
    pid: child.pid,
    kill,
    load: () => page.waitForLoadState(),
    async pick(paths: string[], action: () => Promise<unknown>) {
      await app.evaluate(({ dialog }, filePaths) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths })
      }, paths)
      // A file input in the page opens the browser's own chooser instead.
      const choose = (chooser) => chooser.setFiles(paths)
      page.removeAllListeners('filechooser').once('filechooser', choose)
      await action()
    },
    async saved(action: () => Promise<unknown>) {
      const target = tempFolder()
      await app.evaluate(({ dialog, session }, into) => {
        const place = (name) => `${into}/${name.split(/[\\/]/).pop()}`
        dialog.showSaveDialog = async (_window, { defaultPath }) => ({ canceled: false, filePath: place(defaultPath) })
        session.defaultSession.removeAllListeners('will-download')
        session.defaultSession.once('will-download', (_event, item) => item.setSavePath(place(item.getFilename())))
      }, target)
      await action()
      const written = () =>
        readdirSync(target)
          .filter((name) => !/\.(part|crdownload)$/.test(name))
          .map((name) => join(target, name))
          .filter((path) => statSync(path).size > 0)
      await until(() => written().length > 0, 'a saved file')
      return written().sort((one, other) => one.length - other.length)[0]
    },
  }
}

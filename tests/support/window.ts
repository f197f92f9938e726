import { mkdirSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Page } from 'playwright-core'
import { hasScreen } from '@main/system/desktop'
import { findElectron } from '@main/system/electron-runtime'
import { openBrowserPage, openTestPage } from './browser'
import { later, tempFolder } from './clean-up'
import { startCli } from './cli'
import { openDesktop } from './desktop'

export interface WindowOptions {
  file?: string
  folder?: string
  env?: Record<string, string>
  /** A port in this folder can go by its bare name, which keeps temporary paths out of a screenshot. */
  cwd?: string
}

async function openWebHost({ file, folder, env, cwd }: WindowOptions) {
  const host = startCli(['serve', ...(file ? [file] : []), '--data-dir', folder ?? ''], env, cwd)
  const openPage = process.env.VITEST ? openTestPage : openBrowserPage
  const [page] = await Promise.all([openPage(), host.printed(/^http.*\n/)])
  return {
    page,
    pid: host.child.pid,
    load: () => page.goto(host.output.stdout.trim()),
    kill: () => host.stop('SIGKILL'),
    /** Picks files in the dialog that `action` opens. */
    async pick(paths: string[], action: () => Promise<unknown>) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()])
      await chooser.setFiles(paths)
    },
    /** Gives the path of the file that `action` saves. */
    async saved(action: () => Promise<unknown>) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()])
      const path = resolve(tempFolder(), download.suggestedFilename())
      await download.saveAs(path)
      return path
    },
  }
}

/** Saves out/screenshots/NAME-light.png and NAME-dark.png, when SCREENSHOTS=1. */
async function screenshot(page: Page, name: string) {
  if (!process.env.SCREENSHOTS) return
  mkdirSync('out/screenshots', { recursive: true })
  const large = process.env.SCREENSHOTS === 'large'
  if (large) await page.setViewportSize({ width: 1920, height: 1080 })
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme })
    await page.waitForTimeout(400)
    await page.screenshot({ path: `out/screenshots/${name}-${colorScheme}${large ? '-large' : ''}.png` })
  }
}

/** The built workbench: in Electron where its runtime is on disk, else in Chromium. An error in the page fails the test. */
export async function openWindow(options: WindowOptions = {}) {
  const folder = options.folder ?? tempFolder()
  const electron = hasScreen() ? findElectron() : null
  const host = await (electron ? openDesktop(electron, { ...options, folder }) : openWebHost({ ...options, folder }))
  const { page } = host
  const errors: string[] = []
  page.setDefaultTimeout(45_000)
  page.on('pageerror', (error) => errors.push(String(error.stack)))
  page.on(
    'console',
    (message) => message.type() === 'error' && !/WebSocket/.test(message.text()) && errors.push(message.text()),
  )
  later(() => expectNoErrors(errors))
  await host.load()
  await page.getByRole('navigation').waitFor()

  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true })
  return {
    ...host,
    folder,
    button,
    tab: (name: string) => page.getByRole('tab', { name, exact: true }).click(),
    /** Types into a labelled field and leaves it, as a user would. */
    async type(label: string, text: string | number) {
      await page.getByLabel(label, { exact: true }).fill(String(text))
      await page.getByLabel(label, { exact: true }).blur()
    },
    choose: (label: string, option: string) => page.getByLabel(label, { exact: true }).selectOption({ label: option }),
    sees: (text: string | RegExp) => page.getByText(text).first().waitFor(),
    open: (...paths: string[]) => host.pick(paths, () => button('Open…').click()),
    screenshot: (name: string) => screenshot(page, name),
  }
}

function expectNoErrors(errors: string[]) {
  if (errors.length > 0) throw new Error(`The page reported errors:\n${errors.join('\n')}`)
}

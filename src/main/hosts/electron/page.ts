import { fileURLToPath } from 'node:url'
import { app, BrowserWindow, protocol, session } from 'electron'
import { freePath } from '../../system/write-file'
import { rendererFile } from '../renderer-files'

const SCHEME = 'vitalbench'
const PAGE_URL = `${SCHEME}://app/`

/** Only the page itself counts, and no frame within it. */
export const isOwnPage = (url: string | undefined): boolean => url === PAGE_URL

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }])
  // Each window asks for the sandbox itself. `app.enableSandbox` would cancel the --no-sandbox that an AppImage may need.
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault())
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
  })
}

function servePage(): void {
  protocol.handle(SCHEME, async (request) => {
    const file = request.url.startsWith(PAGE_URL) ? await rendererFile(new URL(request.url).pathname) : null
    return file ? new Response(file.body, { headers: file.headers }) : new Response('Not found.', { status: 404 })
  })
  // The Copy buttons need this one. It cannot read the clipboard.
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write'
  session.defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(isAllowed(permission)))
  session.defaultSession.setPermissionCheckHandler((_contents, permission) => isAllowed(permission))
}

/** Files that the page itself makes. Electron would title the dialog with their `blob:` address. */
export function titleSaveDialogs(folder: string): void {
  session.defaultSession.on('will-download', (_event, item) => {
    const name = item.getFilename()
    item.setSaveDialogOptions({ title: `Save ${name}`, defaultPath: freePath(folder, name) })
  })
}

export function createWindow(): { window: BrowserWindow; load: () => Promise<void> } {
  servePage()
  const window = new BrowserWindow({
    width: 1440,
    height: 860,
    minWidth: 1100,
    minHeight: 640,
    title: 'Vitalbench',
    icon: fileURLToPath(new URL(/* @vite-ignore */ '../../resources/icons/icon.png', import.meta.url)),
    webPreferences: {
      preload: fileURLToPath(new URL(/* @vite-ignore */ '../preload/index.cjs', import.meta.url)),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      // Alarms must sound while the window is hidden.
      backgroundThrottling: false,
    },
  })
  // Acquisition runs in this process, so a crashed page only needs a reload.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (['crashed', 'oom', 'killed', 'abnormal-exit'].includes(reason)) window.webContents.reload()
  })
  return { window, load: () => window.loadURL(PAGE_URL) }
}

import { BrowserWindow, session } from 'electron'

// Chromium refuses URLs beyond 2 MB, and base64 adds a third.
export const MAX_PDF_HTML_LENGTH = 1_000_000

/** Prints a self-contained page in a hidden window that has no scripts and no network. */
export async function printToPdf(html: string): Promise<Uint8Array> {
  const isolated = session.fromPartition('print')
  isolated.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !url.startsWith('data:') }))
  const window = new BrowserWindow({
    show: false,
    webPreferences: { session: isolated, sandbox: true, contextIsolation: true, javascript: false },
  })
  try {
    await window.loadURL(`data:text/html;charset=utf-8;base64,${Buffer.from(html).toString('base64')}`)
    return await window.webContents.printToPDF({ pageSize: 'A4', printBackground: true, preferCSSPageSize: true })
  } finally {
    window.destroy()
  }
}

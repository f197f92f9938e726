import { app, type BrowserWindow, dialog, powerSaveBlocker } from 'electron'
import type { Workbench } from '../../workbench/workbench'

/** The computer stays awake for as long as something is being written. */
export function preventSleepWhileBusy(bench: Workbench): void {
  let blocker: number | null = null
  bench.onTick.add(() => {
    const busy = bench.unfinishedWork.length > 0
    if (busy) blocker ??= powerSaveBlocker.start('prevent-app-suspension')
    if (!busy && blocker !== null) powerSaveBlocker.stop(blocker)
    if (!busy) blocker = null
  })
}

/** Closing asks first if it would end a recording, and always lets the files end properly. */
export function closeCleanly(bench: Workbench, window: BrowserWindow): void {
  let closing = false

  async function mayQuit(): Promise<boolean> {
    const work = bench.unfinishedWork
    if (work.length === 0) return true
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: `Quitting ends ${work.join(' and ')}.`,
      detail: 'What has been written so far is kept.',
      buttons: ['Keep going', 'Stop and quit'],
      defaultId: 0,
      cancelId: 0,
    })
    return response === 1
  }

  async function close(): Promise<void> {
    if (closing) return
    closing = true
    if (!(await mayQuit())) return void (closing = false)
    await bench.close().finally(() => app.exit(0))
  }

  window.on('close', (event) => {
    event.preventDefault()
    void close()
  })
}

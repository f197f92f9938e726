import { app, type BrowserWindow, dialog, powerMonitor, powerSaveBlocker } from 'electron'
import type { Workbench } from '../../workbench/workbench'
import { keepAwakeWhileBusy, quittingEnds } from '../unattended'

export function preventSleepWhileBusy(workbench: Workbench): void {
  keepAwakeWhileBusy(workbench, () => {
    const blocker = powerSaveBlocker.start('prevent-app-suspension')
    return () => powerSaveBlocker.stop(blocker)
  })
}

/** The user is asked before unfinished work ends; a system that shuts down is not kept waiting. Files always end properly. */
export function closeCleanly(workbench: Workbench, window: BrowserWindow): void {
  let asking = false
  const quit = (): void => void workbench.close().finally(() => app.exit(0))

  async function mayQuit(): Promise<boolean> {
    const work = workbench.unfinishedWork
    if (work.length === 0) return true
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: quittingEnds(work),
      detail: 'What has been written so far is kept.',
      buttons: ['Keep going', 'Stop and quit'],
      defaultId: 0,
      cancelId: 0,
    })
    return response === 1
  }

  async function askAndQuit(): Promise<void> {
    if (asking) return
    asking = true
    if (await mayQuit()) quit()
    else asking = false
  }

  /** Delays the shutdown until the files are closed. */
  function shutDown(event?: { preventDefault(): void }): void {
    if (workbench.unfinishedWork.length > 0) event?.preventDefault()
    quit()
  }

  window.on('close', (event) => {
    event.preventDefault()
    void askAndQuit()
  })
  // Windows sends these two and no `close`; the others send `shutdown`, or a signal.
  window.on('query-session-end', (event) => workbench.unfinishedWork.length > 0 && shutDown(event))
  window.on('session-end', quit)
  powerMonitor.on('shutdown', shutDown)
  process.on('SIGTERM', quit).on('SIGHUP', quit)
  process.on('SIGINT', () => void askAndQuit())
}

import { keepAwake } from '../../system/keep-awake'
import { createWorkbench } from '../../features/registry'
import type { Workbench } from '../../workbench/workbench'
import { openNamedFile } from '../open-named-file'
import { keepAwakeWhileBusy, quittingEnds, surviveFaults } from '../unattended'
import { startWebHost } from '../web/web-host'
import type { InputFlags } from './input'
import { print, say } from './output'
import { startedAtTerminal, untilInterrupted } from './signals'

export interface ServeFlags extends InputFlags {
  readonly httpPort?: number
  readonly dataDir: string
}

const CONFIRM_MS = 10_000
// npm passes Ctrl-C on to a process that has had it from the terminal already.
const ECHO_MS = 300

/**
 * While there is unfinished work, the first Ctrl-C at a terminal only says what a second would end, and closing the
 * terminal takes effect once the work has ended and no page is open. A script's signal is obeyed at once.
 */
function obeysSignals(workbench: Workbench): (signal: NodeJS.Signals) => boolean | Promise<boolean> {
  let askedAt = -Infinity
  const isIdle = (): boolean => workbench.unfinishedWork.length === 0
  return (signal) => {
    // Windows ends the process a few seconds after its console has closed.
    const isFinal = signal === 'SIGTERM' || (signal === 'SIGHUP' && process.platform === 'win32')
    if (isFinal || !startedAtTerminal || isIdle()) return true
    if (signal === 'SIGHUP')
      return new Promise((resolve) =>
        workbench.onTick.add(() => isIdle() && !workbench.api.hasSubscribers && resolve(true)),
      )
    const waited = performance.now() - askedAt
    if (waited < CONFIRM_MS) return waited > ECHO_MS
    askedAt = performance.now()
    say(`\n${quittingEnds(workbench.unfinishedWork)} Press Ctrl-C again to quit.`)
    return false
  }
}

/** `announce` gives the URL to the user. */
export async function serveWorkbench(file: string | undefined, flags: ServeFlags, announce = print): Promise<void> {
  const workbench = createWorkbench(flags.dataDir)
  const { interrupted, release } = untilInterrupted(obeysSignals(workbench))
  const warn = (message: string): void => workbench.activity.notify('warning', message)
  const releases = [release, keepAwakeWhileBusy(workbench, () => keepAwake(warn))]
  try {
    if (file !== undefined) await openNamedFile(workbench, file, flags)
    const host = await startWebHost(workbench, flags.httpPort)
    releases.push(surviveFaults(workbench))
    workbench.folder.publishUrl(host.url)
    await announce(host.url)
    await interrupted
    await host.close()
  } finally {
    await workbench.close()
    for (const undo of releases) undo()
  }
}

import { hasScreen } from '../../system/desktop'
import { keepAwake } from '../../system/keep-awake'
import { openReplay } from '../../workbench/files/open-replay'
import { Workbench } from '../../workbench/workbench'
import { keepAwakeWhileBusy, quittingEnds, surviveFaults } from '../unattended'
import { startWebHost } from '../web/web-host'
import { type InputFlags, openOptionsFrom } from './input'
import { print, say, untilInterrupted } from './output'

export interface ServeFlags extends InputFlags {
  readonly httpPort?: number
  readonly dataDir: string
}

/** What to do around printing the URL. */
interface Announcement {
  before(): void
  after(url: string): unknown
}

const CONFIRM_MS = 10_000
// npm passes Ctrl-C on to a process that has had it from the terminal already.
const ECHO_MS = 300

/** At a terminal, the first Ctrl-C only says what a second would end. A script's signal is obeyed at once. */
function confirmsQuitting(bench: Workbench): () => boolean {
  let askedAt = -Infinity
  return () => {
    const [work, waited] = [bench.unfinishedWork, performance.now() - askedAt]
    if (!process.stdin.isTTY || work.length === 0) return true
    if (waited < CONFIRM_MS) return waited > ECHO_MS
    askedAt = performance.now()
    say(`\n${quittingEnds(work)} Press Ctrl-C again to quit.`)
    return false
  }
}

export async function serveWorkbench(file: string | undefined, flags: ServeFlags, announce?: Announcement) {
  const bench = new Workbench(flags.dataDir)
  const { interrupted, release } = untilInterrupted(confirmsQuitting(bench))
  // A computer with no screen is a server, which does not sleep.
  const warn = (message: string): void => void (hasScreen() && bench.activity.notify('warning', message))
  const releases = [release, keepAwakeWhileBusy(bench, () => keepAwake(warn))]
  try {
    if (file !== undefined) await openReplay(bench, bench.folder.grant('read', file), openOptionsFrom(flags))
    const host = await startWebHost(bench, flags.httpPort)
    releases.push(surviveFaults(bench))
    announce?.before()
    await print(host.url)
    void announce?.after(host.url)
    await interrupted
    await host.close()
  } finally {
    await bench.close()
    for (const undo of releases) undo()
  }
}

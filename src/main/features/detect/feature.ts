import * as api from '@shared/api/detect'
import type { SerialOptions } from '@shared/api/serial'
import { Cancelled, UserError } from '@shared/util/errors'
import { portsOf } from '../../links/registry'
import { borrowPort, isSamePort } from '../../links/serial/borrowed-ports'
import { SerialLink } from '../../links/serial/serial-link'
import type { Feature } from '../../workbench/workbench'
import { searchBaudRates } from './baud-search'
import { readSavedBoards } from '../boards/description-files'

export default ((workbench) => {
  let progress: api.DetectProgress | null = null
  let running = { abort: new AbortController(), ended: Promise.resolve() }

  function stop(): Promise<void> {
    running.abort.abort()
    return running.ended
  }

  /** A source that is lost still counts: it is waiting for its port. */
  function refuseIfInUse(path: string): void {
    const user = workbench.live.connected.find(({ request }) => portsOf(request).some((used) => isSamePort(used, path)))
    if (user) throw new UserError(`${path} is in use on this bench, as “${user.device.title}”.`)
  }

  async function listen(line: SerialOptions, signal: AbortSignal): Promise<api.Detection | null> {
    const { path } = line
    if (signal.aborted) return null
    refuseIfInUse(path)
    const giveBack = borrowPort(path, stop)
    try {
      return await searchBaudRates((baudRate, handlers) => SerialLink.openBorrowed({ ...line, baudRate }, handlers), {
        clock: workbench.clock,
        signal,
        likelyBaudRate: line.baudRate,
        savedBoards: readSavedBoards(workbench.folder.root),
        progress: (latest) => (progress = { ...latest, path }),
      })
    } catch (error) {
      if (error instanceof Cancelled) return null
      throw error
    } finally {
      giveBack()
      progress = null
    }
  }

  workbench.api.handle(api.detectPort, (line) => {
    const abort = new AbortController()
    const found = stop().then(() => listen(line, abort.signal))
    running = { abort, ended: Promise.allSettled([found]).then(() => {}) }
    return found
  })
  workbench.api.handle(api.stopDetecting, stop)
  // A window that is reloaded or closed never sends the stop command.
  workbench.api.onUnsubscribe.add(() => void stop())
  workbench.onTick.add(() => workbench.api.publish(api.detectProgress, progress))
  return stop
}) satisfies Feature

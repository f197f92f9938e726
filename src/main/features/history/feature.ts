import { basename } from 'node:path'
import * as api from '@shared/api/history'
import { UserError } from '@shared/util/errors'
import type { History } from '../../workbench/live/history'
import type { LiveBench } from '../../workbench/live/live-bench'
import { newRecordingPath } from '../../workbench/recording-path'
import type { Feature } from '../../workbench/workbench'

// Less than this is a quick look, and is dropped without a question. A simulator can always be run again.
const WORTH_ASKING_SECONDS = { board: 5, simulator: 120 }

function unsavedSources({ session, sources }: LiveBench, history: History): api.HistoryStatus['unsaved'] {
  return [...sources.values()].flatMap(({ id: sourceId, simulated }) => {
    const seconds = Math.floor(history.unsavedSeconds(sourceId))
    const isLong = seconds >= WORTH_ASKING_SECONDS[simulated ? 'simulator' : 'board']
    // Bytes that gave nothing, as at a wrong baud rate, are why the user connects again.
    return isLong && session.sources.get(sourceId)?.counts.results ? { sourceId, seconds } : []
  })
}

export default ((workbench) => {
  const { live, folder, activity } = workbench
  const startMs = (time: number): number => (live.session.startedAtMs ?? Date.now()) + time * 1000
  let saving: Promise<unknown> = Promise.resolve()

  workbench.onTick.add(() => {
    const { history } = live
    if (!history || !workbench.countersDue) return
    const { seconds, capBytes, capped } = history
    const unsaved = unsavedSources(live, history)
    workbench.api.publish(api.history, { seconds: Math.floor(seconds), capBytes, capped, unsaved })
  })

  workbench.api.handle(api.saveHistory, ({ from = -Infinity, to = Infinity }) => {
    const { history } = live
    if (!history || live.sources.size === 0) throw new UserError('Nothing has been watched yet. Connect a device.')
    if (from > to) throw new UserError('The range ends before it starts.')
    const sources = live.connected.length > 0 ? live.connected : [...live.sources.values()]
    const namedAt = startMs(history.arrivalOf(from))
    // One after the other, since a name is taken only once its file is whole.
    const saved = saving.then(async () => {
      const path = newRecordingPath(folder, sources, namedAt)
      const span = await activity.run('Saving what was seen', (job) => history.save(path, from, to, job))
      workbench.refresh()
      // Without a span, all that is held was asked for.
      return { path, name: basename(path), seconds: span.seconds, shortfall: from > -Infinity ? span.shortfall : null }
    })
    saving = saved.catch(() => {})
    return saved
  })

  workbench.api.handle(api.recordWithHistory, async () => {
    await saving
    const path = newRecordingPath(folder, live.connected, startMs(live.history?.startTime ?? 0))
    await activity.run('Recording what was seen', (job) => live.startRecordingWithHistory(path, job))
    workbench.refresh()
    return path
  })

  workbench.api.handle(api.removeSource, ({ sourceId }) => {
    live.remove(sourceId)
    workbench.refresh()
  })
}) satisfies Feature

import { basename } from 'node:path'
import * as api from '@shared/api/compare'
import { UserError } from '@shared/util/errors'
import { importFile } from '../../formats/import-file'
import { markerIndex } from '../../recording/marker-index'
import type { Feature } from '../../workbench/workbench'
import { Comparison } from './comparison'

const MAX_LISTED_MARKERS = 1000

export default ((workbench) => {
  const { folder } = workbench
  let comparison: Comparison | null = null
  /** Of two openings the later one wins, and closing ends both. */
  let requests = 0

  function publish(): void {
    comparison?.update()
    workbench.api.publish(api.reference, comparison?.summary() ?? null)
  }

  function replace(next: Comparison | null): void {
    comparison?.session.close()
    comparison = next
    publish()
  }

  function change(edit: (open: Comparison) => void): void {
    if (!comparison) throw new UserError('No reference is open.')
    edit(comparison)
    publish()
  }

  function close(): void {
    requests++
    replace(null)
  }

  workbench.api.handle(api.openReference, async ({ path: named, options, inView }) => {
    const path = folder.readable(named)
    const request = ++requests
    const shown = workbench.view.session
    const session = await workbench.activity.run(`Opening ${basename(path)}`, (job) =>
      importFile(path, options, { job, cacheFolder: folder.path('cache') }),
    )
    if (request !== requests) return session.close()
    try {
      // The file that is shown brings its scales and markers along.
      if (workbench.replay?.path === path) for (const edit of workbench.replay.edits) session.apply(edit)
      const next = new Comparison(workbench, session, path, options)
      if (workbench.view.session === shown) next.bringIntoView(inView)
      replace(next)
    } catch (error) {
      session.close()
      throw error
    }
  })
  workbench.api.handle(api.closeReference, close)
  workbench.api.handle(api.shiftReference, ({ seconds }) => change(({ placement }) => placement.fix(seconds)))
  workbench.api.handle(api.moveReference, ({ seconds }) => change(({ placement }) => placement.move(seconds)))
  workbench.api.handle(api.bringReferenceIntoView, (view) => change((open) => open.bringIntoView(view)))
  workbench.api.handle(api.pairReference, ({ channelId, partnerId }) =>
    change((open) => open.pair(channelId, partnerId)),
  )
  workbench.api.handle(api.listReferenceMarkers, () =>
    comparison ? markerIndex(comparison.session).markers.slice(0, MAX_LISTED_MARKERS) : [],
  )
  workbench.api.handle(api.compareNoise, (span) => comparison?.noise(span) ?? [])

  workbench.overlayProviders.push(() => comparison?.plotted ?? [])
  workbench.onTick.add(publish)
  return close
}) satisfies Feature

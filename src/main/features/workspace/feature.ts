import { statSync } from 'node:fs'
import { basename, sep } from 'node:path'
import * as api from '@shared/api/workspace'
import type { Session } from '../../recording/session'
import type { LiveSource } from '../../workbench/live/live-source'
import type { Replay } from '../../workbench/replay'
import type { Feature } from '../../workbench/workbench'
import { DisplayFilters } from '../filters/display-filters'
import { identityOf } from '../sources/remembered'
import { KeptWorkspaces } from './kept-workspaces'
import { SessionWorkspace } from './session-workspace'

// A drag changes the arrangement many times a second.
const WRITE_SECONDS = 1

function keyOfFile({ session: { format, startedAtMs }, path }: Replay, importsFolder: string): string {
  // By the moment that it began, so that it may be renamed or moved.
  if (format === 'mcap' && startedAtMs) return `recording ${startedAtMs}`
  // A browser tells no path, and each upload is copied to a new folder.
  const upload = path.startsWith(importsFolder + sep) ? statSync(path, { throwIfNoEntry: false }) : undefined
  return upload ? `upload ${upload.size} ${basename(path)}` : `file ${path}`
}

export default ((workbench) => {
  const kept = new KeptWorkspaces(workbench)
  const filters = DisplayFilters.on(workbench)
  const workspaces = new WeakMap<Session, SessionWorkspace>()
  const known = new WeakSet<LiveSource>()

  function workspaceOf(session: Session): SessionWorkspace {
    const { replay } = workbench
    const fileKey = replay?.session === session ? () => keyOfFile(replay, workbench.folder.path('imports')) : null
    const workspace = workspaces.get(session) ?? new SessionWorkspace(session, kept, filters, fileKey)
    workspaces.set(session, workspace)
    return workspace
  }
  const shown = (): SessionWorkspace => workspaceOf(workbench.view.session)

  function publish(): void {
    workbench.api.publish(api.workspace, shown().summary)
    workbench.api.publish(api.restoredFilters, [...shown().restored])
  }

  async function addBoard(source: LiveSource): Promise<void> {
    known.add(source)
    const workspace = workspaceOf(workbench.live.session)
    workspace.addBoard(source.id, `board ${source.device.id} ${await identityOf(source.request)}`)
  }

  function write(): void {
    try {
      kept.flush()
    } catch (error) {
      workbench.report(error)
    }
  }

  workbench.live.onEntry.add((entry) => {
    const source = entry.kind === 'source' && workbench.live.sources.get(entry.sourceId)
    if (source && !known.has(source)) addBoard(source).catch((error: unknown) => workbench.report(error))
  })
  filters.onChange.add((session, channelId, settings) => workspaceOf(session).noteFilter(channelId, settings))
  workbench.onTick.add(() => {
    shown().restoreFilters()
    publish()
  })

  workbench.api.handle(api.arrangeWorkspace, ({ stamp, ...arrangement }) => {
    shown().arrange(stamp, arrangement)
    publish()
  })
  workbench.api.handle(api.acceptRestoredFilters, () => {
    shown().restored.clear()
    publish()
  })
  workbench.api.handle(api.resetWorkspace, () => {
    shown().reset()
    workbench.refresh()
  })

  const stopWriting = workbench.clock.every(WRITE_SECONDS, write)
  return () => {
    stopWriting()
    write()
  }
}) satisfies Feature

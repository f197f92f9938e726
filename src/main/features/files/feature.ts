import { basename, dirname } from 'node:path'
import * as api from '@shared/api/files'
import { UserError } from '@shared/util/errors'
import { formatClock } from '@shared/util/format'
import { allExporters, exportFile } from '../../formats/export-file'
import { freePath, writeAtomically } from '../../system/write-file'
import type { Feature } from '../../workbench/workbench'
import { deleteRecording, listRecordings, renameRecording } from './library'
import { openReplay } from '../../workbench/open-replay'

export default ((workbench) => {
  const { folder } = workbench
  const recordings = folder.path('recordings')

  workbench.api.publish(
    api.exportFormats,
    allExporters.map(({ extension, title }) => ({ extension, title })),
  )
  workbench.api.handle(api.openFile, ({ path, options }) => openReplay(workbench, folder.readable(path), options))
  workbench.api.handle(api.openText, ({ text, options }) => {
    const path = freePath(folder.path('imports'), 'pasted.txt')
    writeAtomically(path, text)
    return openReplay(workbench, path, options)
  })
  workbench.api.handle(api.closeFile, () => workbench.show(null))
  workbench.api.handle(api.listLibrary, () => listRecordings(recordings, workbench.live.recorder?.path))
  workbench.api.handle(api.renameRecording, async ({ path: named, name }) => {
    const path = folder.readable(named)
    if (dirname(path) !== recordings) throw new UserError('Only recordings in the library can be renamed.')
    if (path === workbench.live.recorder?.path) throw new UserError('Stop the recording before renaming it.')
    const renamed = await renameRecording(path, name)
    for (const holder of [workbench.replay, workbench.live.stopped]) if (holder?.path === path) holder.path = renamed
  })
  workbench.api.handle(api.deleteRecording, async ({ path: named }) => {
    const { live } = workbench
    const path = folder.readable(named)
    if (dirname(path) !== recordings || !path.endsWith('.mcap'))
      throw new UserError('Only recordings in the library can be deleted.')
    if (path === live.recorder?.path) throw new UserError('Stop the recording before deleting it.')
    if (workbench.replay?.path === path) workbench.show(null)
    await deleteRecording(path, folder.path('cache'))
    if (live.stopped?.path === path) live.stopped = null
  })
  workbench.api.handle(api.exportPath, ({ name }) => freePath(folder.path('exports'), name))
  workbench.api.handle(api.exportSession, ({ path, channelIds, from, to }) => {
    const { session } = workbench.view
    const { history } = workbench.live
    const target = {
      path: folder.writable(path),
      // The user has confirmed this path in a dialog, or it is a new one.
      replace: 'target' as const,
      sourcePath: workbench.replay?.path ?? null,
      options: workbench.replay?.options,
      saveLive: history?.save.bind(history),
      channels: channelIds?.map((id) => session.channel(id)),
      from,
      to,
      markFinders: workbench.markFinders,
      warn: (message: string) => workbench.activity.notify('warning', message),
    }
    if (session.pages.hasDropped && !/\.mcap$/i.test(path) && !((from ?? -Infinity) >= session.keptFrom))
      target.warn(
        `The export is whole only from ${formatClock(session.keptFrom)}: the live plot no longer holds what came before.`,
      )
    return workbench.activity.run(`Exporting ${basename(path)}`, (job) => exportFile(session, target, job))
  })
}) satisfies Feature

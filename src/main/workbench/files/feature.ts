import { basename, dirname } from 'node:path'
import * as api from '@shared/api/files'
import { UserError } from '@shared/util/errors'
import { formatClock } from '@shared/util/format'
import { allExporters, exportFile } from '../../formats/export-file'
import { freePath, writeAtomically } from '../../system/write-file'
import type { Feature } from '../workbench'
import { listRecordings, renameRecording } from './library'
import { openReplay } from './open-replay'

export default ((bench) => {
  const { folder } = bench
  const recordings = folder.path('recordings')

  bench.api.publish(
    api.exportFormats,
    allExporters.map(({ extension, title }) => ({ extension, title })),
  )
  bench.api.handle(api.openFile, ({ path, options }) => openReplay(bench, folder.readable(path), options))
  bench.api.handle(api.openText, ({ text, options }) => {
    const path = freePath(folder.path('imports'), 'pasted.txt')
    writeAtomically(path, text)
    return openReplay(bench, path, options)
  })
  bench.api.handle(api.closeFile, () => bench.show(null))
  bench.api.handle(api.listLibrary, () => listRecordings(recordings, bench.live.recorder?.path))
  bench.api.handle(api.renameRecording, async ({ path: named, name }) => {
    const path = folder.readable(named)
    if (dirname(path) !== recordings) throw new UserError('Only recordings in the library can be renamed.')
    if (path === bench.live.recorder?.path) throw new UserError('Stop the recording before renaming it.')
    const renamed = await renameRecording(path, name)
    for (const holder of [bench.replay, bench.live.stopped]) if (holder?.path === path) holder.path = renamed
  })
  bench.api.handle(api.exportPath, ({ name }) => freePath(folder.path('exports'), name))
  bench.api.handle(api.exportSession, ({ path, channelIds, from, to }) => {
    const { session } = bench.view
    const target = {
      path: folder.writable(path),
      // The user has agreed to this path, in a dialog or by getting a free one.
      replace: 'target' as const,
      sourcePath: bench.replay?.path ?? null,
      channels: channelIds?.map((id) => session.channel(id)),
      from,
      to,
      warn: (message: string) => bench.activity.notify('warning', message),
    }
    if (session.pages.hasDropped && !((from ?? -Infinity) >= session.keptFrom))
      target.warn(
        `The export is whole only from ${formatClock(session.keptFrom)}: the live plot no longer holds what came before.`,
      )
    return bench.activity.run(`Exporting ${basename(path)}`, (job) => exportFile(session, target, job))
  })
}) satisfies Feature

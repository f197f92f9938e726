import { basename } from 'node:path'
import type { OpenOptions } from '@shared/api/files'
import { Replay } from '../replay'
import type { Workbench } from '../workbench'
import { openCached } from './decoded-cache'

/** The session that is shown stays until the new one is ready, and if that fails. */
export async function openReplay(bench: Workbench, path: string, options: OpenOptions = {}): Promise<void> {
  const session = await bench.activity.run(`Opening ${basename(path)}`, (job) =>
    openCached(bench.folder.path('cache'), path, options, job),
  )
  const replay = new Replay(session, path, options, bench.clock)
  // Reading the same file in another way keeps the place in it.
  const before = bench.replay
  if (before?.path === path && before.position < before.session.end) replay.control({ position: before.position })
  bench.show(replay)
}

import { basename } from 'node:path'
import type { OpenOptions } from '@shared/api/files'
import { importFile } from '../formats/import-file'
import type { ControlEntry } from '../recording/entry'
import type { Session } from '../recording/session'
import { Replay } from './replay'
import type { Workbench } from './workbench'

/** The session that is shown stays until the new one is ready, and if that fails. `editsFor` are not kept in any file. */
export async function openReplay(
  workbench: Workbench,
  path: string,
  options: OpenOptions = {},
  editsFor: (session: Session) => ControlEntry[] = () => [],
): Promise<void> {
  workbench.opening++
  const session = await workbench.activity
    .run(`Opening ${basename(path)}`, (job) =>
      importFile(path, options, { job, cacheFolder: workbench.folder.path('cache') }),
    )
    .finally(() => workbench.opening--)
  const replay = new Replay(session, path, options, workbench.clock)
  // Reading the same file in another way keeps the place in it, and what the user has added.
  const before = workbench.replay?.path === path ? workbench.replay : null
  try {
    for (const edit of [...(before?.edits ?? []), ...editsFor(session)]) replay.edit(edit)
  } catch (error) {
    session.close()
    throw error
  }
  if (before && before.position < before.session.end) replay.control({ position: before.position })
  workbench.show(replay)
}

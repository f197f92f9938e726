import { basename } from 'node:path'
import type { OpenOptions } from '@shared/api/files'
import { importFile } from '../formats/import-file'
import type { ControlEntry } from '../recording/entry'
import type { Session } from '../recording/session'
import { Replay } from './replay'
import type { Workbench } from './workbench'

const countsSamples = ({ channels }: Session): boolean => channels.some(({ untimed }) => untimed)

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
  // A place counted in samples means nothing in seconds.
  if (before && before.position < before.session.end && countsSamples(before.session) === countsSamples(session))
    replay.control({ position: before.position })
  workbench.show(replay)
}

/** Reads the opened file again, with these settings for one of its sources. */
export function reopenWithSettings(
  workbench: Workbench,
  { path, options }: Replay,
  sourceId: string,
  settings: OpenOptions['settings'],
): Promise<void> {
  const kept = (options.sourceId ?? sourceId) === sourceId ? options : { rate: options.rate }
  return openReplay(workbench, path, { ...kept, sourceId, settings: { ...kept.settings, ...settings } })
}

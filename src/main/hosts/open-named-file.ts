import { openReplay } from '../workbench/files/open-replay'
import type { Workbench } from '../workbench/workbench'
import { type InputFlags, openOptionsFrom, setupFrom } from './cli/input'

/** Opens a file in the window as the flags of the command line say. */
export async function openNamedFile(bench: Workbench, path: string, flags: InputFlags): Promise<void> {
  const warn = (message: string): void => bench.activity.notify('warning', message)
  const setupFor = await setupFrom(flags, warn)
  await openReplay(bench, bench.folder.grant('read', path), openOptionsFrom(flags), setupFor)
}

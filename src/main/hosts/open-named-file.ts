import { openReplay } from '../workbench/open-replay'
import type { Workbench } from '../workbench/workbench'
import { type InputFlags, openOptionsFrom, setupFrom } from './cli/input'

/** Opens a file in the window as the flags of the command line say. */
export async function openNamedFile(workbench: Workbench, path: string, flags: InputFlags): Promise<void> {
  const warn = (message: string): void => workbench.activity.notify('warning', message)
  const setupFor = await setupFrom(flags, warn)
  await openReplay(workbench, workbench.folder.grant('read', path), openOptionsFrom(flags), setupFor)
}

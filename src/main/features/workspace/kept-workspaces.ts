import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { filterSettings } from '@shared/analysis/display-filter'
import { arrangement, usualArrangement } from '@shared/api/workspace'
import type { JsonStore } from '../../system/json-store'
import type { Workbench } from '../../workbench/workbench'

export const MAX_KEPT_WORKSPACES = 200
// Of JSON without spaces. The file is written whole, on the thread that reads the ports.
const MAX_KEPT_CHARACTERS = 500_000

const keptWorkspace = arrangement.extend({ filters: z.record(z.string(), filterSettings) })
export type KeptWorkspace = z.infer<typeof keptWorkspace>

const workspacesFile = z.object({ version: z.literal(1), workspaces: z.record(z.string(), keptWorkspace) })

export const usualWorkspace = (): KeptWorkspace => ({ ...usualArrangement(), filters: {} })

/** `workspaces.json`: how each board and file was last arranged, with the one that was used last at the end. */
export class KeptWorkspaces {
  private readonly store: JsonStore<z.infer<typeof workspacesFile>>
  private readonly all: Map<string, KeptWorkspace>
  private changed = false

  constructor(workbench: Workbench) {
    this.store = workbench.store('workspaces.json', workspacesFile, { version: 1, workspaces: {} })
    this.all = new Map(Object.entries(this.store.value.workspaces))
  }

  /** It then counts as the one that was used last. */
  use(key: string): KeptWorkspace | undefined {
    const kept = this.all.get(key)
    if (kept) this.put(key, kept)
    return kept
  }

  put(key: string, workspace: KeptWorkspace): void {
    const wasKept = this.all.delete(key)
    const isUsual = isDeepStrictEqual(workspace, usualWorkspace())
    if (!isUsual) this.all.set(key, workspace)
    this.changed ||= wasKept || !isUsual
  }

  /** Writes what has changed. Past the limits, the ones that have gone unused longest are dropped. */
  flush(): void {
    if (!this.changed) return
    this.changed = false
    let characters = 0
    for (const [newer, entry] of [...this.all].reverse().entries()) {
      characters += JSON.stringify(entry).length
      if (newer >= MAX_KEPT_WORKSPACES || (newer > 0 && characters > MAX_KEPT_CHARACTERS)) this.all.delete(entry[0])
    }
    this.store.save({ version: 1, workspaces: Object.fromEntries(this.all) })
  }
}

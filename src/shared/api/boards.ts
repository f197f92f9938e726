import { z } from 'zod'
import type { Capture } from '../analysis/boards/capture'
import { handlePlace } from '../protocols/bgapi/payload-routes'
import type { BoardDescription } from '../protocols/board/description'
import { command, topic } from './contract'
import { settingsValues } from './sources'

export interface SavedBoard {
  readonly name: string
  readonly description: BoardDescription
}

/** The user's own descriptions, by name. */
export const savedBoards = topic<readonly SavedBoard[]>('boards.saved', [])
/** What a description may start from. */
export const builtInBoards = topic<{ templates: readonly SavedBoard[]; shipped: readonly SavedBoard[] }>(
  'boards.builtIn',
  { templates: [], shipped: [] },
)

const name = z.string().min(1).max(200)
const path = z.string().min(1).max(4096)
const sourceId = z.string()

/** Reads the folder again, for files that were copied into it. */
export const refreshBoards = command('boards.refresh', z.object({})).returns()
/** Gives `taken`, and writes nothing, if the name is in use and `replace` is not set. */
export const saveBoard = command(
  'boards.save',
  z.object({ name, description: settingsValues, replace: z.boolean().default(false) }),
).returns<'saved' | 'taken'>()
export const deleteBoard = command('boards.delete', z.object({ name })).returns()
export const importBoard = command('boards.import', z.object({ path })).returns<SavedBoard>()

/** The latest bytes of a live source. */
export const liveCapture = command('boards.liveBytes', z.object({ sourceId })).returns<Capture>()
/** Bytes from `offset` on: those that a source of a recording received, or else the file's own. */
export const fileCapture = command(
  'boards.fileBytes',
  z.object({ path, sourceId: sourceId.optional(), offset: z.int().min(0).default(0) }),
).returns<{ capture: Capture; fileBytes: number }>()
/** The notifications on a handle of the shown session's BGAPI source: the latest if it is live, else the first. */
export const notificationCapture = command('boards.notifications', handlePlace.extend({ sourceId })).returns<Capture>()
/** Decodes a live source by this description from now on, whatever device it was connected as. */
export const useBoard = command('boards.use', z.object({ sourceId, description: settingsValues })).returns()

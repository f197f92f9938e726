import type { BoardDescription } from '../protocols/board/description'
import { topic } from './contract'

export interface SavedBoard {
  readonly name: string
  readonly description: BoardDescription
}

/** The user's own descriptions, by name. */
export const savedBoards = topic<readonly SavedBoard[]>('boards.saved', [])

import type { SavedBoard } from '@shared/api/boards'
import { UserError } from '@shared/util/errors'
import { readDescriptionFile, savedBoardNames, savedBoardPath } from '../boards/description-files'

/** A damaged description must not keep the others from being tried. */
export const readSavedBoards = (dataFolder: string, warn: (message: string) => void = () => {}): SavedBoard[] =>
  savedBoardNames(dataFolder).flatMap((name) => {
    try {
      return { name, description: readDescriptionFile(savedBoardPath(dataFolder, name)) }
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      warn(error.message)
      return []
    }
  })

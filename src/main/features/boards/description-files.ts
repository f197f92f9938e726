import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { SavedBoard } from '@shared/api/boards'
import { BOARD_LIMITS, type BoardDescription, DescriptionError } from '@shared/protocols/board/description'
import { parseDescription } from '@shared/protocols/board/layout'
import { UserError } from '@shared/util/errors'
import { formatBytes } from '@shared/util/format'
import { decodeText } from '../../system/text-encoding'
import { causeOf } from '../../system/file-errors'

/** Saved descriptions are plain files in this part of the data folder, so that they can be copied and versioned. */
export const boardsFolder = (dataFolder: string): string => join(dataFolder, 'boards')

export const savedBoardPath = (dataFolder: string, name: string): string =>
  join(boardsFolder(dataFolder), `${name}.json`)

export function savedBoardNames(dataFolder: string): string[] {
  const folder = boardsFolder(dataFolder)
  const files = existsSync(folder) ? readdirSync(folder) : []
  return files.filter((file) => file.endsWith('.json')).map((file) => basename(file, '.json'))
}

export function readDescriptionFile(path: string): BoardDescription {
  try {
    if (statSync(path).size > BOARD_LIMITS.fileBytes)
      throw new DescriptionError('', `It is larger than the limit of ${formatBytes(BOARD_LIMITS.fileBytes)}.`)
    return parseDescription(decodeText(readFileSync(path)))
  } catch (error) {
    if (error instanceof DescriptionError)
      throw new UserError(`${path} is no valid board description. ${error.message}`)
    throw new UserError(`Cannot read the board description ${path}: ${causeOf(error)}.`)
  }
}

/** A damaged description must not keep the others from being used. */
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

import { BOARD_FORMAT, type BoardDescription } from '../../protocols/board/description'
import { type BoardLayout, layoutOf } from '../../protocols/board/layout'

export const EMPTY_DESCRIPTION: BoardDescription = { format: BOARD_FORMAT, version: 1, fields: [] }

/** The layout of a description that may still lack the rate which its repeats need. It then has no `tickRate`. */
export function draftLayout(description: BoardDescription): BoardLayout {
  try {
    return layoutOf(description)
  } catch (error) {
    if ((description.frameRate ?? description.sampleRate) !== undefined) throw error
    const layout = layoutOf({ ...description, sampleRate: 1 })
    return { ...layout, description, tickRate: null }
  }
}

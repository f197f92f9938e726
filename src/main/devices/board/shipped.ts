import { type BoardDescription, readDescription } from '@shared/protocols/board/description'

const byName = (files: Record<string, unknown>): ReadonlyMap<string, BoardDescription> =>
  new Map(Object.entries(files).map(([path, value]) => [path.replace(/^.*\/|\.json$/g, ''), readDescription(value)]))

/** Each is a device of that name. */
export const shippedBoards = byName(import.meta.glob('./shipped/*.json', { eager: true, import: 'default' }))
/** Starting points for a description of one's own. */
export const boardTemplates = byName(import.meta.glob('./templates/*.json', { eager: true, import: 'default' }))

import type { Panel } from './panel'

const panels = Object.values(import.meta.glob<Panel[]>('./**/panels.ts', { eager: true, import: 'default' }))
  .flat()
  .sort((one, other) => one.order - other.order)

export const panelsAt = (place: Panel['place']): Panel[] => panels.filter((panel) => panel.place === place)

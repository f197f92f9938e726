import { z } from 'zod'
import { type FilterSettings, filterSettings } from '../analysis/display-filter'
import { command, topic } from './contract'

/** The filters of the session that is shown, by channel id. */
export const displayFilters = topic<Readonly<Record<string, FilterSettings | undefined>>>('filters.active', {})
/** Parts that are left out stay as they are, so that two quick changes cannot undo each other. */
export const setDisplayFilter = command(
  'filters.set',
  z.object({ channelId: z.string(), settings: filterSettings.partial() }),
).returns()

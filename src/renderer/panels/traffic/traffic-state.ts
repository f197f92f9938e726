import { reactive, watch } from 'vue'
import { filterTerms } from '@shared/api/traffic'
import { showPanel } from '../../state/panes'
import { sessionId } from '../../state/session'

export const traffic = reactive({
  filter: '',
  /** The index of the event whose bytes are shown. */
  picked: null as number | null,
})

watch(sessionId, () => Object.assign(traffic, { filter: '', picked: null }))

/** Brings the traffic table to the front, with a filter and perhaps one event picked. */
export function showTraffic(filter: string, picked: number | null = null): void {
  Object.assign(traffic, { filter, picked })
  showPanel('bottom', 'traffic')
}

export const filtersBy = (term: string): boolean => filterTerms(traffic.filter).includes(term)

/** Adds a `key:value` term to the filter in place of any other with that key; with `on` false, takes it out. */
export function narrowTraffic(term: string, on = true): void {
  const key = term.slice(0, term.indexOf(':') + 1)
  const others = filterTerms(traffic.filter).filter((other) => !other.startsWith(key))
  const quoted = /\s/.test(term) ? `${key}"${term.slice(key.length)}"` : term
  traffic.filter = (on ? [...others, quoted] : others).join(' ')
}

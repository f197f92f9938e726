import { reactive, watch } from 'vue'
import { layout } from '../../state/layout'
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
  Object.assign(layout, { page: null, bottom: 'traffic' })
}

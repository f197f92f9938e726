import { computed, nextTick, reactive, shallowRef, watch } from 'vue'
import { z } from 'zod'
import { type DeviceSummary, sendsByteStream } from '@shared/api/sources'
import { filterTerms, findFault, type TrafficRow } from '@shared/api/traffic'
import { call } from '../../host/workbench'
import { hasPlot } from '../../plot/plot-state'
import { keepAcrossReload } from '../../state/across-reload'
import { plotHasWindow, showPanel, trafficLayout } from '../../state/panes'
import { deviceOf, sessionId, sources } from '../../state/session'

export const traffic = reactive({
  filter: '',
  /** The index of the event whose bytes are shown. */
  picked: null as number | null,
})

const place = z.object({ sessionId: z.number(), filter: z.string(), picked: z.number().nullable() })
const before = keepAcrossReload('traffic', place, () => ({ sessionId: sessionId.value, ...traffic }))
watch(sessionId, (id, last) => {
  const { filter = '', picked = null } = last === 0 && before?.sessionId === id ? before : {}
  Object.assign(traffic, { filter, picked })
})

// A Bluetooth peripheral is in that group too, but its readings come first.
const isBus = (device: DeviceSummary | undefined): boolean => device?.group === 'buses' && sendsByteStream(device)
const onlyBuses = computed(() => sources.value.every(({ device }) => isBus(deviceOf(device))))

/** Whether the bottom panels have the height, under a strip of the plot if there is one. */
export const trafficIsMain = computed(
  () => !plotHasWindow.value && (!hasPlot.value || (trafficLayout.main ?? onlyBuses.value)),
)

export function toggleMainView(): void {
  if (!hasPlot.value) return
  const main = !trafficIsMain.value
  // Back at the usual view, the choice is left to the sources again.
  trafficLayout.main = main === onlyBuses.value ? null : main
  if (main) showPanel('bottom', 'traffic')
}

interface TableActions {
  readonly jump: (direction: 1 | -1) => Promise<void>
  readonly goToRow: (row: TrafficRow) => void
  readonly bookmarkPicked: () => Promise<void>
  readonly copyPicked: () => Promise<void>
}

/** What the window's keys and other panels can do in the table, while it is on screen. */
export const shownTable = shallowRef<TableActions | null>(null)
/** As the main view, the table is also what the next and the previous problem go by. */
export const mainTable = computed(() => (trafficIsMain.value ? shownTable.value : null))

/** Brings the traffic table to the front, with a filter and perhaps one event picked. */
export function showTraffic(filter: string, picked: number | null = null): void {
  Object.assign(traffic, { filter, picked })
  showPanel('bottom', 'traffic')
}

/** As `showTraffic`, with the first finding that the filter leaves picked. */
export async function showFindings(filter: string): Promise<void> {
  showTraffic(filter)
  const first = await call(findFault, { filter, from: -1, direction: 1 })
  if (traffic.filter !== filter) return
  await nextTick()
  if (first && shownTable.value) shownTable.value.goToRow(first)
  else traffic.picked = first?.index ?? null
}

export const filtersBy = (term: string): boolean => filterTerms(traffic.filter).includes(term)

/** Adds a `key:value` term to the filter in place of any other with that key; with `on` false, takes it out. */
export function narrowTraffic(term: string, on = true): void {
  const key = term.slice(0, term.indexOf(':') + 1)
  const others = filterTerms(traffic.filter).filter((other) =>
    key === 'is:' ? other !== term : !other.startsWith(key),
  )
  const quoted = /\s/.test(term) ? `${key}"${term.slice(key.length)}"` : term
  traffic.filter = (on ? [...others, quoted] : others).join(' ')
}

import { computed, reactive, watch } from 'vue'
import type { Moment } from '@shared/api/eeprom'
import { formatClock } from '@shared/util/format'
import { showPanel } from '../../state/panes'
import { file, position, selectedSource, session, sessionId } from '../../state/session'
import { type Query, useQuery } from '../../state/use-query'

const fresh = () => ({
  /** The number of operations after which the chip is shown; null follows the position. */
  step: null as number | null,
  /** The moment that the map is compared with. */
  pinned: null as number | null,
  /** The bus address of the chip shown; null for the first. */
  chip: null as number | null,
  /** The selected cells. The history is that of the last. */
  selected: [] as number[],
})

export const memory = reactive(fresh())

const replayPosition = computed(() => (file.value ? position.value : null))
watch([sessionId, () => selectedSource.value?.id], () => Object.assign(memory, fresh()))
watch(replayPosition, () => (memory.step = null))

/** Brings the map to the front, with these cells selected. */
export function showCells(selected: number[], step: number | null): void {
  Object.assign(memory, { selected, step, chip: null })
  showPanel('bottom', 'eeprom-map')
}

export const timeOf = (time: number): string => (Number.isFinite(time) ? formatClock(time, 4) : '')

const REFRESH_MS = 80

/** Keeps an answer up with the moment shown, and asks again until a long session is indexed. */
export function useMoment<Result>(inputs: () => unknown, fetch: () => Promise<Result>): Query<Result> {
  const followed = () => [session.value?.events, replayPosition.value]
  const query = useQuery(() => [inputs(), memory.step ?? followed()], fetch, REFRESH_MS)
  watch(query.result, (result) => (result as Partial<Moment> | null)?.ready === false && query.refresh())
  return query
}

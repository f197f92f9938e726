import { computed, onScopeDispose, type Ref, ref, watch } from 'vue'
import { fetchOverview, MAX_OVERVIEW_COLUMNS, type Overview } from '@shared/api/overview'
import { call } from '../../host/workbench'
import { shownChannels } from '../../plot/plot-state'
import { referenceById } from '../../state/compare'
import { selectedChannel, session, sessionId } from '../../state/session'
import { useQuery } from '../../state/use-query'

const GROWTH_MS = 1000
const RESIZE_MS = 50

/** The channel whose envelope is drawn: the selected one, if the plot shows it. */
export const drawnChannel = computed(
  () =>
    shownChannels.value.find(({ id }) => id === selectedChannel.value?.id) ??
    shownChannels.value.find(({ id }) => !referenceById.value.has(id)),
)

/** Counts the changes of `source`, at most one in `ms`. After a rest it counts at once, so that one paint shows both. */
function useThrottledChanges(source: () => unknown, ms: number): Ref<number> {
  const changes = ref(0)
  let timer: number | undefined
  let isOwed = false
  function count(): void {
    isOwed = false
    changes.value++
    timer = window.setTimeout(() => (isOwed ? count() : (timer = undefined)), ms)
  }
  watch(source, () => (timer === undefined ? count() : (isOwed = true)))
  onScopeDispose(() => clearTimeout(timer))
  return changes
}

/** Follows the user's changes at once, and arriving data once a second. */
export function useOverview(size: { readonly width: number }): Readonly<Ref<Overview | undefined>> {
  const growth = useThrottledChanges(() => [session.value?.end, session.value?.events].join(), GROWTH_MS)
  const { result } = useQuery(
    () => ({
      channelId: drawnChannel.value?.id ?? null,
      columns: Math.min(MAX_OVERVIEW_COLUMNS, size.width),
      id: sessionId.value,
      changes: [growth.value, session.value?.markers, drawnChannel.value?.setup],
    }),
    async ({ channelId, columns, id }) =>
      columns > 0 ? { id, overview: await call(fetchOverview, { channelId, columns }) } : undefined,
    RESIZE_MS,
  )
  return computed(() => (result.value?.id === sessionId.value ? result.value.overview : undefined))
}

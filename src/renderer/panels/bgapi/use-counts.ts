import { computed, type ComputedRef } from 'vue'
import { fetchFinalCounts } from '@shared/api/bgapi'
import type { SourceSummary } from '@shared/api/session'
import { type Counts, countsState } from '@shared/protocols/bgapi/counts'
import { call } from '../../host/workbench'
import { file, sessionId, stateOf } from '../../state/session'
import { useQuery } from '../../state/use-query'

/** A file's are those of all of it, as its rows are: it opens at its start, where nothing has gone wrong yet. */
export function useCounts(source: () => SourceSummary | undefined): ComputedRef<Counts | null | undefined> {
  const { result } = useQuery(
    () => {
      const sourceId = source()?.id
      return file.value && sourceId !== undefined ? { id: sessionId.value, sourceId } : null
    },
    async (asked) => asked && { ...asked, counts: await call(fetchFinalCounts, { sourceId: asked.sourceId }) },
  )
  return computed(() => {
    const now = source()
    if (!now) return null
    if (!file.value) return stateOf(now, countsState)
    return result.value?.id === sessionId.value && result.value.sourceId === now.id ? result.value.counts : null
  })
}

import { computed, type ComputedRef, type Ref, ref, watch } from 'vue'
import type { Capture } from '@shared/analysis/boards/capture'
import { fileCapture, liveCapture, notificationCapture } from '@shared/api/boards'
import { call } from '../../host/workbench'
import { useQuery } from '../../state/use-query'
import { useCounts } from '../bgapi/use-counts'
import { carriesNotifications, chosenHandle, labelOf, notified } from './notified'
import { target, targetPlace, targetSource } from './target'

const REFRESH_MS = 400

export interface CaptureState {
  readonly capture: ComputedRef<Capture | null>
  /** All that the file has, of which the capture begins at `offset`. */
  readonly total: ComputedRef<number>
  readonly offset: Ref<number>
  readonly frozen: Ref<boolean>
  readonly error: Ref<string | null>
}

/** The target's bytes. Those of a live source follow it, unless they are frozen. */
export function useCapture(): CaptureState {
  const [frozen, offset] = [ref(false), ref(0)]
  const isModule = computed(() => carriesNotifications(targetSource.value))
  const counts = useCounts(() => (isModule.value ? targetSource.value : undefined))
  watch(counts, (now) => (notified.value = now?.notified ?? []), { immediate: true })
  // The handle must not change under the user when another becomes the busiest.
  watch(targetPlace, (place) => place && (chosenHandle.value = labelOf(place)), { immediate: true })
  const key = computed(() => JSON.stringify([target.value, targetPlace.value]))
  const received = ref(0)
  watch(key, () => ([frozen.value, offset.value] = [false, 0]))
  watch(
    () =>
      frozen.value
        ? null
        : isModule.value
          ? notified.value.reduce((sum, { count }) => sum + count, 0)
          : targetSource.value?.bytesReceived,
    (count) => (received.value = count ?? received.value),
    { immediate: true },
  )
  const { result, error } = useQuery(
    () => ({ key: key.value, from: target.value, offset: offset.value, received: received.value }),
    async ({ key, from, offset }): Promise<{ key: string; capture: Capture; fileBytes?: number } | undefined> => {
      if (!from) return undefined
      const [sourceId, place] = [from.sourceId ?? '', targetPlace.value]
      if (isModule.value && !place) return undefined
      if (!place && from.path !== undefined) return { key, ...(await call(fileCapture, { ...from, offset })) }
      const capture = await (place
        ? call(notificationCapture, { sourceId, ...place })
        : call(liveCapture, { sourceId }))
      return frozen.value && result.value?.key === key ? result.value : { key, capture }
    },
    REFRESH_MS,
  )
  const capture = computed(() => (result.value?.key === key.value ? result.value.capture : null))
  const total = computed(() =>
    isModule.value ? 0 : (targetSource.value?.bytesReceived ?? result.value?.fileBytes ?? 0),
  )
  return { capture, total, offset, frozen, error }
}

import { computed, type ComputedRef, type Ref, ref, watch } from 'vue'
import type { Capture } from '@shared/analysis/boards/capture'
import { fileCapture, liveCapture } from '@shared/api/boards'
import { call } from '../../host/workbench'
import { useQuery } from '../../state/use-query'
import { target, targetSource } from './target'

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
  const key = computed(() => JSON.stringify(target.value))
  const received = ref(0)
  watch(key, () => ([frozen.value, offset.value] = [false, 0]))
  watch(
    () => (frozen.value ? null : targetSource.value?.bytesReceived),
    (count) => (received.value = count ?? received.value),
    { immediate: true },
  )
  const { result, error } = useQuery(
    () => ({ key: key.value, from: target.value, offset: offset.value, received: received.value }),
    async ({ key, from, offset }): Promise<{ key: string; capture: Capture; fileBytes?: number } | undefined> => {
      if (!from) return undefined
      if (from.path !== undefined) return { key, ...(await call(fileCapture, { ...from, offset })) }
      const capture = await call(liveCapture, from)
      return frozen.value && result.value?.key === key ? result.value : { key, capture }
    },
    REFRESH_MS,
  )
  const capture = computed(() => (result.value?.key === key.value ? result.value.capture : null))
  const total = computed(() => targetSource.value?.bytesReceived ?? result.value?.fileBytes ?? 0)
  return { capture, total, offset, frozen, error }
}

import { onScopeDispose, type ShallowRef, shallowRef, watch } from 'vue'
import { messageOf } from '@shared/util/errors'

export interface Query<Result> {
  readonly result: ShallowRef<Result | undefined>
  readonly error: ShallowRef<string | null>
  readonly refresh: () => void
}

/**
 * Keeps the answer to a call up to date with `inputs`. One call is under way at a time, at most one every
 * `intervalMs`, and the last change is never missed. Inputs are compared as JSON.
 */
export function useQuery<Inputs, Result>(
  inputs: () => Inputs,
  fetch: (inputs: Inputs) => Promise<Result>,
  intervalMs = 0,
): Query<Result> {
  const result = shallowRef<Result>()
  const error = shallowRef<string | null>(null)
  let stale = false
  let running = false
  let disposed = false

  async function run(): Promise<void> {
    running = true
    while (stale && !disposed) {
      stale = false
      try {
        result.value = await fetch(inputs())
        error.value = null
      } catch (failure) {
        error.value = messageOf(failure)
      }
      if (intervalMs > 0) await new Promise((resolve) => setTimeout(resolve, intervalMs))
    }
    running = false
  }

  function refresh(): void {
    stale = true
    if (!running) void run()
  }

  watch(() => JSON.stringify(inputs()), refresh, { immediate: true })
  onScopeDispose(() => (disposed = true))
  return { result, error, refresh }
}

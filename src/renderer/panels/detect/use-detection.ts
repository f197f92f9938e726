import { computed, onScopeDispose, ref, shallowRef, watch } from 'vue'
import { type Detection, detectPort, detectProgress, stopDetecting } from '@shared/api/detect'
import type { LinkRequest } from '@shared/api/sources'
import { messageOf } from '@shared/util/errors'
import { call, useTopic } from '../../host/workbench'

// Opening a port restarts its board, so a path that is still being typed is left alone.
const TYPING_MS = 400

/** Listens to the serial port that `options` names, anew whenever they change in more than the baud rate. */
export function useDetection(options: () => LinkRequest['options'] | null) {
  const found = shallowRef<Detection | null>(null)
  const failure = ref('')
  const listening = ref(false)
  const latest = useTopic(detectProgress)
  const line = computed(() => {
    const parsed = detectPort.args.safeParse({ ...options(), baudRate: undefined })
    return parsed.success ? JSON.stringify(parsed.data) : null
  })
  let timer: ReturnType<typeof setTimeout> | undefined
  let attempt = 0

  /** The port is free when this resolves. */
  async function stop(): Promise<void> {
    clearTimeout(timer)
    attempt++
    if (!listening.value) return
    listening.value = false
    await call(stopDetecting, {}).catch(() => {})
  }

  async function listen(): Promise<void> {
    const own = attempt
    const outcome = await call(detectPort, { ...options(), path: String(options()?.path) }).catch(messageOf)
    if (own !== attempt) return
    listening.value = false
    if (typeof outcome === 'string') failure.value = outcome
    else found.value = outcome
  }

  function restart(): void {
    void stop()
    found.value = null
    failure.value = ''
    listening.value = line.value !== null
    if (listening.value) timer = setTimeout(() => void listen(), TYPING_MS)
  }

  watch(line, restart, { immediate: true })
  onScopeDispose(() => void stop())
  const progress = computed(() => (latest.value?.path === options()?.path ? latest.value : null))
  return { found, failure, listening, progress, hasPort: computed(() => line.value !== null), restart, stop }
}

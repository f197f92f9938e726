import { computed, onScopeDispose, ref, watch } from 'vue'
import { fetchFrame, type PlotFrame, plotChanged, type Viewport } from '@shared/api/plot'
import { call, reachable, useTopic } from '../host/workbench'
import { showError } from '../state/errors'
import { session } from '../state/session'
import { palette } from '../state/theme'
import { plotWidth } from './geometry'
import { plot, shownChannels } from './plot-state'

export const triggered = ref(false)

/**
 * Keeps the plot up to date. One frame is fetched while the last is drawn and no more are asked for,
 * so a slow window skips frames and nothing queues up.
 */
export function usePlotFrames(
  size: { readonly width: number; readonly height: number },
  paint: (frame: PlotFrame) => void,
): void {
  const changed = useTopic(plotChanged)
  const channelIds = computed(() => shownChannels.value.map(({ id }) => id))
  const arming = computed(() => JSON.stringify(plot.trigger))
  let held: number | null = null
  let stale = false
  let busy = false
  let disposed = false

  function viewport(): Viewport {
    const { mode, ...trigger } = plot.trigger
    return {
      channelIds: channelIds.value,
      span: plot.span,
      end: plot.end,
      columns: Math.min(8192, Math.round(plotWidth(size.width) * devicePixelRatio)),
      sweep: plot.sweep,
      trigger: mode === 'off' ? null : { ...trigger, auto: mode === 'auto', held },
    }
  }

  function show(frame: PlotFrame, armed: string): void {
    busy = false
    if (disposed) return
    if (plot.end === null && armed === arming.value) {
      held = frame.triggerAt
      triggered.value = held !== null
      if (triggered.value && plot.trigger.mode === 'single') plot.end = frame.to
    }
    if (stale) request()
    paint({ ...frame, triggerAt: held })
  }

  function request(): void {
    stale = busy
    if (busy || size.width === 0) return
    busy = true
    const armed = arming.value
    call(fetchFrame, viewport()).then(
      (frame) => requestAnimationFrame(() => show(frame, armed)),
      (error: unknown) => {
        busy = false
        showError(error)
      },
    )
  }

  watch(arming, () => (held = null), { flush: 'sync' })
  watch(changed, () => (plot.end === null || plot.end > (session.value?.end ?? 0) || session.value?.file) && request())
  watch([session, palette, reachable, () => JSON.stringify([plot, size])], request, { immediate: true })
  onScopeDispose(() => (disposed = true))
}

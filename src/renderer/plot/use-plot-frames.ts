import { computed, onScopeDispose, ref, watch } from 'vue'
import { fetchFrame, type PlotFrame, plotChanged, setPlotPaused, type Viewport } from '@shared/api/plot'
import { call, reachable, useTopic } from '../host/workbench'
import { showError } from '../state/errors'
import { session } from '../state/session'
import { KeptTraces, type WholeFrame } from './kept-traces'
import { plot, shownChannels } from './plot-state'

// Beats are marked, and other sources deliver, up to this long after the newest sample.
const SETTLING_SECONDS = 3

export const triggered = ref(false)

/** Whether new data can change what is shown. A paused plot of the past asks for no frames. */
const awaitsData = (): boolean =>
  plot.end === null || !!session.value?.file || plot.end > (session.value?.end ?? 0) - SETTLING_SECONDS

/** All that a frame depends on, other than new data. */
function frameInputs(): string {
  const { id, file, position, markers, start = 0 } = session.value ?? {}
  const channels = shownChannels.value.map(({ id, setup }) => [id, setup])
  // The live session drops its oldest samples.
  const keptFrom = plot.end === null ? 0 : Math.max(start, plot.end - plot.span)
  return JSON.stringify([plot, channels, id, markers, keptFrom, file && [position, file.playing], reachable.value])
}

function reportPausing(): void {
  const isPaused = (): boolean => plot.end !== null && !session.value?.file && reachable.value
  // If the call is lost, so is the connection, and the workbench then takes the plot to be moving.
  const report = (paused: boolean): void => void call(setPlotPaused, { paused }).catch(() => {})
  watch(isPaused, report, { immediate: true })
  onScopeDispose(() => report(false))
}

/**
 * Keeps the plot up to date. One frame is fetched while the last is drawn and no more are asked for,
 * so a slow window skips frames and nothing queues up.
 */
export function usePlotFrames(box: { readonly width: number }, paint: (frame: WholeFrame) => void): void {
  const changed = useTopic(plotChanged)
  const arming = computed(() => JSON.stringify(plot.trigger))
  const kept = new KeptTraces()
  let held: number | null = null
  let stale = false
  let busy = false
  let disposed = false

  function viewport(): Viewport {
    const { mode, ...trigger } = plot.trigger
    return {
      channelIds: shownChannels.value.map(({ id }) => id),
      span: plot.span,
      end: plot.end,
      columns: Math.min(8192, Math.round(box.width * devicePixelRatio)),
      sweep: plot.sweep,
      trigger: mode === 'off' ? null : { ...trigger, auto: mode === 'auto', held },
      kept: kept.parts,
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
    const whole = kept.complete({ ...frame, triggerAt: held })
    // A file's samples are all there, so playing it does not change a plot that stays put.
    const flowing = frame.flowing && (plot.end === null || (!session.value?.file && awaitsData()))
    if (stale || flowing) request()
    paint(whole)
  }

  function request(): void {
    stale = busy
    if (busy || box.width <= 1) return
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
  watch(changed, () => awaitsData() && request())
  watch([frameInputs, () => box.width], request, { immediate: true })
  onScopeDispose(() => (disposed = true))
  reportPausing()
}

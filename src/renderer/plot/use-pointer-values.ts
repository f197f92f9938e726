import { computed, shallowRef } from 'vue'
import { measureCursors } from '@shared/api/plot'
import { call } from '../host/workbench'
import { file, position } from '../state/session'
import { useQuery } from '../state/use-query'
import type { Scene } from './geometry'
import { shownLanes } from './lanes'
import { onScreen, plot } from './plot-state'
import { decimalsFor } from './scale'

const REFRESH_MS = 80

/** The time and the values under the mouse. Call `locate` when the mouse or the plot has moved. */
export function usePointerValues() {
  const x = shallowRef<number | null>(null)
  const place = shallowRef<{ time: number; label: string } | null>(null)

  const { result } = useQuery(
    () => place.value && { ...place.value, lanes: shownLanes.value, revision: plot.revision },
    async (asked) => {
      if (!asked) return null
      const channelIds = asked.lanes.flatMap(({ channels }) => channels.map(({ id }) => id))
      // A plot that follows a replay draws nothing beyond the position.
      const isDrawn = plot.end !== null || !file.value || asked.time <= position.value
      const measured = isDrawn ? await call(measureCursors, { channelIds, cursors: [asked.time] }) : []
      return { label: asked.label, values: new Map(measured.map(({ channelId, values }) => [channelId, values[0]])) }
    },
    REFRESH_MS,
  )

  function locate(scene: Scene | null): void {
    if (!scene || x.value === null) return void (place.value = null)
    const { from, to, sweepAt } = scene.frame
    const perPixel = (to - from) / scene.width
    const shown = (onScreen.pointerTime = from + x.value * perPixel)
    // In a sweep, data right of the write position is one span older.
    const time = shown > (sweepAt ?? Infinity) ? shown - (to - from) : shown
    place.value = { time, label: scene.ticks.label(time, decimalsFor(perPixel)) }
  }

  return { x, locate, reading: computed(() => (x.value === null ? null : (result.value ?? null))) }
}

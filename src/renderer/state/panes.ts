import { computed, reactive, ref, watch } from 'vue'
import { type PaneName, usualArrangement } from '@shared/api/workspace'
import { clamp } from '@shared/util/clamp'
import { layout } from './layout'
import { channels, sessionId } from './session'

export const panes = reactive(usualArrangement().panes)
export const trafficLayout = reactive(usualArrangement().traffic)

const screen = reactive({ width: innerWidth, height: innerHeight })
window.addEventListener('resize', () => Object.assign(screen, { width: innerWidth, height: innerHeight }))

/** In pixels. Whatever was chosen, and in whatever window, the plot keeps some room. */
export const paneLimits = computed((): Record<PaneName, { least: number; usual: number; most: number }> => {
  const { width, height } = screen
  // A strip grows to hold up to four lanes, with the markers' row and the time axis.
  const stripLanes = 36 * Math.min(4, channels.value.length) + 42
  return {
    sources: { least: 150, usual: clamp(0.12 * width, 176, 230), most: Math.max(176, 0.25 * width) },
    side: { least: 300, usual: clamp(0.21 * width, 332, 400), most: Math.max(332, 0.4 * width) },
    bottom: { least: 90, usual: Math.max(200, 0.25 * height), most: Math.max(200, 0.65 * height) },
    trace: { least: 130, usual: Math.max(190, 0.33 * height - 48), most: Math.max(190, 0.65 * height) },
    strip: { least: 90, usual: Math.max(120, 0.15 * height, stripLanes), most: Math.max(120, 0.45 * height) },
    detail: {
      least: 90,
      usual: (channels.value.length > 0 ? 0.22 : 0.33) * height,
      most: Math.max(160, 0.45 * height),
    },
  }
})

export function pixelsOf(name: PaneName): number {
  const { least, usual, most } = paneLimits.value[name]
  return Math.round(clamp(panes[name].pixels ?? usual, least, most))
}

const wantsWholeWindow = ref(false)
export const plotHasWindow = computed(() => wantsWholeWindow.value && !layout.page && channels.value.length > 0)

export function toggleWholeWindow(): void {
  wantsWholeWindow.value = !plotHasWindow.value
  layout.page = null
}

export function togglePane(name: PaneName): void {
  panes[name].folded = !plotHasWindow.value && !panes[name].folded
  wantsWholeWindow.value = false
}

/** Brings a tab to the front, also where its pane was folded away. Null is the first tab. */
export function showPanel(place: 'side' | 'bottom', id: string | null): void {
  Object.assign(layout, { page: null, [place]: id })
  panes[place].folded = wantsWholeWindow.value = false
}

// The next board or file begins with its controls in view.
watch(sessionId, () => (wantsWholeWindow.value = false))

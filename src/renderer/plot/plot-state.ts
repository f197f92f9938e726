import { computed, reactive, watch } from 'vue'
import { plotSettled } from '@shared/api/plot'
import { clamp } from '@shared/util/clamp'
import { useTopic } from '../host/workbench'
import { channels, session, sessionId } from '../state/session'
import { palette } from '../state/theme'
import { countsSamples } from './axis'

// More than this start hidden, so that each trace keeps a readable height.
const SHOWN_AT_FIRST = 8
const FIRST_SPAN = { seconds: 10, samples: 2000 }

export interface TriggerState {
  mode: 'off' | 'auto' | 'normal' | 'single'
  channelId: string
  level: number
  edge: 'rising' | 'falling'
  armedAt: number
}

interface SessionView {
  /** The right edge while paused; null while following. */
  end: number | null
  cursors: [number | null, number | null]
  lastCursor: 0 | 1
  shown: Record<string, boolean>
  /** Channels that are not here scale themselves. */
  fixedScales: Record<string, { min: number; max: number } | undefined>
  trigger: TriggerState
}

const perSession = (): SessionView => ({
  end: null,
  cursors: [null, null],
  lastCursor: 0,
  shown: {},
  fixedScales: {},
  trigger: { mode: 'off', channelId: '', level: 0, edge: 'rising', armedAt: 0 },
})

export const plot = reactive({
  span: FIRST_SPAN.seconds,
  sweep: false,
  /** Increment it to redraw the plot after a change to state that it does not watch. */
  revision: 0,
  ...perSession(),
})

/** What is on screen. It changes with every frame, so it stays outside Vue's reactivity. */
export const onScreen = {
  from: 0,
  to: 0,
  sweepAt: null as number | null,
  pointerTime: null as number | null,
  ranges: new Map<string, { min: number; max: number }>(),
}

watch(sessionId, () => {
  Object.assign(plot, perSession())
  onScreen.ranges.clear()
})

// A span in seconds means nothing in samples, nor the other way round.
watch(
  countsSamples,
  (samples) => {
    const { start = 0, end = 0 } = session.value ?? {}
    plot.span = samples ? clamp(end - start, 1, FIRST_SPAN.samples) : FIRST_SPAN.seconds
  },
  { immediate: true },
)

watch(useTopic(plotSettled), () => plot.revision++)

const indexOf = (channelId: string): number => channels.value.findIndex(({ id }) => id === channelId)

const shownAtFirst = computed(() => channels.value.filter(({ minor }) => !minor).slice(0, SHOWN_AT_FIRST))

export const isShown = (channelId: string): boolean =>
  plot.shown[channelId] ?? shownAtFirst.value.some(({ id }) => id === channelId)
export const hasPlot = computed(() => channels.value.some(({ id, minor }) => !minor || isShown(id)))
export const shownChannels = computed(() => channels.value.filter(({ id }) => isShown(id)))

export function colourOf(channelId: string): string {
  const { traces } = palette.value
  return traces[Math.max(0, indexOf(channelId)) % traces.length]
}

/** The time between the cursors, once both are placed. */
export const cursorSpan = computed(() => {
  const [a, b] = plot.cursors
  return a === null || b === null ? null : { from: Math.min(a, b), to: Math.max(a, b) }
})

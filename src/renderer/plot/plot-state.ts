import { computed, reactive, watch } from 'vue'
import { plotSettled } from '@shared/api/plot'
import { useTopic } from '../host/workbench'
import { channels, sessionId } from '../state/session'
import { palette } from '../state/theme'
import { boardIsNew, firstEnd, isLead, suitableSpan } from './first-view'

// More than this start hidden, so that each trace keeps a readable height.
const SHOWN_AT_FIRST = 8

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
  span: suitableSpan.value,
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
  Object.assign(plot, perSession(), { span: suitableSpan.value, end: firstEnd(suitableSpan.value) })
  onScreen.ranges.clear()
})

// A board's roles and rate come with its first samples. A span that the user has set meanwhile stays.
watch([suitableSpan, boardIsNew], ([span], [before, wasNew]) => {
  if (wasNew && plot.span === before && plot.end === null) plot.span = span
})

watch(useTopic(plotSettled), () => plot.revision++)

const indexOf = (channelId: string): number => channels.value.findIndex(({ id }) => id === channelId)

export const isShown = (channelId: string): boolean =>
  plot.shown[channelId] ?? (indexOf(channelId) < SHOWN_AT_FIRST || isLead(channelId))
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

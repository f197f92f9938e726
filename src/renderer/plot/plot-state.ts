import { computed, reactive, watch } from 'vue'
import { plotSettled } from '@shared/api/plot'
import { useTopic } from '../host/workbench'
import { sessionId } from '../state/session'
import { palette } from '../state/theme'
import { boardIsNew, firstEnd, isLead, suitableSpan } from './first-view'
import { defaultLayout, type LaneLayout } from './lane-layout'
import { plottableChannels } from './plottable'

// Further channels start hidden, unless they are leads of an ECG.
const SHOWN_AT_FIRST = 16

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
  layout: LaneLayout
  trigger: TriggerState
}

const perSession = (): SessionView => ({
  end: null,
  cursors: [null, null],
  lastCursor: 0,
  layout: defaultLayout(),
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

const indexOf = (channelId: string): number => plottableChannels.value.findIndex(({ id }) => id === channelId)

export const isShown = (channelId: string): boolean =>
  plot.layout.shown[channelId] ?? (indexOf(channelId) < SHOWN_AT_FIRST || isLead(channelId))
export const shownChannels = computed(() => plottableChannels.value.filter(({ id }) => isShown(id)))

export function colourOf(channelId: string): string {
  const { traces } = palette.value
  return traces[(plot.layout.colours[channelId] ?? Math.max(0, indexOf(channelId))) % traces.length]
}

/** The time between the cursors, once both are placed. */
export const cursorSpan = computed(() => {
  const [a, b] = plot.cursors
  return a === null || b === null ? null : { from: Math.min(a, b), to: Math.max(a, b) }
})

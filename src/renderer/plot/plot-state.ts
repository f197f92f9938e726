import { computed, reactive, ref, watch } from 'vue'
import { plotSettled } from '@shared/api/plot'
import { useTopic } from '../host/workbench'
import { referenceById, referenceChannels, referenceLook } from '../state/compare'
import { channels, sessionId } from '../state/session'
import { palette } from '../state/theme'
import { boardIsNew, firstEnd, isLead, suitableSpan } from './first-view'
import { defaultLayout, type LaneLayout } from './lane-layout'
import { plottableChannels } from './plottable'

// Further channels start hidden, unless they are leads of an ECG.
const SHOWN_AT_FIRST = 16
// Places among the trace colours. A reference is grey, unless its partner is.
const GREY = 7
const ORANGE = 2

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
  /** What each trace itself spans, within its lane's range. */
  extents: new Map<string, { min: number; max: number }>(),
}

watch(sessionId, () => {
  Object.assign(plot, perSession(), { span: suitableSpan.value, end: firstEnd(suitableSpan.value) })
  onScreen.ranges.clear()
  onScreen.extents.clear()
})

// A trigger on a channel that has gone would wait for ever.
watch(channels, (present) => {
  if (plot.trigger.channelId !== '' && !present.some(({ id }) => id === plot.trigger.channelId))
    Object.assign(plot.trigger, { mode: 'off', channelId: '' })
})

// A board's roles and rate come with its first samples. A span that the user has set meanwhile stays.
watch([suitableSpan, boardIsNew], ([span], [before, wasNew]) => {
  if (wasNew && plot.span === before && plot.end === null) plot.span = span
})

watch([useTopic(plotSettled), referenceLook], () => plot.revision++)

const indexOf = (channelId: string): number => plottableChannels.value.findIndex(({ id }) => id === channelId)

const leading = computed(() => channels.value.filter(({ minor }) => !minor).slice(0, SHOWN_AT_FIRST))

function isShownAtFirst(channelId: string): boolean {
  const reference = referenceById.value.get(channelId)
  if (!reference) return leading.value.some(({ id }) => id === channelId) || isLead(channelId)
  if (reference.partnerId) return isShown(reference.partnerId)
  // A reference with no namesakes still shows something.
  return reference === referenceChannels.value[0] && !referenceChannels.value.some(({ partnerId }) => partnerId)
}

export const isShown = (channelId: string): boolean => plot.layout.shown[channelId] ?? isShownAtFirst(channelId)
export const hasPlot = computed(() => channels.value.some(({ id, minor }) => !minor || isShown(id)))

/** Set by a tool that shows the plot of one source. */
export const onlySourceId = ref<string | null>(null)
export const shownChannels = computed(() =>
  plottableChannels.value.filter(({ id, sourceId }) => isShown(id) && sourceId === (onlySourceId.value ?? sourceId)),
)

export function colourOf(channelId: string): string {
  const { traces } = palette.value
  const reference = referenceById.value.get(channelId)
  const besideGrey = reference?.partnerId && colourOf(reference.partnerId) === traces[GREY]
  const usual = reference ? (besideGrey ? ORANGE : GREY) : Math.max(0, indexOf(channelId))
  return traces[(plot.layout.colours[channelId] ?? usual) % traces.length]
}

/** The time between the cursors, once both are placed. */
export const cursorSpan = computed(() => {
  const [a, b] = plot.cursors
  return a === null || b === null ? null : { from: Math.min(a, b), to: Math.max(a, b) }
})

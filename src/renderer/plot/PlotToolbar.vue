<script setup lang="ts">
import { Camera, LocateFixed, MoveHorizontal, Pause, Play, Ruler, ScanLine, ZoomIn, ZoomOut } from '@lucide/vue'
import { computed } from 'vue'
import ChoiceField from '../components/ChoiceField.vue'
import IconButton from '../components/IconButton.vue'
import NumberField from '../components/NumberField.vue'
import { file, selectedChannel } from '../state/session'
import { countsSamples } from './axis'
import { clearCursors, fitAll, follow, placeCursorAtPointer, setSpan, togglePlaying, zoom } from './navigation'
import { onScreen, plot, type TriggerState } from './plot-state'

defineEmits<{ save: [] }>()

const TRIGGER_MODES = (['off', 'auto', 'normal', 'single'] as const).map((value) => ({ value, label: value }))
const hasCursors = computed(() => plot.cursors.some((time) => time !== null))

function toggleCursors(): void {
  if (hasCursors.value) return clearCursors()
  placeCursorAtPointer(0)
  placeCursorAtPointer(1)
}

function setTrigger(mode: TriggerState['mode']): void {
  const channelId = selectedChannel.value?.id ?? ''
  const { min = 0, max = 0 } = onScreen.extents.get(channelId) ?? {}
  if (plot.trigger.channelId === '')
    Object.assign(plot.trigger, { channelId, level: Number((min + 0.65 * (max - min)).toPrecision(4)) })
  plot.trigger.mode = mode
  follow()
}
</script>

<template>
  <div class="toolbar row wrap" role="toolbar" aria-label="Plot controls">
    <button
      v-if="!file"
      class="hold"
      :class="{ primary: plot.end !== null }"
      title="Acquisition goes on (Space)"
      @click="togglePlaying"
    >
      <component :is="plot.end === null ? Pause : Play" />{{ plot.end === null ? 'Pause' : 'Resume' }}
    </button>
    <button
      v-else
      class="hold"
      :disabled="plot.end === null || !file.playing"
      title="Back to the replay position (End)"
      @click="follow"
    >
      <LocateFixed />Follow
    </button>
    <NumberField
      label="Span"
      :unit="countsSamples ? 'samples' : 's'"
      :min="0.00001"
      :model-value="Number(plot.span.toPrecision(4))"
      @update:model-value="setSpan($event ?? plot.span)"
    />
    <button class="icon" data-repeats aria-label="Zoom out" title="Zoom out (-)" @click="zoom(2)"><ZoomOut /></button>
    <button class="icon" data-repeats aria-label="Zoom in" title="Zoom in (+)" @click="zoom(0.5)"><ZoomIn /></button>
    <button class="brief" title="Show everything (F)" @click="fitAll"><MoveHorizontal />Fit</button>
    <button
      class="brief"
      :aria-pressed="plot.sweep"
      title="Sweep instead of scrolling"
      @click="plot.sweep = !plot.sweep"
    >
      <ScanLine />Sweep
    </button>
    <button
      class="brief"
      :aria-pressed="hasCursors"
      title="Cursors: or click and Shift-click in the plot"
      @click="toggleCursors"
    >
      <Ruler />Cursors
    </button>
    <ChoiceField
      label="Trigger"
      :choices="TRIGGER_MODES"
      :model-value="plot.trigger.mode"
      @update:model-value="setTrigger"
    />
    <span class="grow" />
    <IconButton :icon="Camera" label="Save PNG" @click="$emit('save')" />
  </div>
</template>

<style scoped>
.toolbar {
  flex: none;
  padding: 5px 8px;
  container-type: inline-size;
  border-bottom: 1px solid var(--border);
}
/* Between wide panels, these keep only their icons, so that the plot does not lose a row. */
@container (max-width: 690px) {
  .brief {
    gap: 0;
    font-size: 0;
  }
}
.hold {
  width: 86px;
}
</style>

<script setup lang="ts">
import { computed, ref } from 'vue'
import { clamp } from '@shared/util/clamp'
import { hasPlot } from '../plot/plot-state'
import PanelTabs from './PanelTabs.vue'

const MIN_PIXELS = 32
const KEY_STEP_PIXELS = 40
const TALL_SHARE = 0.58

const chosenHeight = ref<number | null>(null)
// With no traces to show, the tables get the whole height.
const style = computed(() => {
  if (!hasPlot.value) return { flex: 1 }
  return { height: chosenHeight.value === null ? 'max(200px, 25vh)' : `${chosenHeight.value}px` }
})

function toggleSize(): void {
  chosenHeight.value = chosenHeight.value === null ? innerHeight * TALL_SHARE : null
}

function resizeBy(event: Event, pixels: number): void {
  const height = (event.currentTarget as HTMLElement).parentElement?.offsetHeight ?? 0
  chosenHeight.value = clamp(height + pixels, MIN_PIXELS, innerHeight * 0.7)
}

const grab = (event: PointerEvent): void => (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId)

function drag(event: PointerEvent): void {
  const handle = event.currentTarget as HTMLElement
  if (handle.hasPointerCapture(event.pointerId)) resizeBy(event, handle.getBoundingClientRect().top + 3 - event.clientY)
}
</script>

<template>
  <section class="dock" :style="style">
    <div
      v-if="hasPlot"
      class="handle"
      role="separator"
      tabindex="0"
      aria-label="Height of the bottom panels"
      @pointerdown="grab"
      @pointermove="drag"
      @keydown.up.stop="resizeBy($event, KEY_STEP_PIXELS)"
      @keydown.down.stop="resizeBy($event, -KEY_STEP_PIXELS)"
    />
    <PanelTabs place="bottom" />
    <button v-if="hasPlot" class="quiet muted size" @click="toggleSize">
      {{ chosenHeight === null ? 'Taller' : 'Usual height' }}
    </button>
  </section>
</template>

<style scoped>
.dock {
  position: relative;
  display: flex;
  flex: none;
  flex-direction: column;
  min-height: 0;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
.size {
  position: absolute;
  top: 2px;
  right: 6px;
}
.handle {
  position: absolute;
  inset: -3px 0 auto;
  z-index: 1;
  height: 6px;
  cursor: row-resize;
}
.handle:hover {
  background: var(--accent);
}
</style>

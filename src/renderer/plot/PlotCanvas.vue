<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, reactive, useTemplateRef } from 'vue'
import { saveAs } from '../host/download'
import { useSize } from '../state/use-size'
import { usePlotFrames } from './use-plot-frames'
import { MARGIN, MIN_LANE_PIXELS } from './geometry'
import { useGestures } from './gestures'
import { Painter } from './painter'
import { shownChannels } from './plot-state'

const traces = useTemplateRef<HTMLElement>('traces')

const room = useSize(useTemplateRef<HTMLElement>('scroller'))
const size = reactive({
  width: computed(() => room.width),
  height: computed(() => Math.max(room.height, shownChannels.value.length * MIN_LANE_PIXELS + MARGIN.bottom)),
})
const gestures = useGestures(size)
let painter: Painter | undefined

onMounted(() => {
  if (traces.value) painter = new Painter(traces.value)
})
onBeforeUnmount(() => painter?.dispose())
usePlotFrames(size, (frame) => painter?.paint(frame, size.width, size.height))

async function savePng(): Promise<void> {
  if (painter) saveAs('plot.png', await painter.toPng())
}
defineExpose({ savePng })
</script>

<template>
  <div ref="scroller" class="scroller">
    <div class="layers" :style="{ height: `${size.height}px` }">
      <div ref="traces" class="traces" />
      <div role="img" aria-label="Plot" tabindex="0" v-on="gestures" />
    </div>
  </div>
</template>

<style scoped>
.scroller {
  flex: 1 1 0;
  min-height: 60px;
  overflow: hidden auto;
  background: var(--plot);
  contain: strict;
}
.layers {
  position: relative;
  overflow: hidden;
}
.layers > * {
  position: absolute;
  width: 100%;
  height: 100%;
  outline-offset: -2px;
  cursor: crosshair;
  touch-action: none;
}
</style>

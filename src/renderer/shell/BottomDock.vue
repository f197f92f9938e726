<script setup lang="ts">
import { ChevronsDown, ChevronsUp } from '@lucide/vue'
import { computed } from 'vue'
import PaneSplitter from '../components/PaneSplitter.vue'
import { hasPlot } from '../plot/plot-state'
import { paneLimits, panes, pixelsOf } from '../state/panes'
import PanelTabs from './PanelTabs.vue'

const isTall = computed(() => pixelsOf('bottom') > Math.round(paneLimits.value.bottom.usual))

function toggleSize(): void {
  panes.bottom.pixels = isTall.value ? null : Math.round(0.9 * paneLimits.value.bottom.most)
}
</script>

<template>
  <PaneSplitter v-if="hasPlot" pane="bottom" edge="bottom" label="Height of the bottom panels" />
  <!-- With no traces to show, the tables get the whole height. -->
  <section
    v-if="!hasPlot || !panes.bottom.folded"
    class="dock"
    :style="hasPlot ? { height: `${pixelsOf('bottom')}px` } : { flex: 1 }"
  >
    <PanelTabs place="bottom" />
    <button v-if="hasPlot" class="quiet muted size" @click="toggleSize">
      <component :is="isTall ? ChevronsDown : ChevronsUp" />{{ isTall ? 'Usual height' : 'Taller' }}
    </button>
  </section>
</template>

<style scoped>
.dock {
  position: relative;
  display: flex;
  flex: 0 1 auto;
  flex-direction: column;
  min-height: 0;
  background: var(--surface);
}
.size {
  position: absolute;
  top: 2px;
  right: 6px;
}
</style>

<script setup lang="ts">
import { ChevronsDown, ChevronsUp, Play } from '@lucide/vue'
import PaneSplitter from '../components/PaneSplitter.vue'
import { toggleMainView, trafficIsMain } from '../panels/traffic/traffic-state'
import { follow } from '../plot/navigation'
import { hasPlot, plot } from '../plot/plot-state'
import { panes, pixelsOf } from '../state/panes'
import { file } from '../state/session'
import PanelTabs from './PanelTabs.vue'
</script>

<template>
  <PaneSplitter v-if="!trafficIsMain" pane="bottom" edge="bottom" label="Height of the bottom panels" />
  <PaneSplitter v-else-if="hasPlot" pane="strip" edge="top" label="Height of the plot" />
  <section
    v-if="trafficIsMain || !panes.bottom.folded"
    class="dock"
    :style="trafficIsMain ? { flex: 1 } : { height: `${pixelsOf('bottom')}px` }"
  >
    <PanelTabs place="bottom" />
    <div v-if="hasPlot" class="row views">
      <button
        v-if="trafficIsMain && !file && plot.end !== null"
        class="primary"
        title="The plot is paused (Space)"
        @click="follow"
      >
        <Play />Resume
      </button>
      <button class="quiet muted" title="Change the main view (V)" @click="toggleMainView">
        <component :is="trafficIsMain ? ChevronsDown : ChevronsUp" />{{ trafficIsMain ? 'Plot view' : 'Traffic view' }}
      </button>
    </div>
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
.views {
  position: absolute;
  top: 2px;
  right: 6px;
}
</style>

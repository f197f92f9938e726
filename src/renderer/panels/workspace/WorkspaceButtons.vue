<script setup lang="ts">
import { Maximize2, Minimize2, PanelBottom, PanelLeft, PanelRight, RotateCcw } from '@lucide/vue'
import { computed } from 'vue'
import IconButton from '../../components/IconButton.vue'
import { hasPlot } from '../../plot/plot-state'
import { layout } from '../../state/layout'
import { panes, plotHasWindow, togglePane, toggleWholeWindow } from '../../state/panes'
import { sources } from '../../state/session'
import { trafficIsMain } from '../traffic/traffic-state'
import { askAndReset } from './keep-arrangement'

const toggles = computed(() => {
  const hasSource = sources.value.length > 0 && !layout.page
  return [
    { pane: 'sources', icon: PanelLeft, label: 'Left panel', key: '1', offered: true },
    { pane: 'bottom', icon: PanelBottom, label: 'Bottom panel', key: '2', offered: hasSource && !trafficIsMain.value },
    { pane: 'side', icon: PanelRight, label: 'Right panel', key: '3', offered: hasSource },
  ] as const
})
</script>

<template>
  <div class="row buttons" role="group" aria-label="Workspace">
    <button v-if="plotHasWindow" class="quiet back" @click="toggleWholeWindow"><Minimize2 />Show the panels (W)</button>
    <template v-else>
      <IconButton
        v-for="{ pane, icon, label, key, offered } in toggles"
        :key="pane"
        class="quiet"
        data-repeats
        :icon="icon"
        :label="label"
        :title="`${panes[pane].folded ? 'Show' : 'Fold away'} the ${label.toLowerCase()} (${key})`"
        :aria-expanded="!panes[pane].folded"
        :disabled="!offered"
        @click="togglePane(pane)"
      />
      <IconButton
        class="quiet"
        :icon="Maximize2"
        label="Whole window"
        title="Give the plot the whole window (W)"
        :disabled="!hasPlot"
        @click="toggleWholeWindow"
      />
      <IconButton class="quiet" :icon="RotateCcw" label="Reset the workspace" @click="askAndReset" />
    </template>
  </div>
</template>

<style scoped>
.buttons {
  flex: none;
  gap: 0;
}
button {
  height: 24px;
}
.back,
[aria-expanded='true']:enabled {
  color: var(--accent);
}
</style>

<script setup lang="ts">
import { ChevronDown, ChevronUp, Play } from '@lucide/vue'
import { onBeforeUnmount, watchEffect } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import IconButton from '../../../components/IconButton.vue'
import PaneSplitter from '../../../components/PaneSplitter.vue'
import { follow } from '../../../plot/navigation'
import { onlySourceId, plot } from '../../../plot/plot-state'
import PlotCanvas from '../../../plot/PlotCanvas.vue'
import { panes, pixelsOf, togglePane } from '../../../state/panes'
import NoiseTable from './NoiseTable.vue'

const props = defineProps<{ source: SourceSummary }>()

watchEffect(() => (onlySourceId.value = props.source.id))
onBeforeUnmount(() => (onlySourceId.value = null))
</script>

<template>
  <PaneSplitter pane="trace" edge="bottom" label="Height of the trace" />
  <section v-if="panes.trace.folded" class="folded" aria-label="Trace and noise">
    <button class="quiet" @click="togglePane('trace')"><ChevronUp />Trace and noise</button>
  </section>
  <section v-else class="pane" aria-label="Trace and noise" :style="{ height: `${pixelsOf('trace')}px` }">
    <div class="trace">
      <PlotCanvas />
      <button v-if="source.link && plot.end !== null" class="primary resume" @click="follow">
        <Play />Paused: resume
      </button>
    </div>
    <NoiseTable :key="source.id" class="noise" :source-id="source.id" />
    <IconButton class="quiet fold" :icon="ChevronDown" label="Fold the trace away" @click="togglePane('trace')" />
  </section>
</template>

<style scoped>
section {
  position: relative;
  display: flex;
  flex: none;
  background: var(--surface);
}
.trace {
  position: relative;
  display: flex;
  flex: 1;
  min-width: 0;
}
.noise {
  flex: none;
  width: 340px;
  overflow-y: auto;
  border-left: 1px solid var(--border);
}
.resume,
.fold {
  position: absolute;
  top: 4px;
  right: 8px;
}
</style>

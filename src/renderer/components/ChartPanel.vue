<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import ChartView from './ChartView.vue'

/** A bottom panel: controls above, a chart, and figures beside it. With no `option`, `empty` is shown. */
defineProps<{ option?: EChartsOption; label: string; empty?: string | null }>()
</script>

<template>
  <div class="chart-panel">
    <div class="controls row"><slot name="controls" /></div>
    <ChartView v-if="option" :option="option" :label="label" />
    <p v-else class="empty">{{ empty }}</p>
    <section class="figures stack tight" :aria-label="`${label}: figures`"><slot /></section>
  </div>
</template>

<style scoped>
.chart-panel {
  display: grid;
  grid-template: auto minmax(100px, 1fr) / minmax(0, 1fr) 230px;
  height: 100%;
}
.controls {
  gap: 14px;
  padding: 4px 12px 0;
}
.figures {
  grid-area: 1 / 2 / 3;
  padding: 6px 12px;
  overflow-y: auto;
  border-left: 1px solid var(--grid);
}
</style>

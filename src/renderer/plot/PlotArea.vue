<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'

import { channels, session, sources, sourceTitle } from '../state/session'
import CursorTable from './CursorTable.vue'
import PlotCanvas from './PlotCanvas.vue'
import PlotToolbar from './PlotToolbar.vue'
import { plot } from './plot-state'
import ReadoutStrip from './ReadoutStrip.vue'
import TriggerBar from './TriggerBar.vue'

const canvas = useTemplateRef('canvas')

const lost = computed(() => sources.value.filter(({ link }) => link?.state === 'lost'))
const warnings = computed(() => [
  ...new Set([...sources.value.flatMap(({ link }) => link?.warnings ?? []), ...(session.value?.warnings ?? [])]),
])
</script>

<template>
  <div v-if="lost.length + warnings.length > 0" class="alerts stack tight">
    <p v-for="source in lost" :key="source.id" class="notice danger" role="alert">
      <strong>{{ sourceTitle(source) }} lost.</strong> {{ source.link?.message }}
    </p>
    <p v-for="warning in warnings" :key="warning" class="notice warning" role="status">{{ warning }}</p>
  </div>
  <ReadoutStrip />
  <template v-if="channels.length > 0">
    <PlotToolbar @save="canvas?.savePng()" />
    <TriggerBar v-if="plot.trigger.mode !== 'off'" />
    <PlotCanvas ref="canvas" />
    <CursorTable v-if="plot.cursors.some((time) => time !== null)" />
  </template>
</template>

<style scoped>
.alerts {
  flex: none;
  max-height: 96px;
  padding: 4px 6px;
  overflow-y: auto;
}
</style>

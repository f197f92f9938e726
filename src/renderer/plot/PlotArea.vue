<script setup lang="ts">
import { computed, useTemplateRef } from 'vue'
import { NO_RATE_WARNING } from '@shared/api/files'
import { hasOwnBanner, inWindowWords } from '@shared/util/window-words'
import { plotHasWindow } from '../state/panes'
import BaudRateField from '../components/BaudRateField.vue'
import { file, session, sources, sourceTitle } from '../state/session'
import { countsSamples } from './axis'
import CursorTable from './CursorTable.vue'
import PlotCanvas from './PlotCanvas.vue'
import PlotToolbar from './PlotToolbar.vue'
import { hasPlot, plot } from './plot-state'
import RatePrompt from './RatePrompt.vue'
import ReadoutStrip from './ReadoutStrip.vue'
import TriggerBar from './TriggerBar.vue'

/** With `strip`, the plot has that many pixels and no controls. */
defineProps<{ strip?: number }>()
const canvas = useTemplateRef('canvas')

const lost = computed(() => sources.value.filter(({ link }) => link?.state === 'lost'))
const warnings = computed(() => {
  const all = new Set([
    ...sources.value.flatMap(({ link }) => link?.warnings ?? []),
    ...(session.value?.warnings ?? []),
  ])
  if (countsSamples.value) all.delete(NO_RATE_WARNING)
  return [...all].filter((warning) => !hasOwnBanner(warning)).map(inWindowWords)
})
const mistuned = (warning: string) =>
  sources.value.flatMap(({ id, link }) =>
    link?.baudRate && inWindowWords(link.undecodedWarning ?? '') === warning ? { id, baudRate: link.baudRate } : [],
  )
</script>

<template>
  <div v-if="lost.length + warnings.length > 0 || countsSamples" class="alerts stack tight">
    <RatePrompt v-if="file && countsSamples" :file="file" />
    <p v-for="source in lost" :key="source.id" class="notice danger" role="alert">
      <strong>{{ sourceTitle(source) }} lost.</strong> {{ source.link?.message }}
    </p>
    <div v-for="warning in warnings" :key="warning" class="notice warning row">
      <p class="grow" role="status">{{ warning }}</p>
      <BaudRateField
        v-for="{ id, baudRate } in mistuned(warning)"
        :key="id"
        label="Try at"
        :source-id="id"
        :baud-rate="baudRate"
      />
    </div>
  </div>
  <ReadoutStrip v-if="!plotHasWindow && strip === undefined" />
  <PlotCanvas v-if="strip" :style="{ flex: `0 0 ${strip}px` }" />
  <template v-else-if="hasPlot && strip === undefined">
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

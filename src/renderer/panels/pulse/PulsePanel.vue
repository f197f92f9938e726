<script setup lang="ts">
import { computed, ref } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import type { Reading } from '@shared/model/reading'
import { PPG_MONITOR } from '@shared/protocols/ppg-monitor/settings'
import ReadingTile from '../../components/ReadingTile.vue'
import { readings } from '../../state/session'
import DeviceSettings from '../../components/DeviceSettings.vue'
import GlucoseDialog from './GlucoseDialog.vue'
import Spo2Dialog from './Spo2Dialog.vue'

const props = defineProps<{ source: SourceSummary }>()
const dialog = ref<'glucose' | 'spo2' | null>(null)
const isMonitor = computed(() => props.source.device === PPG_MONITOR)

const readingOf = (wanted: string): Reading | undefined =>
  readings.value.find(({ sourceId, quantity }) => sourceId === props.source.id && quantity === wanted)
const present = (...quantities: string[]): Reading[] => quantities.flatMap((quantity) => readingOf(quantity) ?? [])
const large = computed(() => present('pulse-rate', 'pulse-count', 'spo2', 'pnn50', 'temperature', 'glucose'))
const small = computed(() => present('sdnn', 'rmssd', 'optical-density', 'ratio'))
</script>

<template>
  <div class="panel stack">
    <p v-if="!readingOf('pulse-rate')" class="notice">
      No column has a pulse yet. Name it below, if it is not ppg or ir.
    </p>
    <div class="values">
      <ReadingTile v-for="reading in large" :key="reading.id" :reading="reading" size="large" />
      <ReadingTile v-for="reading in small" :key="reading.id" :reading="reading" size="small" />
    </div>
    <template v-if="isMonitor">
      <div class="row">
        <button @click="dialog = 'spo2'">SpO2 curve…</button>
        <button @click="dialog = 'glucose'">Glucose fit…</button>
      </div>
      <details :open="!readingOf('pulse-rate')">
        <summary>Columns and settings</summary>
        <div class="stack"><DeviceSettings :source="source" /></div>
      </details>
    </template>
    <small v-else-if="readingOf('spo2')"
      >SpO2 is 110 − 25 R. Read the source as a pulse monitor to edit that curve.</small
    >
    <Spo2Dialog v-if="dialog === 'spo2'" :source="source" :ratio="readingOf('ratio')" @close="dialog = null" />
    <GlucoseDialog
      v-if="dialog === 'glucose'"
      :source="source"
      :shown="present('optical-density', 'glucose')"
      @close="dialog = null"
    />
  </div>
</template>

<style scoped>
.values {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 10px 12px;
}
/* Half a panel has no room for a reason, or for a name and its alarm, on one line. */
.values :deep(.line:first-child) {
  flex-wrap: wrap;
  row-gap: 0;
}
.values :deep(.detail) {
  white-space: normal;
}
</style>

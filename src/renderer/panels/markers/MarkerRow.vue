<script setup lang="ts">
import { ref, watch } from 'vue'
import { putMarker, removeMarker } from '@shared/api/session'
import type { Marker } from '@shared/model/event'
import { call } from '../../host/workbench'
import { formatPosition } from '../../plot/axis'
import { reveal } from '../../plot/navigation'
import { plot } from '../../plot/plot-state'

const props = defineProps<{ marker: Marker }>()
const label = ref('')
watch(
  () => props.marker.label,
  (text) => (label.value = text),
  { immediate: true },
)

async function rename(): Promise<void> {
  await call(putMarker, { id: props.marker.id, label: label.value })
  plot.revision++
}
</script>

<template>
  <div class="row">
    <button title="Show it in the plot" @click="reveal(marker.time)">{{ formatPosition(marker.time, 2) }}</button>
    <input v-model="label" class="grow" maxlength="200" aria-label="Marker label" @change="rename" />
    <button class="quiet" :aria-label="`Remove ${label}`" @click="call(removeMarker, { id: marker.id })">✕</button>
  </div>
</template>

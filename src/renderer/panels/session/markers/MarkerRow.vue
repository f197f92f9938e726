<script setup lang="ts">
import { X } from '@lucide/vue'
import { putMarker, removeMarker } from '@shared/api/session'
import type { Marker } from '@shared/model/event'
import { call } from '../../../host/workbench'
import { formatPosition } from '../../../plot/axis'
import { reveal } from '../../../plot/navigation'
import { plot } from '../../../plot/plot-state'
import { useTypedText } from '../../../state/use-typed-text'

const props = defineProps<{ marker: Marker }>()
const { text: label, typed, flush } = useTypedText(() => props.marker.label, rename)

async function rename(text: string): Promise<void> {
  await call(putMarker, { id: props.marker.id, label: text })
  plot.revision++
}
</script>

<template>
  <div class="row">
    <button title="Show it in the plot" @click="reveal(marker.time)">{{ formatPosition(marker.time, 2) }}</button>
    <input v-model="label" class="grow" maxlength="200" aria-label="Marker label" @input="typed" @change="flush" />
    <button class="icon quiet" :aria-label="`Remove ${label}`" @click="call(removeMarker, { id: marker.id })">
      <X />
    </button>
  </div>
</template>

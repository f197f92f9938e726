<script setup lang="ts">
import { computed } from 'vue'
import type { ArrivalRate } from '@shared/analysis/boards/arrival-rate'
import { formatNumber } from '@shared/util/format'
import { description, fault, put } from '../draft'
import { ORDERS, type Property } from './properties'
import PropertyInput from './PropertyInput.vue'

const props = defineProps<{ arrival: ArrivalRate | null }>()
const RATE_TOLERANCE = 0.02
const PROPERTIES: Property[] = [
  {
    key: 'framing',
    label: 'Framing',
    input: [
      ['sync', 'sync bytes'],
      ['cobs', 'COBS'],
      ['slip', 'SLIP'],
      ['packet', 'one per packet'],
    ],
  },
  { key: 'byteOrder', label: 'Byte order', input: ORDERS },
  { key: 'frameRate', label: 'Frames/s', input: 'number' },
  { key: 'sampleRate', label: 'or samples/s', input: 'number' },
]

/** The measured rate, where the description has none or another. */
const offer = computed(() => {
  const { arrival } = props
  const stated = arrival && description.value[arrival.key]
  return arrival && !(stated && Math.abs(stated / arrival.measured - 1) < RATE_TOLERANCE) ? arrival : null
})
</script>

<template>
  <div class="row">
    <PropertyInput v-for="property in PROPERTIES" :key="property.key" path="" :property="property" labelled />
  </div>
  <small v-if="PROPERTIES.some(({ key }) => key === fault?.path)" class="danger">{{ fault?.message }}</small>
  <div v-if="offer" class="row">
    <small
      >{{ formatNumber(offer.measured, 3) }} {{ offer.key === 'frameRate' ? 'frames' : 'samples' }}/s arrive.</small
    >
    <button @click="put(offer.key, offer.rounded)">Set the rate to {{ offer.rounded }}</button>
  </div>
</template>

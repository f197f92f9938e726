<script setup lang="ts">
import { computed } from 'vue'
import type { DeviceSummary } from '@shared/api/sources'
import ChoiceField from '../../../components/ChoiceField.vue'
import type { LinkOptions } from '../link-form'
import LineSettings from '../serial/LineSettings.vue'
import PortInput from '../../../components/PortInput.vue'

defineProps<{ device: DeviceSummary }>()
const options = defineModel<LinkOptions>({ required: true })
const DIRECTIONS = [
  { value: 'rx', label: 'module to host (RX)' },
  { value: 'tx', label: 'host to module (TX)' },
]
const option = (key: string, initial = '') =>
  computed({
    get: () => String(options.value[key] ?? initial),
    set: (value) => (options.value = { ...options.value, [key]: value }),
  })
const path = option('path')
const direction = option('direction', 'rx')
const otherPath = option('otherPath')
</script>

<template>
  <PortInput v-model="path" label="Port" />
  <ChoiceField v-model="direction" label="It hears" :choices="DIRECTIONS" />
  <PortInput v-model="otherPath" label="Other direction" optional />
  <small>Join each adapter’s RX pin to one wire, and the grounds. One direction alone works too.</small>
  <LineSettings v-model="options" :device="device" />
</template>

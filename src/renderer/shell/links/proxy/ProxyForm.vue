<script setup lang="ts">
import type { DeviceSummary } from '@shared/api/sources'
import type { LinkOptions } from '../link-form'
import LineSettings from '../serial/LineSettings.vue'
import PortInput from '../../../components/PortInput.vue'

defineProps<{ device: DeviceSummary }>()
const options = defineModel<LinkOptions>({ required: true })
const PORTS = { path: 'Module’s port', hostPath: 'Host’s port' }
</script>

<template>
  <PortInput
    v-for="(label, key) in PORTS"
    :key="key"
    :label="label"
    :model-value="String(options[key] ?? '')"
    @update:model-value="options = { ...options, [key]: $event }"
  />
  <LineSettings v-model="options" :device="device" />
</template>

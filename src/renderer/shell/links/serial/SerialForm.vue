<script setup lang="ts">
import type { DeviceSummary } from '@shared/api/sources'
import type { LinkOptions } from '../link-form'
import LineSettings from './LineSettings.vue'
import PortInput from '../../../components/PortInput.vue'

defineProps<{ device: DeviceSummary }>()
const options = defineModel<LinkOptions>({ required: true })
</script>

<template>
  <PortInput
    label="Port"
    :model-value="String(options.path ?? '')"
    @update:model-value="options = { ...options, path: $event }"
  />
  <LineSettings v-model="options" :device="device" />
</template>

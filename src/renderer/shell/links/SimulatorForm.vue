<script setup lang="ts">
import { computed } from 'vue'
import type { DeviceSummary } from '@shared/api/sources'
import type { JsonObject } from '@shared/util/json'
import SchemaForm from '../../components/SchemaForm.vue'
import type { LinkOptions } from './link-form'

const props = defineProps<{ device: DeviceSummary }>()
const options = defineModel<LinkOptions>({ required: true })

const fields = computed(() => props.device.simulatorFields.filter(({ upFront }) => upFront))
const controls = computed(() => ({
  ...Object.fromEntries(fields.value.map(({ key, choices }) => [key, choices?.[0].value ?? null])),
  ...(options.value.controls as JsonObject | undefined),
}))
</script>

<template>
  <SchemaForm
    v-if="fields.length > 0"
    :fields="fields"
    :values="controls"
    @change="options = { ...options, controls: { ...controls, ...$event } as LinkOptions }"
  />
</template>

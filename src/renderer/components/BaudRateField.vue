<script setup lang="ts">
import { computed, ref } from 'vue'
import { setBaudRate } from '@shared/api/sources'
import { BAUD_RATES } from '@shared/protocols/serial-line'
import { call } from '../host/workbench'
import ChoiceField from './ChoiceField.vue'
import NumberField from './NumberField.vue'

const props = defineProps<{ sourceId: string; baudRate: number; label: string }>()
const typing = ref(false)
// After a refusal, the list goes back to the rate in force.
const attempts = ref(0)
const choices = computed(() => [
  ...[...new Set([...BAUD_RATES, props.baudRate])]
    .sort((one, other) => one - other)
    .map((value) => ({ value, label: String(value) })),
  { value: null, label: 'Other…' },
])

async function change(baudRate: number | null): Promise<void> {
  typing.value = baudRate === null
  if (baudRate === null) return
  await call(setBaudRate, { sourceId: props.sourceId, baudRate }).catch((error: unknown) => {
    attempts.value++
    throw error
  })
}
</script>

<template>
  <NumberField v-if="typing" :label="label" :min="50" :model-value="baudRate" @update:model-value="change" />
  <ChoiceField
    v-else
    :key="attempts"
    :label="label"
    :choices="choices"
    :model-value="baudRate"
    @update:model-value="change"
  />
</template>

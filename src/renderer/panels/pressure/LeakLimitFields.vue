<script setup lang="ts">
import type { LeakLimits } from '@shared/model/procedure'
import NumberField from '../../components/NumberField.vue'

defineProps<{ limits: LeakLimits; disabled?: boolean }>()
const emit = defineEmits<{ change: [changes: Partial<LeakLimits>] }>()
const FIELDS = [
  { key: 'leakFrom', label: 'Start from', unit: 'mmHg', min: 20, max: 500 },
  { key: 'leakSettling', label: 'Settle for', unit: 's', min: 1, max: 600 },
  { key: 'leakSeconds', label: 'Measure for', unit: 's', min: 2, max: 3600 },
  { key: 'leakLimit', label: 'Leak limit', unit: 'mmHg/min', min: 0.01, max: 500 },
] as const
</script>

<template>
  <NumberField
    v-for="{ key, ...field } in FIELDS"
    :key="key"
    v-bind="field"
    :disabled="disabled"
    :model-value="limits[key]"
    @update:model-value="emit('change', { [key]: $event })"
  />
</template>

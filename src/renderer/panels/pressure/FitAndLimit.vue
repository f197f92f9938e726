<script setup lang="ts">
import { type Fit, FITS } from '@shared/analysis/pressure/calibration/verification'
import { METHOD_NAMES } from '@shared/reports/pressure/calibration-words'
import ChoiceField from '../../components/ChoiceField.vue'
import NumberField from '../../components/NumberField.vue'

/** `fit` is null where the line is kept. A procedure's limit is `fixed`. */
defineProps<{ fit: Fit | null; limit: number | null; fixed: boolean }>()
const emit = defineEmits<{ fit: [fit: Fit]; limit: [mmHg: number | undefined] }>()
const CHOICES = FITS.map((fit) => ({ value: fit, label: METHOD_NAMES[fit] }))
</script>

<template>
  <ChoiceField v-if="fit" label="Fit" :choices="CHOICES" :model-value="fit" @update:model-value="emit('fit', $event)" />
  <NumberField
    label="Error limit"
    unit="mmHg"
    :min="0.01"
    :max="100"
    :disabled="fixed"
    :model-value="limit"
    @update:model-value="emit('limit', $event ?? undefined)"
  />
</template>

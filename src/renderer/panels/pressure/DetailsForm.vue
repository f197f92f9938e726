<script setup lang="ts">
import { reactive } from 'vue'
import type { CalibrationDetails } from '@shared/model/calibration'
import NumberField from '../../components/NumberField.vue'
import TextField from '../../components/TextField.vue'

const props = defineProps<{ details: CalibrationDetails }>()
const emit = defineEmits<{ change: [details: CalibrationDetails] }>()

const FIELDS = [
  ['item', 'Item', 'Make and model'],
  ['referenceName', 'Reference instrument', ''],
  ['operator', 'Calibrated by', ''],
  ['referenceSerial', 'Its serial number', ''],
  ['conditions', 'Conditions', '23 °C, 45 % RH'],
  ['referenceDue', 'Its due date', 'YYYY-MM-DD'],
  ['nextDue', 'Next due', 'YYYY-MM-DD'],
] as const
const draft = reactive({ ...props.details })

function change(changes: Partial<CalibrationDetails>): void {
  emit('change', { ...Object.assign(draft, changes) })
}
</script>

<template>
  <div class="details" role="group" aria-label="Certificate details">
    <TextField
      v-for="[key, label, placeholder] in FIELDS"
      :key="key"
      :label="label"
      :placeholder="placeholder"
      :maxlength="200"
      :model-value="draft[key]"
      @update:model-value="change({ [key]: $event })"
    />
    <NumberField
      label="Its uncertainty (k = 2)"
      unit="mmHg"
      :min="0"
      nullable
      :model-value="draft.referenceUncertainty"
      @update:model-value="change({ referenceUncertainty: $event })"
    />
    <TextField
      label="Certificate number"
      placeholder="Automatic"
      :maxlength="200"
      :model-value="draft.number"
      @update:model-value="change({ number: $event })"
    />
    <TextField
      label="Notes"
      :maxlength="2000"
      :model-value="draft.notes"
      @update:model-value="change({ notes: $event })"
    />
  </div>
</template>

<style scoped>
.details {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 6px 20px;
}
</style>

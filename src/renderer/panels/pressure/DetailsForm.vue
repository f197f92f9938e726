<script setup lang="ts">
import { reactive } from 'vue'
import { dateWarnings } from '@shared/analysis/pressure/calibration/dates'
import type { CalibrationDetails } from '@shared/model/calibration'
import NumberField from '../../components/NumberField.vue'
import TextField from '../../components/TextField.vue'
import DateField from './DateField.vue'

const props = defineProps<{ details: CalibrationDetails; createdAt: string }>()
const emit = defineEmits<{ change: [details: CalibrationDetails]; typing: [details: CalibrationDetails] }>()

// In the order of the form's two columns.
const COLUMNS = [
  [
    ['laboratory', 'Laboratory', 'Name and address'],
    ['customer', 'Customer', ''],
    ['item', 'Item', 'Make and model'],
    ['conditions', 'Conditions', '23 °C, 45 % RH'],
    ['operator', 'Calibrated by', ''],
    ['approver', 'Approved by', ''],
    ['nextDue', 'Next due', ''],
  ],
  [
    ['referenceName', 'Reference instrument', ''],
    ['referenceSerial', 'Its serial number', ''],
    ['referenceDue', 'Its due date', ''],
    ['referenceUncertainty', 'Its uncertainty (k = 2)', ''],
    ['traceability', 'Its traceability', 'Its certificate, and who issued it'],
    ['number', 'Certificate number', 'Automatic'],
    ['notes', 'Notes', ''],
  ],
] as const
const draft = reactive({ ...props.details })

function change(changes: Partial<CalibrationDetails>): void {
  emit('change', { ...Object.assign(draft, changes) })
}
</script>

<template>
  <div class="details" role="group" aria-label="Certificate details">
    <div v-for="(fields, column) in COLUMNS" :key="column" class="stack">
      <template v-for="[key, label, placeholder] in fields" :key="key">
        <NumberField
          v-if="key === 'referenceUncertainty'"
          :label="label"
          unit="mmHg"
          :min="0"
          nullable
          :model-value="draft[key]"
          @update:model-value="change({ [key]: $event })"
        />
        <DateField
          v-else-if="key === 'nextDue' || key === 'referenceDue'"
          :label="label"
          :calibrated-at="key === 'nextDue' ? createdAt : undefined"
          :model-value="draft[key]"
          @update:model-value="change({ [key]: $event })"
        />
        <TextField
          v-else
          :label="label"
          :placeholder="placeholder"
          :maxlength="key === 'notes' ? 2000 : 200"
          :model-value="draft[key] ?? ''"
          @input="emit('typing', { ...draft, [key]: ($event.target as HTMLInputElement).value })"
          @update:model-value="change({ [key]: $event })"
        />
      </template>
    </div>
  </div>
  <p
    v-for="warning in dateWarnings({ details: { ...draft, nextDue: '' }, createdAt })"
    :key="warning"
    class="notice warning"
    role="alert"
  >
    {{ warning }}
  </p>
</template>

<style scoped>
.details {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 20px;
}
.stack {
  gap: 6px;
}
</style>

<script setup lang="ts">
import { computed, useId } from 'vue'
import { framings, serialLine } from '@shared/api/serial'
import { BAUD_RATES } from '@shared/protocols/serial-line'
import type { DeviceSummary, FormField } from '@shared/api/sources'
import NumberField from '../../../components/NumberField.vue'
import SchemaForm from '../../../components/SchemaForm.vue'
import { useTopic } from '../../../host/workbench'
import type { LinkOptions } from '../link-form'

const props = defineProps<{ device: DeviceSummary }>()
const options = defineModel<LinkOptions>({ required: true })
const listId = useId()
const line = computed(() => ({
  ...serialLine.parse({ baudRate: props.device.baudRate ?? undefined }),
  ...options.value,
}))

function choice(key: string, label: string, values: readonly (string | number)[]): FormField {
  return {
    key,
    label,
    kind: 'choice',
    nullable: false,
    choices: values.map((value) => ({ value, label: String(value) })),
  }
}
const flag = (key: string, label: string): FormField => ({ key, label, kind: 'flag', nullable: false })
const offered = useTopic(framings)
const fields = computed(() => [
  choice('dataBits', 'Data bits', [8, 7, 6, 5]),
  choice('parity', 'Parity', offered.value.parities),
  choice('stopBits', 'Stop bits', offered.value.stopBits),
  flag('rtscts', 'RTS/CTS flow control'),
  flag('dtr', 'DTR on'),
  flag('rts', 'RTS on'),
])
</script>

<template>
  <NumberField
    label="Baud rate"
    :model-value="line.baudRate"
    :list="listId"
    :min="50"
    @update:model-value="options = { ...options, baudRate: $event }"
  />
  <datalist :id="listId">
    <option v-for="rate in BAUD_RATES" :key="rate" :value="rate" />
  </datalist>
  <details>
    <summary>Framing and signals: {{ line.dataBits }}{{ line.parity[0].toUpperCase() }}{{ line.stopBits }}</summary>
    <SchemaForm :fields="fields" :values="line" @change="options = { ...options, ...$event }" />
  </details>
</template>

<script setup lang="ts">
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { configureSource, type FormField } from '@shared/api/sources'
import SchemaForm from '../../components/SchemaForm.vue'
import { call } from '../../host/workbench'
import { file } from '../../state/session'

const props = defineProps<{ source: SourceSummary }>()

const number = (key: string, label: string, hint?: string): FormField => ({
  key,
  label,
  hint,
  kind: 'number',
  nullable: true,
})
const WIER_FIELDS = [
  number('samplesHandle', 'WiER samples on', 'A handle, such as 0x19.'),
  number('configHandle', 'Configured on'),
  number('config', 'Configuration', 'The byte in force until one is seen, such as 0x82.'),
]
const DIRECTION: FormField = {
  key: 'direction',
  label: 'Bytes are from',
  kind: 'choice',
  nullable: false,
  choices: [
    { value: 'rx', label: 'the module' },
    { value: 'tx', label: 'the host' },
  ],
}
const SWAPPED: FormField = { key: 'swapped', label: 'The wires are swapped', kind: 'flag', nullable: false }
const GENERATION: FormField = {
  key: 'generation',
  label: 'Generation',
  kind: 'choice',
  nullable: false,
  choices: [
    { value: 'auto', label: 'recognise it' },
    { value: 'bluegiga', label: 'Bluegiga' },
    { value: 'silabs', label: 'Silicon Labs' },
  ],
}

const fields = computed(() => {
  const kind = props.source.link?.request.kind
  const sides =
    file.value?.format === 'bytes' ? [DIRECTION] : kind === 'serial' || kind === 'simulator' ? [] : [SWAPPED]
  return [...sides, GENERATION, ...WIER_FIELDS]
})
</script>

<template>
  <details>
    <summary>Correct the reading</summary>
    <SchemaForm
      :fields="fields"
      :values="source.settings"
      @change="call(configureSource, { sourceId: source.id, settings: $event })"
    />
  </details>
</template>

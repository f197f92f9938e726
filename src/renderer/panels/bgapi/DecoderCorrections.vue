<script setup lang="ts">
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { configureSource, type FormField } from '@shared/api/sources'
import SchemaForm from '../../components/SchemaForm.vue'
import { call } from '../../host/workbench'
import { file } from '../../state/session'

defineProps<{ source: SourceSummary }>()

const number = (key: string, label: string, hint?: string): FormField => ({
  key,
  label,
  hint,
  kind: 'number',
  nullable: true,
})
const WIER_FIELDS = [
  number('samplesHandle', 'Samples on', 'A handle, such as 0x19.'),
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
const fields = computed(() => (file.value?.format === 'bytes' ? [DIRECTION, ...WIER_FIELDS] : WIER_FIELDS))
</script>

<template>
  <details>
    <summary>Correct {{ fields.length > WIER_FIELDS.length ? 'the direction or ' : '' }}the WiER’s handles</summary>
    <SchemaForm
      :fields="fields"
      :values="source.settings"
      @change="call(configureSource, { sourceId: source.id, settings: $event })"
    />
  </details>
</template>

<script setup lang="ts">
import { computed } from 'vue'
import { centralOptions, centrals, RETRY_DEFAULTS } from '@shared/api/ble'
import { type DeviceSummary, sendsByteStream } from '@shared/api/sources'
import ChoiceField from '../../../components/ChoiceField.vue'
import NumberField from '../../../components/NumberField.vue'
import { useTopic } from '../../../host/workbench'
import type { LinkOptions } from '../link-form'
import TargetInput from '../TargetInput.vue'
import CharacteristicChoice from './CharacteristicChoice.vue'
import PortInput from '../../../components/PortInput.vue'
import ScanList from './ScanList.vue'

defineProps<{ device: DeviceSummary }>()
const options = defineModel<LinkOptions>({ required: true })
const kinds = useTopic(centrals)
const adapter = computed(() => centralOptions.parse(options.value))
const choices = computed(() => kinds.value.map((kind) => ({ value: kind.id, label: kind.title })))
const needsPort = computed(() => kinds.value.find((kind) => kind.id === adapter.value.central)?.needsPort)
const target = computed({
  get: () => String(options.value.target ?? ''),
  set: (text) => (options.value = { ...options.value, target: text, notify: '', write: '' }),
})
</script>

<template>
  <ChoiceField
    label="Adapter"
    :choices="choices"
    :model-value="adapter.central"
    @update:model-value="options = { ...options, central: $event }"
  />
  <PortInput
    v-if="needsPort"
    label="Port"
    :model-value="adapter.path"
    @update:model-value="options = { ...options, path: $event }"
  />
  <TargetInput
    v-model="target"
    kind="ble"
    label="Name or address"
    placeholder="Scan, or type one"
    :device="device"
    @restore="options = { ...options, ...$event }"
  />
  <ScanList :key="adapter.central" v-model="target" :adapter="adapter" />
  <CharacteristicChoice v-if="sendsByteStream(device)" v-model="options" />
  <details>
    <summary>Time-out and attempts</summary>
    <div class="stack">
      <NumberField
        label="Time-out"
        unit="s"
        :model-value="Number(options.timeout ?? RETRY_DEFAULTS.timeout)"
        @update:model-value="options = { ...options, timeout: $event }"
      />
      <NumberField
        label="Attempts"
        :min="1"
        :model-value="Number(options.attempts ?? RETRY_DEFAULTS.attempts)"
        @update:model-value="options = { ...options, attempts: $event }"
      />
    </div>
  </details>
</template>

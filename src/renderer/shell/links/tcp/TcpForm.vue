<script setup lang="ts">
import { parseEndpoint, TCP_FORM, TCP_TIMEOUT } from '@shared/api/network'
import type { DeviceSummary } from '@shared/api/sources'
import ChoiceField from '../../../components/ChoiceField.vue'
import NumberField from '../../../components/NumberField.vue'
import type { LinkOptions } from '../link-form'
import TargetInput from '../TargetInput.vue'

const TELNET = [
  { value: 'null', label: 'If the server opens with it' },
  { value: 'true', label: 'Always' },
  { value: 'false', label: 'Never: raw bytes' },
]

defineProps<{ device: DeviceSummary }>()
const options = defineModel<LinkOptions>({ required: true })
const change = (changes: LinkOptions): void => void (options.value = { ...options.value, ...changes })
</script>

<template>
  <TargetInput
    kind="tcp"
    label="Host and port"
    placeholder="192.168.4.1:2000"
    hint="A board, ser2net, or RTT: a J-Link’s is localhost:19021."
    :fault="parseEndpoint(String(options.target)) ? undefined : TCP_FORM"
    :device="device"
    :model-value="String(options.target ?? '')"
    @update:model-value="change({ target: $event })"
    @restore="change"
  />
  <details>
    <summary>Telnet and time-outs</summary>
    <div class="stack">
      <ChoiceField
        label="Telnet"
        :choices="TELNET"
        :model-value="String(options.telnet ?? null)"
        @update:model-value="change({ telnet: $event === 'null' ? null : $event === 'true' })"
      />
      <NumberField
        label="Time-out"
        unit="s"
        :model-value="Number(options.timeout ?? TCP_TIMEOUT)"
        @update:model-value="change({ timeout: $event })"
      />
      <NumberField
        label="Reconnect if silent for"
        unit="s"
        placeholder="Never"
        nullable
        :model-value="typeof options.silence === 'number' ? options.silence : null"
        @update:model-value="change({ silence: $event })"
      />
    </div>
  </details>
</template>

<script setup lang="ts">
import { computed } from 'vue'
import { LOOPBACK, parseEndpoint, TELEPLOT_PORT, UDP_FORM } from '@shared/api/network'
import type { DeviceSummary } from '@shared/api/sources'
import ChoiceField from '../../../components/ChoiceField.vue'
import TextField from '../../../components/TextField.vue'
import type { LinkOptions } from '../link-form'
import TargetInput from '../TargetInput.vue'

const CONTENTS = [
  { value: 'lines', label: 'Whole lines, as for Teleplot' },
  { value: 'stream', label: 'A stream, cut anywhere' },
]

const props = defineProps<{ device: DeviceSummary }>()
const options = defineModel<LinkOptions>({ required: true })
const change = (changes: LinkOptions): void => void (options.value = { ...options.value, ...changes })
const target = computed(() => String(options.value.target ?? ''))
const readsText = computed(() => 'findClocks' in props.device.defaults)
const hint = computed(() => {
  const { host, port } = parseEndpoint(target.value, LOOPBACK) ?? { host: LOOPBACK, port: TELEPLOT_PORT }
  return /^(?:127\.|::1$|localhost$)/.test(host)
    ? `Only this computer can send here. For a board on the network, type 0.0.0.0:${port}.`
    : 'Any machine on that network can send here.'
})
</script>

<template>
  <TargetInput
    kind="udp"
    label="Listen on"
    placeholder="PORT or ADDRESS:PORT"
    :usual="String(TELEPLOT_PORT)"
    :hint="hint"
    :fault="parseEndpoint(target, LOOPBACK) ? undefined : UDP_FORM"
    :device="device"
    :model-value="target"
    @update:model-value="change({ target: $event })"
    @restore="change"
  />
  <TextField
    label="Only from"
    placeholder="The first address that sends"
    :model-value="String(options.from ?? '')"
    @update:model-value="change({ from: $event })"
  />
  <ChoiceField
    v-if="readsText"
    label="Datagrams hold"
    :choices="CONTENTS"
    :model-value="options.wholeLines === false ? 'stream' : 'lines'"
    @update:model-value="change({ wholeLines: $event === 'lines' })"
  />
</template>

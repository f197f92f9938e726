<script setup lang="ts">
import type { ChannelSummary } from '@shared/model/channel'
import { select } from '../state/session'
import ChoiceField from './ChoiceField.vue'

/** Picks the selected channel from within a panel. */
const props = defineProps<{ label: string; channels: readonly ChannelSummary[]; chosen: ChannelSummary }>()

function choose(id: string): void {
  const channel = props.channels.find((one) => one.id === id)
  if (channel) select(channel.sourceId, id)
}
</script>

<template>
  <ChoiceField
    :label="label"
    :choices="channels.map(({ id, name }) => ({ value: id, label: name }))"
    :model-value="chosen.id"
    @update:model-value="choose"
  />
</template>

<script setup lang="ts">
import { computed } from 'vue'
import ChoiceField from '../components/ChoiceField.vue'
import NumberField from '../components/NumberField.vue'
import { channels } from '../state/session'
import { triggered } from './use-plot-frames'
import { follow } from './navigation'
import { plot } from './plot-state'

const EDGES = (['rising', 'falling'] as const).map((value) => ({ value, label: value }))
const channelChoices = computed(() => channels.value.map(({ id, name }) => ({ value: id, label: name })))
const unit = computed(() => channels.value.find(({ id }) => id === plot.trigger.channelId)?.unit)
</script>

<template>
  <div class="trigger row wrap" role="toolbar" aria-label="Trigger settings">
    <ChoiceField v-model="plot.trigger.channelId" label="On" :choices="channelChoices" />
    <ChoiceField v-model="plot.trigger.edge" label="Edge" :choices="EDGES" />
    <NumberField
      label="Level"
      :unit="unit"
      :model-value="plot.trigger.level"
      @update:model-value="plot.trigger.level = $event ?? 0"
    />
    <button v-if="plot.trigger.mode === 'single'" :disabled="plot.end === null" @click="follow">Arm again</button>
    <span class="badge" :class="triggered ? 'good' : 'muted'" role="status">{{
      triggered ? 'triggered' : 'waiting'
    }}</span>
  </div>
</template>

<style scoped>
.trigger {
  flex: none;
  gap: 12px;
  padding: 4px 8px;
  border-bottom: 1px solid var(--border);
}
</style>

<script setup lang="ts">
import { computed } from 'vue'
import { countsSamples } from './axis'
import type { LaneLayout } from './lane-layout'

const props = defineProps<{ heading: string; hasStartTime: boolean }>()
const axis = defineModel<LaneLayout['axis']>({ required: true })

const shown = computed({
  get: () => (props.hasStartTime && !countsSamples.value ? axis.value : 'seconds'),
  set: (chosen) => (axis.value = chosen),
})
const obstacle = computed(() =>
  countsSamples.value ? ' (needs a rate)' : props.hasStartTime ? '' : ' (the file gives no start time)',
)
</script>

<template>
  <select v-model="shown" aria-label="Time axis">
    <option value="seconds">{{ shown === 'seconds' ? heading : 'Seconds' }}</option>
    <option value="time-of-day" :disabled="obstacle !== ''">Time of day{{ obstacle }}</option>
  </select>
</template>

<style scoped>
select {
  width: 106px;
  height: 24px;
  border-color: transparent;
  background: var(--plot);
  color: var(--muted);
  font-size: 11px;
  outline-offset: -2px;
}
select:hover {
  border-color: var(--border);
}
</style>

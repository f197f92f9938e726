<script setup lang="ts">
import { computed } from 'vue'
import { verdictOf, verify } from '@shared/analysis/calibration/verification'
import { applyCalibration } from '@shared/api/calibration'
import { rezero } from '@shared/api/pressure'
import { METHOD_NAMES } from '@shared/reports/calibration-words'
import { localMinute } from '@shared/util/format'
import ChoiceField from '../../components/ChoiceField.vue'
import { call } from '../../host/workbench'
import { channelSource, inForce, toneOf, useCalibrations } from './pressure-state'

defineProps<{ channelId: string }>()
const stored = useCalibrations()
const pass = computed(() => inForce.value && verify(inForce.value).pass)

/** Each sensor's newest calibration, and the one in force if that is another. */
const choices = computed(() => {
  const newest = [...new Map(stored.value?.map((record) => [record.sensor, record])).values()]
  const other = inForce.value && !newest.some(({ id }) => id === inForce.value?.id) ? [inForce.value] : []
  const named = [...other, ...newest].map(({ id, sensor, createdAt, simulated }) => ({
    value: id,
    label: `${sensor || 'Unnamed'}${simulated ? ' (simulated)' : ''}, ${localMinute(createdAt)}`,
  }))
  return [{ value: '', label: 'None: raw readings' }, ...named]
})
</script>

<template>
  <ChoiceField
    label="In force"
    :choices="choices"
    :model-value="inForce?.id ?? ''"
    @update:model-value="call(applyCalibration, { channelId, id: $event || null })"
  />
  <div v-if="inForce" class="row">
    <span class="badge" :class="toneOf(pass)">{{ verdictOf(pass) }}</span>
    <span class="grow clip muted">{{ METHOD_NAMES[inForce.method] }}</span>
    <button
      v-if="channelSource?.link"
      title="With the valve open: sets the offset and keeps the gain"
      @click="call(rezero, { channelId })"
    >
      Re-zero
    </button>
  </div>
</template>

<script setup lang="ts">
import { computed } from 'vue'
import type { Reading } from '@shared/model/reading'
import { formatDuration, formatError, NO_VALUE } from '@shared/util/format'
import { ALARM_SIGNS, alarms } from '../state/alarms'
import { file } from '../state/session'

/** With a `size` it is shown in a panel, and also gives the value's age. */
const props = defineProps<{ reading: Reading; size?: 'large' | 'small' }>()

const age = computed(() => formatDuration(Math.round(props.reading.age)))

// Alarms belong to the live bench, and a file may use the same reading ids.
const condition = computed(() =>
  file.value
    ? undefined
    : alarms.value.alarms.find(({ readingId, episode }) => readingId === props.reading.id && episode?.active)?.episode
        ?.condition,
)
</script>

<template>
  <div class="tile" :class="[size, { dated: reading.oneOff && !size }]" role="group" :aria-label="reading.label">
    <div class="line">
      <span class="muted clip" :title="reading.label">{{ reading.label }}</span>
      <span v-if="condition" class="badge danger">{{ ALARM_SIGNS[condition] }}</span>
    </div>
    <div class="line">
      <strong :class="{ danger: condition }">
        {{ reading.text ?? reading.value?.toFixed(reading.decimals) ?? NO_VALUE }}
      </strong>
      <small v-if="size">{{ reading.unit }}</small>
      <small v-else-if="reading.value === null" class="clip" :title="reading.reason">{{ reading.reason }}</small>
      <small v-else-if="reading.oneOff">{{ reading.unit }} · {{ age }} ago</small>
      <small v-else
        >{{ reading.error ? `${formatError(reading.error, reading.decimals)} ` : '' }}{{ reading.unit }}</small
      >
    </div>
    <small v-if="size && reading.value === null" class="detail clip" :title="reading.reason">{{
      reading.reason
    }}</small>
    <small v-else-if="size" class="detail clip">
      {{ reading.error ? `${formatError(reading.error, reading.decimals)} · ` : '' }}{{ age }} old
    </small>
  </div>
</template>

<style scoped>
.tile {
  min-width: 104px;
  max-width: 240px;
}
/* If it shrank, its age would run into the next tile. */
.dated {
  flex: none;
}
.line {
  display: flex;
  align-items: baseline;
  gap: 6px;
  white-space: nowrap;
}
strong {
  font-size: 26px;
  font-weight: 600;
  line-height: 1.1;
}
.large strong {
  font-size: 38px;
}
.small strong {
  font-size: 18px;
}
.detail {
  display: block;
}
</style>

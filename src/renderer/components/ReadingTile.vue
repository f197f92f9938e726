<script setup lang="ts">
import type { Reading } from '@shared/model/reading'
import { formatNumber, NO_VALUE } from '@shared/util/format'

defineProps<{ reading: Reading }>()
</script>

<template>
  <div class="tile" role="group" :aria-label="reading.label">
    <div class="muted clip" :title="reading.label">{{ reading.label }}</div>
    <div class="line">
      <strong>{{ reading.text ?? reading.value?.toFixed(reading.decimals) ?? NO_VALUE }}</strong>
      <small v-if="reading.value === null" class="clip" :title="reading.reason">{{ reading.reason }}</small>
      <small v-else>{{ reading.error ? `± ${formatNumber(reading.error, 2)} ` : '' }}{{ reading.unit }}</small>
    </div>
  </div>
</template>

<style scoped>
.tile {
  min-width: 104px;
  max-width: 240px;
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
</style>

<script setup lang="ts">
import type { EventPart } from '@shared/model/event'

/** `remark` is a flag that puts the values in doubt. */
defineProps<{ parts: readonly EventPart[]; remark?: string }>()
</script>

<template>
  <div class="parts">
    <strong v-if="remark" class="warning">{{ remark }}</strong>
    <span v-for="part in parts" :key="part.start">
      <span class="muted">{{ part.label }}</span> <strong>{{ part.value }}</strong>
    </span>
  </div>
</template>

<style scoped>
.parts {
  display: flex;
  flex-wrap: wrap;
  column-gap: 14px;
  font-variant-numeric: tabular-nums;
}
strong {
  font-weight: 600;
}
</style>

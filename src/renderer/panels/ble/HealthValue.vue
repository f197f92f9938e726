<script setup lang="ts">
import type { EventPart } from '@shared/model/event'

defineProps<{ parts: readonly EventPart[] }>()
</script>

<template>
  <div class="parts">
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

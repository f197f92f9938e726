<script setup lang="ts">
import { computed } from 'vue'
import type { EventPart } from '@shared/model/event'

/** `remark` is a flag that puts the values in doubt. */
const props = defineProps<{ parts: readonly EventPart[]; remark?: string }>()

/** Repeated parts share their label, so that the row keeps its height when two RR intervals come. */
const fields = computed(() => {
  const values = new Map<string, string[]>()
  for (const { label, value } of props.parts) values.set(label, [...(values.get(label) ?? []), value])
  return values
})
</script>

<template>
  <div class="parts">
    <strong v-if="remark" class="warning">{{ remark }}</strong>
    <span v-for="[label, values] in fields" :key="label">
      <span class="muted">{{ label }}</span> <strong>{{ values.join(', ') }}</strong>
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

<script setup lang="ts">
import { computed } from 'vue'
import type { EventFields, StoredEvent } from '@shared/model/event'
import { narrowTraffic } from './traffic-state'

const props = defineProps<{ event: StoredEvent }>()

const NARROWING_KEYS = ['name', 'class', 'handle', 'error', 'code'] as const
const terms = computed(() => {
  const fields: EventFields = props.event.fields ?? {}
  return NARROWING_KEYS.flatMap((key) => {
    const value = key === 'name' ? props.event.name : fields[key]
    return value === undefined || value === null ? [] : [`${key}:${value}`]
  })
})
</script>

<template>
  <div class="row" role="group" aria-label="Show only">
    <small>Show only</small>
    <button v-for="term in terms" :key="term" class="clip" :title="term" @click="narrowTraffic(term)">
      {{ term }}
    </button>
  </div>
</template>

<style scoped>
small {
  white-space: nowrap;
}
button {
  flex: 0 1 auto;
  height: 22px;
  padding: 0 6px;
}
</style>

<script setup lang="ts">
import { computed } from 'vue'
import type { TrafficRow } from '@shared/api/traffic'

const props = defineProps<{ row: TrafficRow }>()

/** Where a problem quotes its input before the reason, the quote gives way to the reason. */
const parts = computed(() => (props.row.severity ? /^([^"]{0,24}")(.*)("(?::| is) .*)$/.exec(props.row.summary) : null))
</script>

<template>
  <span v-if="parts" class="quoting" :title="row.summary"
    ><span>{{ parts[1] }}</span
    ><span class="clip quote">{{ parts[2] }}</span
    ><span class="clip reason">{{ parts[3] }}</span></span
  >
  <span v-else class="clip" :title="row.summary">{{ row.summary }}</span>
</template>

<style scoped>
.quoting {
  display: flex;
  white-space: pre;
}
.quote {
  flex: 1 1 0;
  max-width: max-content;
}
</style>

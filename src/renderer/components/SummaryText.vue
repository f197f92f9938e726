<script setup lang="ts">
import { computed } from 'vue'

/** An event's summary on one line. Where its end matters more than its middle, the middle gives way first. */
const props = defineProps<{ text: string }>()

const QUOTE_THEN_REASON = [/^([^"]*")(.*)(": .*)$/, /^([^"]*")(.*)(" is no .*)$/]
const PARAMS_THEN_PAYLOAD = /^((?:\w+=[^,]*, ){2})(.+?)(, (?:value|data)=.*)$/
const PATTERNS = [...QUOTE_THEN_REASON, PARAMS_THEN_PAYLOAD]
const parts = computed(() => PATTERNS.map((pattern) => pattern.exec(props.text)).find(Boolean))
</script>

<template>
  <span v-if="parts" class="parted" :title="text"
    ><span class="clip front">{{ parts[1] }}</span
    ><span class="clip middle">{{ parts[2] }}</span
    ><span class="clip">{{ parts[3] }}</span></span
  >
  <span v-else class="clip" :title="text">{{ text }}</span>
</template>

<style scoped>
.parted {
  display: flex;
  overflow: hidden;
}
.parted > * {
  white-space: pre;
}
.front {
  flex: none;
  max-width: 65%;
}
.middle {
  flex: 1 1 0;
  min-width: 1.7em;
  max-width: max-content;
}
</style>

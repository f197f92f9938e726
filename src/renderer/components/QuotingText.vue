<script setup lang="ts">
import { computed } from 'vue'

/** One line of text. Where it quotes rejected input before the reason, the quote gives way to the reason. */
const props = defineProps<{ text: string }>()

const QUOTE_THEN_REASON = [/^([^"]*")(.*)(": .*)$/, /^([^"]*")(.*)(" is no .*)$/]
const parts = computed(() => QUOTE_THEN_REASON.map((pattern) => pattern.exec(props.text)).find(Boolean))
</script>

<template>
  <span v-if="parts" class="quoting" :title="text"
    ><span>{{ parts[1] }}</span
    ><span class="clip quote">{{ parts[2] }}</span
    ><span class="clip">{{ parts[3] }}</span></span
  >
  <span v-else class="clip" :title="text">{{ text }}</span>
</template>

<style scoped>
.quoting {
  display: flex;
  overflow: hidden;
  white-space: pre;
}
.quote {
  flex: 1 1 0;
  min-width: 1.7em;
  max-width: max-content;
}
</style>

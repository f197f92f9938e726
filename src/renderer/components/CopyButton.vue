<script setup lang="ts">
import { Check, Copy } from '@lucide/vue'
import { ref } from 'vue'

const props = defineProps<{ text: string }>()
const copied = ref<string | null>(null)

async function copy(): Promise<void> {
  await navigator.clipboard.writeText(props.text)
  copied.value = props.text
}
</script>

<template>
  <button type="button" @click="copy">
    <component :is="copied === text ? Check : Copy" />
    <template v-if="copied === text">Copied</template>
    <slot v-else>Copy</slot>
  </button>
</template>

<script setup lang="ts">
import { nextTick, useTemplateRef } from 'vue'

const props = defineProps<{ label: string; tabs: readonly { id: string; title: string }[] }>()
const current = defineModel<string>({ required: true })
const bar = useTemplateRef('bar')

async function step(direction: number): Promise<void> {
  const at = props.tabs.findIndex(({ id }) => id === current.value)
  current.value = props.tabs[(at + direction + props.tabs.length) % props.tabs.length].id
  await nextTick()
  bar.value?.querySelector<HTMLElement>('[aria-selected=true]')?.focus()
}
</script>

<template>
  <div
    ref="bar"
    class="tabs"
    role="tablist"
    :aria-label="label"
    @keydown.left.stop="step(-1)"
    @keydown.right.stop="step(1)"
  >
    <button
      v-for="tab in tabs"
      :key="tab.id"
      type="button"
      role="tab"
      :aria-selected="tab.id === current"
      :tabindex="tab.id === current ? 0 : -1"
      @click="current = tab.id"
    >
      {{ tab.title }}
    </button>
  </div>
</template>

<style scoped>
.tabs {
  display: flex;
  flex: none;
  flex-wrap: wrap;
  padding: 0 4px;
  border-bottom: 1px solid var(--border);
}
button {
  height: 30px;
  padding: 0 var(--tab-padding, 8px);
  border: 0;
  border-radius: 0;
  background: none;
  color: var(--muted);
  outline-offset: -2px;
}
button[aria-selected='true'] {
  color: var(--text);
  box-shadow: inset 0 -2px var(--accent);
}
</style>

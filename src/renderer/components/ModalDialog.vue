<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'

defineProps<{ title: string; wide?: boolean }>()
const emit = defineEmits<{ close: []; submit: [] }>()
const dialog = useTemplateRef('dialog')
onMounted(() => dialog.value?.showModal())

function submit(): void {
  const invalid = dialog.value?.querySelector<HTMLElement>('[aria-invalid=true]')
  if (invalid) invalid.focus()
  else emit('submit')
}
</script>

<template>
  <dialog ref="dialog" :class="{ wide }" :aria-label="title" @close="emit('close')">
    <form class="stack" @submit.prevent="submit">
      <h2>{{ title }}</h2>
      <slot />
      <footer class="row end">
        <button type="button" @click="dialog?.close()">{{ $slots.actions ? 'Cancel' : 'Close' }}</button>
        <slot name="actions" />
      </footer>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  width: 460px;
  padding: 18px;
  border: 1px solid var(--border);
  border-radius: 10px;
  background: var(--surface);
  color: inherit;
  box-shadow: var(--shadow);
}
dialog.wide {
  width: 860px;
}
dialog::backdrop {
  background: rgb(0 0 0 / 45%);
}
footer {
  margin-top: 6px;
}
</style>

<script setup lang="ts">
import { ref, useId, watch } from 'vue'

defineProps<{ label: string; hint?: string; placeholder?: string; maxlength?: number; disabled?: boolean }>()
const value = defineModel<string>({ required: true })
const id = useId()
// A draft of its own, so that the panel's live updates do not undo what is being typed.
const draft = ref('')
watch(value, (text) => (draft.value = text), { immediate: true })
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <input
      :id="id"
      v-model="draft"
      :placeholder="placeholder"
      :maxlength="maxlength"
      :disabled="disabled"
      spellcheck="false"
      @change="value = draft.trim()"
    />
    <small v-if="hint">{{ hint }}</small>
  </div>
</template>

<script setup lang="ts">
import { ref, watch } from 'vue'
import InputField from './InputField.vue'

defineProps<{ label: string; hint?: string; placeholder?: string; maxlength?: number; disabled?: boolean }>()
const value = defineModel<string>({ required: true })
// A draft of its own, so that the panel's live updates do not undo what is being typed.
const draft = ref('')
watch(value, (text) => (draft.value = text), { immediate: true })
</script>

<template>
  <InputField
    v-model="draft"
    v-bind="{ label, hint, placeholder, maxlength, disabled }"
    @entered="value = draft.trim()"
  />
</template>

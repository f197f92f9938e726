<script setup lang="ts" generic="Value extends string | number | null">
import { shallowRef, useId, watch } from 'vue'

defineProps<{ label: string; choices: readonly { value: Value; label: string }[]; hint?: string; disabled?: boolean }>()
const value = defineModel<Value>({ required: true })
const id = useId()
const draft = shallowRef<Value>()
watch(value, (chosen) => (draft.value = chosen), { immediate: true })
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <select :id="id" v-model="draft" :disabled="disabled" @change="value = draft as Value">
      <option v-for="choice in choices" :key="String(choice.value)" :value="choice.value">{{ choice.label }}</option>
    </select>
    <small v-if="hint">{{ hint }}</small>
  </div>
</template>

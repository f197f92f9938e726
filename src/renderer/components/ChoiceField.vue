<script setup lang="ts" generic="Value extends string | number | null">
import { computed, shallowRef, useId, watch } from 'vue'

const props = defineProps<{
  label: string
  choices: readonly { value: Value; label: string; group?: string }[]
  hint?: string
  disabled?: boolean
}>()
const value = defineModel<Value>({ required: true })
const groups = computed(() => new Set(props.choices.flatMap(({ group }) => group ?? [])))
const within = (group?: string) => props.choices.filter((choice) => choice.group === group)
const id = useId()
const draft = shallowRef<Value>()
watch(value, (chosen) => (draft.value = chosen), { immediate: true })
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <select :id="id" v-model="draft" :disabled="disabled" @change="value = draft as Value">
      <option v-for="choice in within()" :key="String(choice.value)" :value="choice.value">{{ choice.label }}</option>
      <optgroup v-for="group in groups" :key="group" :label="group">
        <option v-for="choice in within(group)" :key="String(choice.value)" :value="choice.value">
          {{ choice.label }}
        </option>
      </optgroup>
    </select>
    <small v-if="hint">{{ hint }}</small>
  </div>
</template>

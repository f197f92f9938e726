<script setup lang="ts">
import { ref, watch } from 'vue'
import InputField from './InputField.vue'

const props = defineProps<{
  label: string
  unit?: string
  hint?: string
  min?: number
  max?: number
  nonZero?: boolean
  /** An empty field then gives null. */
  nullable?: boolean
  placeholder?: string
  list?: string
  disabled?: boolean
}>()
const value = defineModel<number | null>({ required: true })
const text = ref('')
const fault = ref('')
watch(value, (number) => ([text.value, fault.value] = [String(number ?? ''), '']), { immediate: true })

function faultIn(typed: string, number: number): string {
  if (typed === '') return props.nullable ? '' : 'Type a number.'
  if (/^[1-9]\d{0,2},\d{3}$/.test(typed)) return 'Leave out the thousands separator, or use a decimal point.'
  if (!Number.isFinite(number)) return 'That is not a number.'
  if (number === 0 && props.nonZero) return `${props.label} cannot be 0.`
  if (number < (props.min ?? -Infinity)) return `At least ${props.min}.`
  return number > (props.max ?? Infinity) ? `At most ${props.max}.` : ''
}

function commit(): void {
  const typed = text.value.trim()
  const number = Number(typed.replace(',', '.'))
  fault.value = faultIn(typed, number)
  if (!fault.value) value.value = typed === '' ? null : number
}
</script>

<template>
  <InputField
    v-model="text"
    v-bind="{ label, hint, fault, list, placeholder, disabled }"
    :unit="unit ?? ''"
    @entered="commit"
  />
</template>

<script setup lang="ts">
import { computed, ref } from 'vue'
import { isBefore, isImpossibleDate, isoDate } from '@shared/analysis/pressure/calibration/dates'
import InputField from '../../components/InputField.vue'

/** `calibratedAt` refuses a day before it. */
const props = defineProps<{ label: string; calibratedAt?: string }>()
const value = defineModel<string>({ required: true })
const text = ref(value.value)
const entered = ref(value.value)

// Words that an earlier release stored may stay as they are.
const fault = computed(() => {
  if (isImpossibleDate(entered.value)) return 'There is no such day.'
  if (props.calibratedAt && isBefore(entered.value, props.calibratedAt)) return 'That is before the calibration.'
  return entered.value === value.value ? '' : 'Type it as YYYY-MM-DD.'
})

function commit(): void {
  const date = isoDate(text.value)
  text.value = entered.value = date ?? text.value.trim()
  if (date || text.value === '') value.value = text.value
}
</script>

<template>
  <InputField
    v-model="text"
    :label="label"
    :fault="fault"
    placeholder="YYYY-MM-DD"
    :maxlength="200"
    @entered="commit"
  />
</template>

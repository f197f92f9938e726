<script setup lang="ts">
import { computed, ref, useId } from 'vue'
import { isBefore, isImpossibleDate, isoDate } from '@shared/analysis/pressure/calibration/dates'

/** `calibratedAt` refuses a day before it. */
const props = defineProps<{ label: string; calibratedAt?: string }>()
const value = defineModel<string>({ required: true })
const id = useId()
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
  <div class="field">
    <label :for="id">{{ label }}</label>
    <input
      :id="id"
      v-model="text"
      placeholder="YYYY-MM-DD"
      maxlength="200"
      :aria-invalid="fault !== ''"
      @change="commit"
    />
    <small v-if="fault" class="danger" role="alert">{{ fault }}</small>
  </div>
</template>

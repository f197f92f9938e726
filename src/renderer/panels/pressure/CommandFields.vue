<script setup lang="ts">
import { LINE_ENDING_NAMES, type LineEnding } from '@shared/model/line-ending'
import ChoiceField from '../../components/ChoiceField.vue'
import InputField from '../../components/InputField.vue'

defineProps<{ label: string; placeholder: string; disabled?: boolean }>()
const text = defineModel<string>('text', { required: true })
const ending = defineModel<LineEnding>('ending', { required: true })
const ENDINGS = LINE_ENDING_NAMES.map((name) => ({ value: name, label: name }))
</script>

<template>
  <InputField v-model="text" v-bind="{ label, placeholder, disabled }" :maxlength="500" mono />
  <ChoiceField v-model="ending" label="Line ending" :choices="ENDINGS" :disabled="disabled" />
</template>

<script setup lang="ts">
import { useId } from 'vue'
import { LINE_ENDING_NAMES, type LineEnding } from '@shared/model/line-ending'
import ChoiceField from '../../components/ChoiceField.vue'

defineProps<{ label: string; placeholder: string; disabled?: boolean }>()
const text = defineModel<string>('text', { required: true })
const ending = defineModel<LineEnding>('ending', { required: true })
const ENDINGS = LINE_ENDING_NAMES.map((name) => ({ value: name, label: name }))
const id = useId()
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <input
      :id="id"
      v-model="text"
      class="mono"
      :placeholder="placeholder"
      :disabled="disabled"
      maxlength="500"
      spellcheck="false"
    />
  </div>
  <ChoiceField v-model="ending" label="Line ending" :choices="ENDINGS" :disabled="disabled" />
</template>

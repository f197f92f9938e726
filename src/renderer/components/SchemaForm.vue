<script setup lang="ts">
import type { FormField } from '@shared/api/sources'
import type { JsonObject } from '@shared/util/json'
import ChoiceField from './ChoiceField.vue'
import NumberField from './NumberField.vue'
import TextField from './TextField.vue'

type Value = string | number | boolean | null

defineProps<{ fields: readonly FormField[]; values: JsonObject }>()
const emit = defineEmits<{ change: [changed: Record<string, Value>] }>()

const set = (field: FormField, value: Value): void => emit('change', { [field.key]: value })
const choicesOf = ({ choices = [], nullable }: FormField) => [
  ...(nullable ? [{ value: null, label: 'automatic' }] : []),
  ...choices,
]
</script>

<template>
  <div class="stack">
    <template v-for="field in fields" :key="field.key">
      <NumberField
        v-if="field.kind === 'number'"
        :label="field.label"
        :unit="field.unit"
        :hint="field.hint"
        :min="field.min"
        :max="field.max"
        :nullable="field.nullable"
        :model-value="(values[field.key] ?? null) as number"
        @update:model-value="set(field, $event)"
      />
      <TextField
        v-else-if="field.kind === 'text'"
        :label="field.label"
        :hint="field.hint"
        :model-value="String(values[field.key] ?? '')"
        @update:model-value="set(field, $event)"
      />
      <ChoiceField
        v-else-if="field.kind === 'choice'"
        :label="field.label"
        :hint="field.hint"
        :choices="choicesOf(field)"
        :model-value="(values[field.key] ?? null) as string"
        @update:model-value="set(field, $event)"
      />
      <label v-else class="check" :title="field.hint">
        <input
          type="checkbox"
          :checked="values[field.key] === true"
          @change="set(field, ($event.target as HTMLInputElement).checked)"
        />
        {{ field.label }}
      </label>
    </template>
  </div>
</template>

<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { fault, put, valueAt } from '../draft'
import type { Property } from './properties'
import { typedNumber } from './typed-number'

/** Edits the key `property.key` of the object at `path`. The draft changes with each key that is typed. */
const props = defineProps<{ path: string; property: Property; labelled?: boolean }>()
const place = computed(() => [props.path, props.property.key].filter(Boolean).join('.'))
const value = computed(() => valueAt(place.value) as string | number | boolean | number[] | undefined)
const isFaulty = computed(() => fault.value?.path === place.value)
const text = ref('')

function parsed(): unknown {
  const typed = text.value.trim()
  if (typed === '') return props.property.required ? '' : undefined
  return props.property.input === 'number' ? typedNumber(typed) : typed
}

watch(value, (now) => now === parsed() || (text.value = Array.isArray(now) ? now.join('; ') : String(now ?? '')), {
  immediate: true,
})
const choice = computed(() => {
  const { input } = props.property
  return typeof input === 'string' ? '' : (input.find(([one]) => one === value.value) ?? input[0])[0]
})
</script>

<template>
  <label :class="[property.key, { labelled }]" :title="labelled ? undefined : property.label">
    <small v-if="labelled">{{ property.label }}</small>
    <input
      v-if="property.input === 'flag'"
      type="checkbox"
      :aria-label="property.label"
      :checked="value === true"
      @change="put(place, value === true ? undefined : true)"
    />
    <input
      v-else-if="typeof property.input === 'string'"
      v-model="text"
      :aria-label="property.label"
      :aria-invalid="isFaulty"
      :placeholder="property.placeholder"
      spellcheck="false"
      @input="put(place, parsed(), true)"
    />
    <select
      v-else
      :aria-label="property.label"
      :aria-invalid="isFaulty"
      :value="choice"
      @change="put(place, ($event.target as HTMLSelectElement).value || undefined)"
    >
      <option v-for="[one, label] in property.input" :key="one" :value="one">{{ label }}</option>
    </select>
  </label>
</template>

<style scoped>
label {
  display: flex;
  flex: 1 1 0;
  align-items: center;
  gap: 6px;
  min-width: 0;
}
.labelled {
  flex-direction: column;
  align-items: stretch;
  gap: 1px;
}
small {
  white-space: nowrap;
}
input:not([type='checkbox']),
select {
  width: 100%;
  height: 24px;
  padding-inline: 4px;
}
select {
  padding: 0;
}
input[type='checkbox'] {
  align-self: start;
  margin-top: 5px;
}
:is(.type, .length):not(.labelled) {
  flex: 0 0 50px;
}
.unit:not(.labelled) {
  flex: 0 0 44px;
}
.check {
  flex-grow: 3;
}
</style>

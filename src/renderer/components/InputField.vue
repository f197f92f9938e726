<script setup lang="ts">
import { computed, ref, useId } from 'vue'

const props = defineProps<{
  label: string
  /** With one, even an empty one, the text is a number. */
  unit?: string
  hint?: string
  /** What is wrong with the text that was entered. */
  fault?: string
  placeholder?: string
  maxlength?: number
  list?: string
  required?: boolean
  disabled?: boolean
  mono?: boolean
}>()
const text = defineModel<string>({ required: true })
const emit = defineEmits<{ entered: [] }>()
const id = useId()
const isNumber = computed(() => props.unit !== undefined)

// A fault that went only as the field is left would move the button that is being pressed, and lose the click.
const isTyping = ref(false)
const shownFault = computed(() => (isTyping.value ? '' : (props.fault ?? '')))

function enter(): void {
  isTyping.value = false
  emit('entered')
}
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <span :class="isNumber ? 'with-unit' : 'plain'">
      <input
        :id="id"
        v-model="text"
        v-bind="{ placeholder, maxlength, list, required, disabled }"
        :class="{ mono }"
        :inputmode="isNumber ? 'decimal' : undefined"
        spellcheck="false"
        :aria-invalid="shownFault !== ''"
        @input="isTyping = true"
        @change="enter"
        @blur="isTyping = false"
        @keydown.enter="isTyping = false"
      />
      <span v-if="unit" class="muted">{{ unit }}</span>
    </span>
    <slot />
    <small v-if="shownFault" class="danger" role="alert">{{ shownFault }}</small>
    <small v-else-if="hint">{{ hint }}</small>
  </div>
</template>

<style scoped>
.plain {
  display: contents;
}
</style>

<script setup lang="ts">
import { onBeforeUnmount, useTemplateRef } from 'vue'
import { putMarker } from '@shared/api/session'
import { call } from '../host/workbench'
import { plot } from '../plot/plot-state'
import { type NewMarker, newMarker } from '../state/actions'
import { useTypedText } from '../state/use-typed-text'

const LINGER_MS = 5000

const props = defineProps<{ marker: NewMarker }>()
const input = useTemplateRef('input')
const close = (): void => void (newMarker.value === props.marker && (newMarker.value = null))
const { text, typed, flush } = useTypedText(
  () => '',
  async (label) => {
    const { id, label: given } = await props.marker.made
    await call(putMarker, { id, label: label.trim() || given })
    plot.revision++
  },
)

/** The field takes the focus only at the first letter, so that the plot's own keys go on working. */
function takeFirstLetter({ key, target, ctrlKey, metaKey, repeat }: KeyboardEvent): void {
  if (repeat || key === 'Shift' || (target instanceof Element && target.closest('input, textarea, select, dialog')))
    return
  if (/^[\p{L}\p{N}]$|^Dead$/u.test(key) && !ctrlKey && !metaKey) input.value?.focus()
  else close()
}

const closeOnClickElsewhere = ({ target }: PointerEvent): void => void (target === input.value || close())

const timer = setTimeout(() => document.activeElement === input.value || close(), LINGER_MS)
window.addEventListener('keydown', takeFirstLetter, true)
window.addEventListener('pointerdown', closeOnClickElsewhere)
onBeforeUnmount(() => {
  window.removeEventListener('pointerdown', closeOnClickElsewhere)
  clearTimeout(timer)
  window.removeEventListener('keydown', takeFirstLetter, true)
})
</script>

<template>
  <form class="card row prompt" @submit.prevent="close">
    <strong>Marked.</strong>
    <input
      ref="input"
      v-model="text"
      class="grow"
      maxlength="200"
      aria-label="Name of the new marker"
      placeholder="Type to name it, then Enter"
      @input="typed"
      @change="flush"
      @blur="close"
      @keydown.esc="close"
    />
  </form>
</template>

<style scoped>
.prompt {
  position: fixed;
  top: 46px;
  left: 182px;
  z-index: 6;
  width: 320px;
  padding: 6px 10px;
  box-shadow: var(--shadow);
}
</style>

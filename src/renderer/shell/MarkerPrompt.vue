<script setup lang="ts">
import { onBeforeUnmount, ref, useTemplateRef, watch } from 'vue'
import { putMarker } from '@shared/api/session'
import { call } from '../host/workbench'
import { plot } from '../plot/plot-state'
import { type NewMarker, newMarker } from '../state/actions'
import { sessionId } from '../state/session'
import { useTypedText } from '../state/use-typed-text'

const LINGER_MS = 5000

const props = defineProps<{ marker: NewMarker }>()
const input = useTemplateRef('input')
const close = (): void => void (newMarker.value === props.marker && (newMarker.value = null))
/** Why no name can be given. The field stays, or the name that the user goes on to type would run as shortcuts. */
const fault = ref<string | null>(null)
const made = props.marker.made.catch(() => void (fault.value = 'Not marked.'))
watch(sessionId, () => {
  if (fault.value) return
  fault.value = 'Not named.'
  if (document.activeElement !== input.value) close()
})
const { text, typed, flush } = useTypedText(
  () => '',
  async (label) => {
    const marker = await made
    if (!marker || fault.value) return
    await call(putMarker, { id: marker.id, label: label.trim() || marker.label })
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
    <strong>{{ fault ?? 'Marked.' }}</strong>
    <input
      ref="input"
      v-model="text"
      class="grow"
      maxlength="200"
      aria-label="Name of the new marker"
      :placeholder="fault ? 'Enter closes this' : 'Type to name it, then Enter'"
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
  white-space: nowrap;
  box-shadow: var(--shadow);
}
</style>

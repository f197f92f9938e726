<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import ChoiceField from '../../components/ChoiceField.vue'
import { errors } from '../../state/errors'
import { openBoardEditor, openPath, unreadBytes } from '../../state/open-file'
import { devices } from '../../state/session'

const name = computed(() => unreadBytes.value?.split(/[/\\]/).at(-1))
const choices = computed(() => [
  { value: '', label: 'Choose…' },
  ...devices.value.map(({ id, title }) => ({ value: id, label: title })),
])

async function decodeAs(device: string): Promise<void> {
  if (device && unreadBytes.value !== null) await openPath(unreadBytes.value, { device })
}

function describe(): void {
  errors.value = errors.value.filter((message) => !message.includes('(--device)'))
  openBoardEditor(unreadBytes.value)
}
</script>

<template>
  <div
    v-if="unreadBytes !== null"
    class="notice full-width warning row"
    role="status"
    aria-label="The file that did not open"
  >
    <span class="grow"
      >If {{ name }} holds what a device sent, choose the device, or describe a board of your own.</span
    >
    <ChoiceField label="Decode as" :choices="choices" model-value="" @update:model-value="decodeAs" />
    <button @click="describe">Describe its frames…</button>
    <button class="icon quiet" aria-label="Hide the note on the device" @click="unreadBytes = null"><X /></button>
  </div>
</template>

<style scoped>
.field {
  display: flex;
  align-items: center;
  gap: 8px;
  white-space: nowrap;
}
</style>

<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import ChoiceField from '../../components/ChoiceField.vue'
import { openPath, unreadBytes } from '../../state/open-file'
import { devices } from '../../state/session'

const choices = computed(() => [
  { value: '', label: 'Choose…' },
  ...devices.value.map(({ id, title }) => ({ value: id, label: title })),
])

async function decodeAs(device: string): Promise<void> {
  if (device && unreadBytes.value !== null) await openPath(unreadBytes.value, { device })
}
</script>

<template>
  <div
    v-if="unreadBytes !== null"
    class="notice full-width warning row"
    role="status"
    aria-label="The file that did not open"
  >
    <span class="grow">If that file holds what a device sent, choose the device.</span>
    <ChoiceField label="Decode as" :choices="choices" model-value="" @update:model-value="decodeAs" />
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

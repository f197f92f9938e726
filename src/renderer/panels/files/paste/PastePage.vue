<script setup lang="ts">
import { computed, ref } from 'vue'
import { openText } from '@shared/api/files'
import ChoiceField from '../../../components/ChoiceField.vue'
import { call } from '../../../host/workbench'
import { layout } from '../../../state/layout'
import { askBeforeLeavingFile } from '../../../state/open-file'
import { devices } from '../../../state/session'

const text = ref('')
const device = ref<string | null>(null)
const choices = computed(() => [
  { value: null, label: 'As found in the text' },
  ...devices.value.map(({ id, title }) => ({ value: id, label: title })),
])

async function open(): Promise<void> {
  await askBeforeLeavingFile()
  await call(openText, { text: text.value, options: { device: device.value ?? undefined } })
  layout.page = layout.bottom = layout.side = null
}
</script>

<template>
  <form class="page stack paste" @submit.prevent="open">
    <h1>Paste a log</h1>
    <p class="muted">
      It opens as a file would: a snooper’s operations, BGAPI traffic in hex, or what a sketch printed.
    </p>
    <textarea v-model="text" class="mono" aria-label="Log" spellcheck="false" @keydown.ctrl.enter="open" />
    <div class="row">
      <ChoiceField v-model="device" label="Decode as" :choices="choices" />
      <span class="grow" />
      <button class="primary" :disabled="text.trim() === ''">Open the log</button>
    </div>
  </form>
</template>

<style scoped>
.paste {
  height: 100%;
}
textarea {
  flex: 1;
  resize: none;
}
</style>

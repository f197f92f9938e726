<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue'
import { playFile, playStatus } from '@shared/api/play'
import { MAX_SPEED, MIN_SPEED, type SourceSummary } from '@shared/api/session'
import { messageOf } from '@shared/util/errors'
import { formatBytes, formatDuration } from '@shared/util/format'
import NumberField from '../../components/NumberField.vue'
import PortInput from '../../components/PortInput.vue'
import { call, useTopic } from '../../host/workbench'
import { file } from '../../state/session'

const props = defineProps<{ source: SourceSummary }>()
const status = useTopic(playStatus)
const form = useTemplateRef('form')
const port = ref(status.value?.port ?? '')
const baudRate = ref<number | null>(null)
const speed = ref<number | null>(1)
const failure = ref('')
const ended = computed(() => (status.value?.state !== 'sending' && status.value?.bytes ? status.value : null))

async function send(): Promise<void> {
  if (form.value?.querySelector('[aria-invalid=true]')) return
  const options = { port: port.value, baudRate: baudRate.value ?? undefined, speed: speed.value ?? 1 }
  failure.value = ''
  await call(playFile, { ...options, sourceId: props.source.id }).catch((error) => (failure.value = messageOf(error)))
}
</script>

<template>
  <form ref="form" class="panel stack" @submit.prevent="send">
    <p class="muted">
      Sends the bytes that came from {{ source.label }} to a serial port, with their timing, to test other software or
      firmware.
    </p>
    <div class="row inputs">
      <PortInput v-model="port" label="Port" />
      <NumberField
        v-model="baudRate"
        label="Baud rate"
        :min="50"
        nullable
        :placeholder="file?.format === 'mcap' ? 'Same' : '115200'"
      />
      <NumberField v-model="speed" label="Times as fast" :min="MIN_SPEED" :max="MAX_SPEED" />
      <button class="primary" :disabled="status?.state === 'sending'">Send</button>
    </div>
    <p v-if="failure" class="danger" role="alert">{{ failure }}</p>
    <p v-else-if="ended" role="status">
      {{ ended.state === 'done' ? 'Sent' : 'Stopped after' }} {{ formatBytes(ended.bytes) }},
      {{ formatDuration(ended.seconds) }} of {{ ended.name }}, at {{ ended.baudRate }} baud.
      <span class="warning">{{ ended.warnings.join(' ') }}</span>
    </p>
  </form>
</template>

<style scoped>
.inputs {
  flex-wrap: wrap;
  gap: 8px 18px;
}
</style>

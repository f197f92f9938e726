<script setup lang="ts">
import { computed, ref } from 'vue'
import * as api from '@shared/api/logging'
import { readingText } from '@shared/model/reading'
import { formatDuration, localMinute } from '@shared/util/format'
import ModalDialog from '../../components/ModalDialog.vue'
import NumberField from '../../components/NumberField.vue'
import TextField from '../../components/TextField.vue'
import { call } from '../../host/workbench'
import { keyText, liveValues, valueTitle } from '../../state/live-values'

const emit = defineEmits<{ close: []; started: [id: string] }>()
const defaultTitle = `Log ${localMinute(Date.now()).replace(':', '.')}`
const title = ref('')
const intervalSeconds = ref(10)
const count = ref(60)
const usual = liveValues.value.filter(({ reading }) => !reading.minor).slice(0, api.MAX_LOG_VALUES)
const picked = ref(usual.map(({ key }) => keyText(key)))
const keys = computed(() => liveValues.value.map(({ key }) => key).filter((key) => picked.value.includes(keyText(key))))

const fault = computed(() => {
  if (!Number.isInteger(count.value)) return 'The number of readings must be a whole number.'
  if (keys.value.length === 0) return 'Choose at least one value.'
  return keys.value.length > api.MAX_LOG_VALUES ? `Choose at most ${api.MAX_LOG_VALUES} values.` : ''
})

async function submit(): Promise<void> {
  const schedule = { intervalSeconds: intervalSeconds.value, count: count.value }
  emit('started', await call(api.startLog, { title: title.value || defaultTitle, keys: keys.value, ...schedule }))
  emit('close')
}
</script>

<template>
  <ModalDialog title="New log" @close="emit('close')" @submit="submit">
    <TextField v-model="title" label="Name" :placeholder="defaultTitle" :maxlength="80" />
    <NumberField
      v-model="intervalSeconds"
      label="Interval"
      unit="s"
      :min="api.MIN_INTERVAL_SECONDS"
      :max="api.MAX_INTERVAL_SECONDS"
    />
    <NumberField
      v-model="count"
      label="Number of readings"
      :min="1"
      :max="api.MAX_LOG_READINGS"
      :hint="`The first now, the last in ${formatDuration((count - 1) * intervalSeconds)}.`"
    />
    <h3>Values</h3>
    <div class="values stack tight" role="group" aria-label="Values">
      <div v-for="value in liveValues" :key="keyText(value.key)" class="row">
        <label class="check grow">
          <input v-model="picked" type="checkbox" :value="keyText(value.key)" />
          <span class="clip" :title="value.origin">{{ valueTitle(value) }}</span>
        </label>
        <small>{{ readingText(value.reading) }}</small>
      </div>
    </div>
    <small v-if="fault" role="status">{{ fault }}</small>
    <template #actions><button class="primary" :disabled="fault !== ''">Start</button></template>
  </ModalDialog>
</template>

<style scoped>
.values {
  max-height: 280px;
  padding: 2px;
  overflow-y: auto;
}
</style>

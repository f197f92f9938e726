<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { applyLastUsed } from '@shared/api/pressure/records'
import { checkConnection } from '@shared/api/sources'
import { messageOf } from '@shared/util/errors'
import ChoiceField from '../components/ChoiceField.vue'
import ModalDialog from '../components/ModalDialog.vue'
import SchemaForm from '../components/SchemaForm.vue'
import { call } from '../host/workbench'
import DetectionCard from '../panels/detect/DetectionCard.vue'
import LastCalibration from '../panels/pressure/LastCalibration.vue'
import { connect } from '../state/actions'
import { layout } from '../state/layout'
import { useQuery } from '../state/use-query'
import { SIMULATOR, useConnectionForm } from './connect/use-connection-form'
import { DESCRIBED_DEVICE } from './connect/use-device-choice'
import SimulatorForm from './links/SimulatorForm.vue'

const emit = defineEmits<{ close: [] }>()

const { picked, forms, form, kind, options, isRecalled, detection, choose, connection, keep } = useConnectionForm(
  layout.connectTo,
)
const { choice, choices, key, device, savedName, description } = picked
const { found } = detection
const failure = ref('')
const busy = ref(false)
const withCalibration = ref(false)
watch(connection, () => (failure.value = ''))

const check = useQuery(
  () => connection.value,
  (request) => call(checkConnection, request),
)
const linkChoices = computed(() => [
  ...forms.value.map((link) => ({ value: link.kind, label: link.title })),
  { value: SIMULATOR, label: 'Simulator' },
])
const chosenName = computed(() => {
  const match = found.value?.match
  const isMatch = description.value && match?.settings.description === choice.value.settings.description
  return isMatch && match ? match.name : (savedName.value ?? device.value.id)
})

async function submit(request = connection.value, page?: string): Promise<void> {
  if (busy.value) return
  busy.value = true
  failure.value = ''
  try {
    await detection.stop()
    const sourceId = await connect(request)
    if (withCalibration.value) await call(applyLastUsed, { sourceId })
    keep()
    if (page) layout.page = page
    emit('close')
  } catch (error) {
    failure.value = messageOf(error)
  }
  busy.value = false
}

function useHeardBaudRate(): void {
  const baudRate = found.value?.baudRate
  if (baudRate && !found.value?.anyBaudRate) options.value = { ...options.value, baudRate }
}

function describeFrames(): Promise<void> {
  useHeardBaudRate()
  return submit({ ...connection.value, device: DESCRIBED_DEVICE, settings: { description: null } }, 'boards')
}
</script>

<template>
  <ModalDialog title="Connect a device" wide @close="emit('close')" @submit="submit()">
    <div class="columns">
      <div class="stack">
        <ChoiceField
          label="Device"
          :choices="choices"
          :hint="device.description"
          :model-value="key"
          @update:model-value="choose(picked.choiceOf($event))"
        />
        <ChoiceField v-model="kind" label="Through" :choices="linkChoices" />
        <component :is="form.component" v-if="form" v-model="options" :device="device" />
        <SimulatorForm v-else v-model="options" :device="device" />
        <DetectionCard
          v-if="detection.hasPort.value && !busy && !failure"
          :listening="detection.listening.value"
          :progress="detection.progress.value"
          :found="found"
          :failure="detection.failure.value"
          :chosen-name="chosenName"
          :chosen-baud-rate="Number(options.baudRate ?? device.baudRate)"
          @use="choose"
          @use-baud-rate="useHeardBaudRate"
          @describe="describeFrames"
          @again="detection.restart"
        />
        <small v-else-if="kind === 'serial' && !detection.hasPort.value">
          Pick a port, and Vitalbench listens for the device and its baud rate.
        </small>
      </div>
      <div class="stack settings">
        <LastCalibration v-model="withCalibration" :link="connection.link" />
        <h3>Settings</h3>
        <small v-if="isRecalled">These are the settings last used with this hardware.</small>
        <small v-if="device.fields.length === 0">This device has none.</small>
        <SchemaForm
          :key="device.id"
          :fields="device.fields"
          :values="{ ...device.defaults, ...choice.settings }"
          @change="choose({ device: device.id, settings: { ...choice.settings, ...$event } })"
        />
      </div>
    </div>
    <p v-for="warning in check.result.value" :key="warning" class="notice warning" role="status">{{ warning }}</p>
    <p v-if="failure" class="notice danger" role="alert">{{ failure }}</p>
    <template #actions>
      <button class="primary" :disabled="busy">{{ busy ? 'Connecting…' : 'Connect' }}</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
/* Of one size, so that no button moves from under the pointer when something is found. */
.columns {
  display: grid;
  grid-template-columns: minmax(0, 1fr) minmax(0, 1fr);
  height: min(470px, 100vh - 230px);
  margin-inline: -3px;
}
.columns > * {
  padding: 3px 14px 3px 3px;
  overflow-y: auto;
}
.columns > .settings {
  padding-inline: 14px 3px;
  border-left: 1px solid var(--border);
}
</style>

<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue'
import { checkConnection, recallDevice } from '@shared/api/sources'
import { messageOf } from '@shared/util/errors'
import ChoiceField from '../components/ChoiceField.vue'
import ModalDialog from '../components/ModalDialog.vue'
import SchemaForm from '../components/SchemaForm.vue'
import { call } from '../host/workbench'
import type { LinkOptions } from './links/link-form'
import { linkFormsFor } from './links/registry'
import { connect } from '../state/actions'
import { layout } from '../state/layout'
import { deviceOf, devices, ports } from '../state/session'
import { useQuery } from '../state/use-query'

const emit = defineEmits<{ close: [] }>()

const deviceId = ref(layout.connectTo.device ?? 'text')
const device = computed(() => deviceOf(deviceId.value) ?? devices.value[0])
const forms = computed(() => linkFormsFor(device.value.links))
const kind = ref(forms.value.at(0)?.kind ?? 'simulator')
const form = computed(() => forms.value.find((candidate) => candidate.kind === kind.value))
const options = shallowRef<LinkOptions>({
  path: layout.connectTo.path ?? ports.value.find(({ usbId }) => usbId)?.path ?? '',
})
const settings = shallowRef<LinkOptions>({})
const failure = ref('')
const busy = ref(false)
const recalled = ref(false)
// Once the user has chosen a device, what was remembered for the port no longer replaces it.
let deviceChosen = layout.connectTo.device !== undefined

const connection = computed(() => ({
  device: device.value.id,
  settings: settings.value,
  link: { kind: kind.value, options: options.value },
}))
const check = useQuery(
  () => connection.value,
  (request) => call(checkConnection, request),
)
const deviceChoices = computed(() => devices.value.map(({ id, title }) => ({ value: id, label: title })))
const linkChoices = computed(() => [
  ...forms.value.map((link) => ({ value: link.kind, label: link.title })),
  { value: 'simulator', label: 'Simulator' },
])

function chooseDevice(id: string): void {
  deviceId.value = id
  deviceChosen = true
  settings.value = {}
  options.value = { path: options.value.path ?? '' }
  if (kind.value !== 'simulator' && !form.value) kind.value = forms.value.at(0)?.kind ?? 'simulator'
}

async function recall(): Promise<void> {
  const asked = connection.value
  const known = await call(recallDevice, { link: asked.link }).catch(() => null)
  // What the user has changed in the meantime stands.
  if (asked !== connection.value) return
  recalled.value =
    known !== null && deviceOf(known.device) !== undefined && (!deviceChosen || known.device === deviceId.value)
  if (!known || !recalled.value) return
  deviceId.value = known.device
  settings.value = known.settings as LinkOptions
  options.value = { ...known.link.options, path: options.value.path ?? '' }
}
watch([kind, deviceId, () => options.value.path, () => options.value.target], recall, { immediate: true })

async function submit(): Promise<void> {
  busy.value = true
  failure.value = ''
  try {
    await connect(connection.value)
    emit('close')
  } catch (error) {
    failure.value = messageOf(error)
  }
  busy.value = false
}
</script>

<template>
  <ModalDialog title="Connect a device" @close="emit('close')" @submit="submit">
    <ChoiceField
      label="Device"
      :choices="deviceChoices"
      :hint="device.description"
      :model-value="device.id"
      @update:model-value="chooseDevice"
    />
    <ChoiceField v-model="kind" label="Through" :choices="linkChoices" />
    <component :is="form.component" v-if="form" v-model="options" :device="device" />
    <SchemaForm
      :key="device.id"
      :fields="device.fields"
      :values="{ ...device.defaults, ...settings }"
      @change="settings = { ...settings, ...$event }"
    />
    <small v-if="recalled">These are the settings last used with this hardware.</small>
    <p v-for="warning in check.result.value" :key="warning" class="notice warning" role="status">{{ warning }}</p>
    <p v-if="failure" class="notice danger" role="alert">{{ failure }}</p>
    <template #actions>
      <button class="primary" :disabled="busy">{{ busy ? 'Connecting…' : 'Connect' }}</button>
    </template>
  </ModalDialog>
</template>

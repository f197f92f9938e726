<script setup lang="ts">
import { computed, onMounted, ref, shallowRef, useId } from 'vue'
import { type DeviceSummary, recentDevices, type RememberedDevice, sendsByteStream } from '@shared/api/sources'
import InputField from '../../components/InputField.vue'
import { call } from '../../host/workbench'
import { deviceOf } from '../../state/session'
import type { LinkOptions } from './link-form'

const props = defineProps<{
  kind: string
  device: DeviceSummary
  label: string
  placeholder: string
  hint?: string
  /** What is wrong with the text. Shown once the user has left the field. */
  fault?: string
  /** Filled in where nothing is remembered. */
  usual?: string
}>()
const target = defineModel<string>({ required: true })
const emit = defineEmits<{ restore: [options: LinkOptions] }>()
const listId = useId()
const recent = shallowRef<RememberedDevice[]>([])
const left = ref(false)
const shownFault = computed(() => (left.value && target.value !== '' ? props.fault : undefined))

function suits({ device }: RememberedDevice): boolean {
  const other = deviceOf(device)
  return device === props.device.id || (other !== undefined && sendsByteStream(other) && sendsByteStream(props.device))
}

onMounted(async () => {
  const isEmpty = target.value === ''
  const start = props.usual ?? ''
  if (isEmpty) target.value = start
  recent.value = (await call(recentDevices, { kind: props.kind }).catch(() => [])).filter(suits)
  const last = recent.value.at(0)?.link.options
  if (!last || !isEmpty || target.value !== start) return
  // Only a dongle has a port of its own.
  const { path, ...others } = last
  emit('restore', last.central && path ? last : others)
})
</script>

<template>
  <InputField
    v-model="target"
    v-bind="{ label, hint, placeholder }"
    :fault="shownFault"
    :list="listId"
    :maxlength="248"
    required
    @entered="left = true"
  >
    <datalist :id="listId">
      <option v-for="{ link, device: used } in recent" :key="String(link.options.target)" :value="link.options.target">
        {{ deviceOf(used)?.title }}
      </option>
    </datalist>
  </InputField>
</template>

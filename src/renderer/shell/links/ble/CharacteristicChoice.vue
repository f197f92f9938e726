<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue'
import { listServices } from '@shared/api/ble'
import { characteristicLabel, SUITS, usualNotify, usualWrite } from '@shared/protocols/ble-serial/choose'
import { type Characteristic, characteristicsOf, dashedUuid } from '@shared/protocols/gatt/profile'
import { messageOf } from '@shared/util/errors'
import ChoiceField from '../../../components/ChoiceField.vue'
import { call } from '../../../host/workbench'
import type { LinkOptions } from '../link-form'

const ROLES = [
  { role: 'notify', label: 'Receive from' },
  { role: 'write', label: 'Send to' },
] as const

const options = defineModel<LinkOptions>({ required: true })
const listed = shallowRef<Characteristic[] | null>(null)
const busy = ref(false)
const failure = ref('')
const target = computed(() => String(options.value.target ?? '').trim())
watch(target, () => ([listed.value, failure.value] = [null, '']))

const usual = computed(() => {
  const all = listed.value ?? []
  const notify = usualNotify(all)
  const used = all.find(({ port }) => port === options.value.notify) ?? notify
  return { notify, write: used && usualWrite(all, used) }
})

function choicesFor(role: 'notify' | 'write'): { value: string; label: string }[] {
  const [found, chosen] = [usual.value[role], String(options.value[role] ?? '')]
  const automatic = !listed.value ? 'Automatic' : found ? `Automatic: ${characteristicLabel(found)}` : 'Not chosen'
  const choices = [
    { value: '', label: automatic },
    ...(listed.value ?? []).filter(SUITS[role]).map((one) => ({ value: one.port, label: characteristicLabel(one) })),
  ]
  return choices.some(({ value }) => value === chosen)
    ? choices
    : [...choices, { value: chosen, label: dashedUuid(chosen) }]
}

async function list(): Promise<void> {
  const asked = target.value
  busy.value = true
  failure.value = ''
  try {
    const services = await call(listServices, { ...options.value, target: asked })
    if (asked === target.value) listed.value = characteristicsOf(services)
  } catch (error) {
    failure.value = messageOf(error)
  }
  busy.value = false
}
</script>

<template>
  <details>
    <summary>Characteristics: {{ options.notify || options.write ? 'your choice' : 'automatic' }}</summary>
    <div class="stack">
      <div class="row end">
        <small>Nordic UART, HM-10 and BerryMed need no choice.</small>
        <button type="button" :disabled="busy || target === ''" @click="list">
          {{ busy ? 'Asking…' : 'List them' }}
        </button>
      </div>
      <p v-if="failure" class="notice danger" role="alert">{{ failure }}</p>
      <ChoiceField
        v-for="{ role, label } in ROLES"
        :key="role"
        :label="label"
        :choices="choicesFor(role)"
        :model-value="String(options[role] ?? '')"
        @update:model-value="options = { ...options, [role]: $event }"
      />
    </div>
  </details>
</template>

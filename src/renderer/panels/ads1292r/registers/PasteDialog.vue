<script setup lang="ts">
import { computed, ref } from 'vue'
import { REGISTERS } from '@shared/protocols/ads1292r/registers/description'
import { readRegisters, type RegisterSource } from '@shared/protocols/ads1292r/registers/register-file'
import { describeRegisters, hex, hexDigits } from '@shared/protocols/ads1292r/registers/values'
import { messageOf } from '@shared/util/errors'
import ChoiceField from '../../../components/ChoiceField.vue'
import ModalDialog from '../../../components/ModalDialog.vue'

const emit = defineEmits<{ take: [RegisterSource]; close: [] }>()
const ADDRESSES = REGISTERS.map(({ name }, value) => ({ value, label: `${hex(value)} ${name}` }))
const text = ref('')
const first = ref(0)

const reading = computed((): { source?: RegisterSource; fault?: string } => {
  try {
    return text.value.trim() ? { source: readRegisters(text.value, first.value) } : {}
  } catch (error) {
    return { fault: messageOf(error) }
  }
})
const preview = computed(() =>
  describeRegisters(reading.value.source?.values ?? []).map(({ name, value }) => `${name}=${hexDigits(value)}`),
)
</script>

<template>
  <ModalDialog title="Paste a dump" @close="emit('close')" @submit="reading.source && emit('take', reading.source)">
    <p class="muted">
      A row of bytes in hex, a C array, SPI commands, or a line for each register with its name or address.
    </p>
    <textarea
      v-model="text"
      class="mono"
      rows="9"
      aria-label="Dump"
      spellcheck="false"
      placeholder="73 02 E0 10 00 00 30 0F 00 C2 83 0C"
    />
    <ChoiceField v-model="first" label="A row of bytes starts at" :choices="ADDRESSES" />
    <p v-if="reading.fault" class="notice danger" role="alert">{{ reading.fault }}</p>
    <p v-else-if="reading.source" class="notice mono">{{ preview.join(' ') }}</p>
    <template #actions><button class="primary" :disabled="!reading.source">Take these values</button></template>
  </ModalDialog>
</template>

<script setup lang="ts">
import { Download } from '@lucide/vue'
import { computed, ref } from 'vue'
import { EXPORTS } from '@shared/protocols/ads1292r/registers/export'
import CopyButton from '../../../components/CopyButton.vue'
import ModalDialog from '../../../components/ModalDialog.vue'
import TabBar from '../../../components/TabBar.vue'
import { saveAs } from '../../../host/download'
import { problems, values } from './draft'

const emit = defineEmits<{ close: [] }>()
const TABS = (['c', 'spi'] as const).map((id) => ({ id, title: EXPORTS[id].title }))
const tab = ref('c')
const form = computed(() => EXPORTS[tab.value === 'c' ? 'c' : 'spi'])
const text = computed(() => form.value.text(values.value))
</script>

<template>
  <ModalDialog title="Export as code" wide @close="emit('close')" @submit="saveAs(`registers${form.extension}`, text)">
    <TabBar v-model="tab" label="Form" :tabs="TABS" />
    <textarea class="mono" rows="20" wrap="off" readonly aria-label="Code" :value="text" />
    <p v-if="problems.some(({ severity }) => severity === 'error')" class="notice danger">
      These settings have errors. Only their fixed bits are put right here.
    </p>
    <template #actions>
      <CopyButton :text="text" />
      <button class="primary"><Download />Save as a file</button>
    </template>
  </ModalDialog>
</template>
